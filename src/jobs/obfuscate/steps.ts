import { deflate } from '../../codecs/deflate.js';
import { gzip } from '../../codecs/gzip.js';
import { hex } from '../../codecs/hex.js';
import { percent } from '../../codecs/percent.js';
import type { Step } from '../../codecs/step.js';
import { zlib } from '../../codecs/zlib.js';
import { base64, base64url } from './base64.js';
import { minify } from './minify.js';

export interface ListedStep extends Step {
  /** One line of help. */
  readonly summary: string;
  /** What `apply` gives is text, which a user may have saved with a BOM or as UTF-16. */
  readonly writesText: boolean;
}

/** In the order of the help and the menus. */
export const STEPS: readonly ListedStep[] = [
  { ...minify, writesText: true, summary: 'relaxed JSON to strict JSON without whitespace' },
  { ...gzip, writesText: false, summary: 'compress, with a gzip header' },
  { ...deflate, writesText: false, summary: 'compress, with no header' },
  { ...zlib, writesText: false, summary: 'compress, with a zlib header' },
  { ...base64, writesText: true, summary: 'standard, padded Base64' },
  { ...base64url, writesText: true, summary: 'URL-safe Base64 without padding' },
  { ...hex, writesText: true, summary: 'two hex digits a byte' },
  { ...percent, writesText: true, summary: 'percent-escapes, as in a URL' },
];

export const DEFAULT_STEPS: readonly string[] = ['minify', 'base64'];
