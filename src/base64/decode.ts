import { type Data, toBytes } from '../core/bytes.js';
import { runCoder } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { isUnlocated, placeAfter } from '../core/position.js';
import { utf8 } from '../core/utf8.js';
import { Base64Decoder, checkDecodeOptions, type DecodeOptions } from './decoder.js';
import { decodeQuickly } from './natives.js';

/**
 * The bytes that Base64 stands for, in a buffer of their own. ASCII whitespace is skipped, padding is
 * optional and either alphabet is taken, unless the options say otherwise. Nothing is repaired.
 *
 * @throws {SextetError} at the first character that cannot be right.
 */
export function decode(text: Data, options: DecodeOptions = {}): Uint8Array<ArrayBuffer> {
  checkDecodeOptions(options);
  const isString = typeof text === 'string';
  const quick = isString && decodeQuickly(text, options.alphabet);
  if (quick && (!options.strict || isCanonical(text, quick.length))) return quick;

  // All that comes before a fault is ASCII, so an offset in the bytes is also one in the string.
  const bytes = isString ? utf8(text) : toBytes(text);
  try {
    return runCoder(new Base64Decoder(options), bytes);
  } catch (error) {
    throw isUnlocated(error) ? Object.assign(error, placeAfter(bytes.subarray(0, error.offset))) : error;
  }
}

/** For valid Base64 of `size` bytes: no room for whitespace, full padding, and no trailing bits. */
function isCanonical(text: string, size: number): boolean {
  const ending = [/$/, /[AQgw]==$/, /[AEIMQUYcgkosw048]=$/][size % 3];
  return text.length === Math.ceil(size / 3) * 4 && ending.test(text.slice(-3));
}

/** Whether `decode` would succeed. */
export function isValid(text: Data, options?: DecodeOptions): boolean {
  try {
    decode(text, options);
    return true;
  } catch (error) {
    if (error instanceof SextetError) return false;
    throw error;
  }
}
