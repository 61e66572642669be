import { type Coder, chain, passThrough, runCoder } from '../core/coder.js';
import { checkMaxSize } from '../core/limits.js';
import { checkBoolean, checkOptionsObject } from '../core/options.js';
import { type Data, toBytes } from '../text/data.js';
import { decodeUtf8 } from '../text/utf8.js';
import { type Indent, JsonPrettifier } from './prettifier.js';
import { createJsonReader } from './reader.js';

export interface MinifyOptions {
  /** Also take comments, unquoted keys, single quotes and trailing commas. The result is strict JSON. */
  readonly relaxed?: boolean;
  /** The most relaxed input, in bytes; 256 MiB by default. Strict input has no limit. */
  readonly maxSize?: number;
}

export interface PrettifyOptions extends MinifyOptions {
  /** Spaces per level, 2 by default, or `'\t'`. */
  readonly indent?: Indent;
}

export function checkMinifyOptions(options: MinifyOptions): void {
  checkOptionsObject(options);
  checkBoolean(options.relaxed, 'relaxed');
  checkMaxSize(options.maxSize);
}

/** Validates and minifies a whole document, and passes it through `next`. */
export function minifyToBytes(json: Data, options: MinifyOptions, next: Coder = passThrough): Uint8Array {
  checkMinifyOptions(options);
  const { relaxed, maxSize } = options;
  const reader = createJsonReader({ relaxed, maxSize, fromString: typeof json === 'string' });
  return runCoder(chain(reader, next), toBytes(json));
}

/**
 * The same JSON without the whitespace between its tokens, and without a BOM. Numbers, escapes, key order
 * and duplicate keys stay as written.
 *
 * @throws {SextetError} at the first place where the text stops being JSON.
 */
export function minify(json: Data, options: MinifyOptions = {}): string {
  return decodeUtf8(minifyToBytes(json, options));
}

/** As `minify`, but with one value a line. There is no last newline. */
export function prettify(json: Data, options: PrettifyOptions = {}): string {
  checkOptionsObject(options);
  return decodeUtf8(minifyToBytes(json, options, new JsonPrettifier(options.indent)));
}
