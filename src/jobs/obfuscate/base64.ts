import { decode } from '../../codecs/base64/decode.js';
import { encode } from '../../codecs/base64/encode.js';
import type { Step } from '../../codecs/step.js';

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
