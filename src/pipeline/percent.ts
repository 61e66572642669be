import { toBytes } from '../core/bytes.js';
import { SextetError } from '../core/errors.js';
import { hexDigit, hexPairAt, unescapeHex } from '../core/hex.js';
import { placeAfter } from '../core/position.js';
import { decodeUtf8 } from '../core/utf8.js';
import { isDigit, isLetter } from '../json/grammar.js';
import type { Step } from './step.js';

const PERCENT = 0x25;

/** RFC 3986 §2.3: letters, digits and `-._~`. */
function isUnreserved(byte: number): boolean {
  return isLetter(byte) || isDigit(byte) || byte === 0x2d || byte === 0x2e || byte === 0x5f || byte === 0x7e;
}

/** Every reserved byte as `%XX`. Its `undo` leaves `+` alone, and drops line breaks, which `apply` never writes. */
export const percent: Step<string, Uint8Array> = {
  name: 'percent',
  apply(data) {
    const bytes = toBytes(data);
    const text = new Uint8Array(bytes.length * 3);
    let to = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      text[to++] = isUnreserved(byte) ? byte : PERCENT;
      if (isUnreserved(byte)) continue;
      text[to++] = hexDigit(byte >> 4, true);
      text[to++] = hexDigit(byte & 15, true);
    }
    return decodeUtf8(text.subarray(0, to));
  },
  undo(data) {
    const text = toBytes(data);
    const offset = text.findIndex((byte, at) => byte === PERCENT && hexPairAt(text, at + 1) < 0);
    if (offset < 0)
      return unescapeHex(
        text.filter((byte) => byte !== 0x0a && byte !== 0x0d),
        '%',
      ).slice();
    throw new SextetError('invalid-character', '"%" must be followed by two hex digits', {
      offset,
      ...placeAfter(text.subarray(0, offset)),
      hint: 'a percent sign itself is %25',
    });
  },
};
