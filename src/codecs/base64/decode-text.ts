import { SextetError } from '../../core/errors.js';
import { type Data, toBytes } from '../../text/data.js';
import { placeAfter } from '../../text/position.js';
import { decodeUtf8 } from '../../text/utf8.js';
import { isWhitespace } from './alphabet.js';
import { decode } from './decode.js';
import type { DecodeOptions } from './decoder.js';

/** Where, in valid Base64, the decoded byte at `index` begins; the end of the digits if there is none. */
export function placeOfDecodedByte(
  text: Data,
  index: number,
): { offset: number; line: number; column: number } {
  const bytes = toBytes(text);
  let offset = 0;
  for (let digits = Math.floor((index * 4) / 3); offset < bytes.length; offset++) {
    if (!isWhitespace(bytes[offset]) && digits-- === 0) break;
  }
  return { offset, ...placeAfter(bytes.subarray(0, offset)) };
}

/**
 * `decode`, then the bytes as UTF-8 text. A leading BOM stays, so this undoes `encode` on any string.
 *
 * @throws {SextetError} as `decode` does, and `invalid-text` at the character that holds the first bad byte.
 */
export function decodeText(text: Data, options?: DecodeOptions): string {
  const bytes = decode(text, options);
  try {
    return decodeUtf8(bytes);
  } catch (error) {
    if (!(error instanceof SextetError) || error.offset === undefined) throw error;
    throw new SextetError('invalid-text', 'the decoded bytes are not UTF-8 text', {
      ...placeOfDecodedByte(text, error.offset),
      hint: 'decode() gives the bytes; readText() from sextet/charset reads UTF-16 and legacy charsets',
    });
  }
}
