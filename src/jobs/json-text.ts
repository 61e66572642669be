import { decode } from '../codecs/base64/decode.js';
import { placeOfDecodedByte } from '../codecs/base64/decode-text.js';
import type { DecodeOptions } from '../codecs/base64/decoder.js';
import { encode } from '../codecs/base64/encode.js';
import type { EncodeOptions } from '../codecs/base64/encoder.js';
import { discard, runCoder } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { type MinifyOptions, minifyToBytes } from '../json/format.js';
import { createJsonReader } from '../json/reader.js';
import type { Data } from '../text/data.js';
import { TextInput } from '../text/text-input.js';
import { decodeUtf8 } from '../text/utf8.js';

export interface EncodeJsonOptions extends MinifyOptions, EncodeOptions {}

/** The Base64 of minified JSON text. To encode a value, give it `JSON.stringify(value)`. */
export function encodeJson(json: Data, options: EncodeJsonOptions = {}): string {
  return encode(minifyToBytes(json, options), options);
}

/**
 * The JSON text inside Base64: validated, and as it was written, less a BOM.
 *
 * @throws {SextetError} placed in the Base64. The message gives a JSON fault's place in the decoded text.
 */
export function decodeJson(base64: Data, options?: DecodeOptions): string {
  const bytes = decode(base64, options);
  try {
    const reader = createJsonReader({});
    reader.push(bytes, discard);
    reader.finish(discard);
  } catch (error) {
    if (!(error instanceof SextetError) || error.offset === undefined) throw error;
    throw new SextetError(
      error.code,
      `in the decoded text at ${error.line}:${error.column}, ${error.message}`,
      {
        ...placeOfDecodedByte(base64, error.offset),
        hint: 'decode() gives the bytes as they are',
        cause: error,
      },
    );
  }
  return decodeUtf8(runCoder(new TextInput(), bytes));
}
