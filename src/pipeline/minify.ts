import { toBytes } from '../core/bytes.js';
import { decodeUtf8 } from '../core/utf8.js';
import { minify as minifyJson } from '../json/format.js';
import type { Step } from './step.js';

/** Relaxed JSON to strict, minified JSON. Its `undo` changes nothing. */
export const minify: Step<string, string> = {
  name: 'minify',
  apply: (bytes, context) => minifyJson(bytes, { relaxed: true, maxSize: context?.maxSize }),
  undo: (data) => decodeUtf8(toBytes(data)),
};
