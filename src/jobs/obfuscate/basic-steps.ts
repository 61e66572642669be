import { decode } from '../../codecs/base64/decode.js';
import { encode } from '../../codecs/base64/encode.js';
import type { Step } from '../../codecs/step.js';
import { minify as minifyJson } from '../../json/format.js';
import { toBytes } from '../../text/data.js';
import { decodeUtf8 } from '../../text/utf8.js';

/** Relaxed JSON to strict, minified JSON. Its `undo` changes nothing. */
export const minify: Step<string, string> = {
  name: 'minify',
  apply: (bytes, context) => minifyJson(bytes, { relaxed: true, maxSize: context?.maxSize }),
  undo: (data) => decodeUtf8(toBytes(data)),
};

/** Standard and padded, as .NET's `Convert.FromBase64String` needs it. */
export const base64: Step<string, Uint8Array> = {
  name: 'base64',
  apply: (bytes) => encode(bytes),
  undo: (bytes) => decode(bytes),
};

/** URL-safe, without padding. */
export const base64url: Step<string, Uint8Array> = {
  name: 'base64url',
  apply: (bytes) => encode(bytes, { alphabet: 'base64url' }),
  undo: (bytes) => decode(bytes),
};
