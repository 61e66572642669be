import type { Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { type Data, toBytes } from '../../text/data.js';
import { placeAfter } from '../../text/position.js';
import { utf8 } from '../../text/utf8.js';

import { Base64Decoder, checkDecodeOptions, type DecodeOptions } from './decoder.js';

import { decodeQuickly, encodeNatively } from './natives.js';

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
  // Canonical Base64 is what an encoder would write.
  const { strict, alphabet = 'base64' } = options;
  if (quick && (!strict || encodeNatively(quick, alphabet, alphabet === 'base64') === text)) return quick;

  // All that comes before a fault is ASCII, so an offset in the bytes is also one in the string.
  const bytes = isString ? utf8(text) : toBytes(text);
  const output = new Uint8Array(bytes.length);
  let length = 0;
  const emit: Sink = (chunk) => {
    output.set(chunk, length);
    length += chunk.length;
  };
  try {
    const decoder = new Base64Decoder(options);
    decoder.push(bytes, emit);
    decoder.finish(emit);
  } catch (error) {
    throw Object.assign(error as SextetError, placeAfter(bytes.subarray(0, (error as SextetError).offset)));
  }
  return output.slice(0, length);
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
