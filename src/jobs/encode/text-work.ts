import { type Coder, chain, checkedBy, passThrough } from '../../core/coder.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import { minifierFor } from '../../json/reader.js';
import { KERNEL } from '../../kernel/load.js';
import type { TargetCharset } from '../../text/charset-encoder.js';
import type { Origin } from '../../text/locator.js';
import { TextInput, type TextInputOptions } from '../../text/text-input.js';
import type { EncodeSettings } from './types.js';

/** What is done to text before it is encoded: it is minified as JSON, written in another charset, or both. */
export interface TextWork {
  readonly isJson: boolean;
  readonly target?: TargetCharset;
  /** For one value, in UTF-8. */
  createCoder(originOf: () => Origin): Coder;
  /** For a whole input, in any charset. */
  createReader(options: TextInputOptions): Coder;
}

export async function textWorkOf(settings: EncodeSettings): Promise<TextWork> {
  const { json, relaxed, toCharset, maxSize = DEFAULT_MAX_SIZE } = settings;
  const isJson = !!(json || relaxed);
  const target =
    toCharset === undefined
      ? undefined
      : await (await import('../../text/charset-encoder.js')).targetCharsetNamed(toCharset);
  const createEncoder = (): Coder => target?.createEncoder(maxSize) ?? passThrough;
  function createCoder(originOf: () => Origin): Coder {
    if (!isJson) return createEncoder();
    const minifier = minifierFor({ relaxed, maxSize }, originOf, KERNEL);
    // Minifying moves the characters, so look for any that the charset lacks first, to report its true place.
    return target ? chain(checkedBy(createEncoder()), chain(minifier, createEncoder())) : minifier;
  }
  function createReader(options: TextInputOptions): Coder {
    const text: TextInput = new TextInput(
      createCoder(() => text.origin),
      options,
    );
    return text;
  }
  return { isJson, target, createCoder, createReader };
}
