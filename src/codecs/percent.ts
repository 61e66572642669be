import { SextetError } from '../core/errors.js';
import { toBytes } from '../text/data.js';
import { hexDigit, hexPairAt, unescapeHex } from '../text/hex.js';
import { placeAfter } from '../text/position.js';
import { decodeUtf8 } from '../text/utf8.js';
import type { Step } from './step.js';

const PERCENT = 0x25;

/** RFC 3986 §2.3: letters, digits and `-._~`. */
function isUnreserved(byte: number): boolean {
  return /[\w.~-]/.test(String.fromCharCode(byte));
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
