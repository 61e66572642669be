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
