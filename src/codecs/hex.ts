import { SextetError } from '../core/errors.js';
import { toBytes } from '../text/data.js';
import { hexDigit, hexPairAt, hexValue } from '../text/hex.js';
import { placeAfter } from '../text/position.js';
import { decodeUtf8 } from '../text/utf8.js';
import { isWhitespace } from './base64/alphabet.js';
import type { Step } from './step.js';

/** Two lower-case digits a byte. Its `undo` takes either case, and whitespace between the bytes. */
export const hex: Step<string, Uint8Array> = {
  name: 'hex',
  apply(data) {
    const bytes = toBytes(data);
    return decodeUtf8(
      new Uint8Array(bytes.length * 2).map((_, at) =>
        hexDigit(at & 1 ? bytes[at >> 1] & 15 : bytes[at >> 1] >> 4, false),
      ),
    );
  },
  undo(data) {
    const text = toBytes(data);
    const bytes = new Uint8Array(text.length >> 1);
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      if (isWhitespace(text[at])) continue;
      const value = hexPairAt(text, at);
      if (value < 0) throw faultAt(text, at);
      bytes[length++] = value;
      at++;
    }
    return bytes.slice(0, length);
  },
};

function faultAt(text: Uint8Array, start: number): SextetError {
  const isAlone = hexValue(text[start]) >= 0 && (start + 1 === text.length || isWhitespace(text[start + 1]));
  const offset = isAlone || hexValue(text[start]) < 0 ? start : start + 1;
  const details = {
    offset,
    ...placeAfter(text.subarray(0, offset)),
    hint: 'each byte is two of 0-9 and a-f',
  };
  if (isAlone) return new SextetError('truncated', 'one hex digit is left over', details);
  return new SextetError('invalid-character', 'this is not a hex digit', details);
}
