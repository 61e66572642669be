import { checkOption } from '../../core/options.js';
import { type Data, toBytes } from '../../text/data.js';
import { stringTooLong } from '../../text/utf8.js';
import { STANDARD_DIGITS, URL_DIGITS } from './alphabet.js';
import { digitCount, writeDigits } from './digits.js';
import { type EncodeOptions, resolveEncodeOptions } from './encoder.js';
import { encodeNatively } from './natives.js';

/**
 * The Base64 of bytes, or of a string's UTF-8.
 *
 * @throws {SextetError} `invalid-text` for a lone surrogate; `too-large` past the longest possible string.
 */
export function encode(data: Data, options: EncodeOptions = {}): string {
  const { alphabet, padding, wrap, lineEnding } = resolveEncodeOptions(options);
  const bytes = toBytes(data);
  try {
    const native = !wrap && encodeNatively(bytes, alphabet, padding);
    if (native) return native;
    const count = digitCount(bytes.length, padding);
    const output = new Uint8Array(wrappedLength(count, wrap, lineEnding));
    const lines = { width: wrap, crlf: lineEnding !== '\n', column: 0 };
    writeDigits(bytes, count, alphabet === 'base64' ? STANDARD_DIGITS : URL_DIGITS, lines, true, output);
    const text = new TextDecoder().decode(output);
    // Chromium answers an over-long result with an empty string.
    if (text || count === 0) return text;
  } catch {
    // Any bytes can be encoded, so only their number can be at fault.
  }
  throw stringTooLong();
}

function wrappedLength(digits: number, wrap: number, lineEnding: string): number {
  return digits + (wrap && Math.ceil(digits / wrap) * lineEnding.length);
}

/** The length of the string that `encode` gives for this many bytes, line endings included. */
export function encodedLength(byteLength: number, options: EncodeOptions = {}): number {
  const { padding, wrap, lineEnding } = resolveEncodeOptions(options);
  checkOption(Number.isSafeInteger(byteLength) && byteLength >= 0, 'byteLength', 'a whole number');
  return wrappedLength(digitCount(byteLength, padding), wrap, lineEnding);
}
