import { type Data, toBytes } from '../core/bytes.js';
import { runCoder } from '../core/coder.js';
import { checkOption } from '../core/options.js';
import { decodeUtf8, stringTooLong } from '../core/utf8.js';
import { Base64Encoder, type EncodeOptions, resolveEncodeOptions } from './encoder.js';
import { encodeNatively } from './natives.js';

/**
 * The Base64 of bytes, or of a string's UTF-8.
 *
 * @throws {SextetError} `invalid-text` for a lone surrogate; `too-large` past the longest possible string.
 */
export function encode(data: Data, options: EncodeOptions = {}): string {
  const { alphabet, padding, wrap } = resolveEncodeOptions(options);
  const bytes = toBytes(data);
  try {
    const native = wrap ? undefined : encodeNatively(bytes, alphabet, padding);
    return native ?? decodeUtf8(runCoder(new Base64Encoder(options), bytes));
  } catch {
    // Any bytes can be encoded, so only their number can be at fault.
    throw stringTooLong();
  }
}

/** The length of the string that `encode` gives for this many bytes, line endings included. */
export function encodedLength(byteLength: number, options: EncodeOptions = {}): number {
  const { padding, wrap, lineEnding } = resolveEncodeOptions(options);
  checkOption(Number.isSafeInteger(byteLength) && byteLength >= 0, 'byteLength', 'a whole number');
  const digits = padding ? Math.ceil(byteLength / 3) * 4 : Math.ceil((byteLength * 4) / 3);
  return digits + (wrap ? Math.ceil(digits / wrap) * lineEnding.length : 0);
}
