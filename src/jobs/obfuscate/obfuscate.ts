import type { Step } from '../../codecs/step.js';
import { checkOption, checkOptionsObject } from '../../core/options.js';
import { type Data, toBytes } from '../../text/data.js';
import { decodeUtf8, validUtf8Length } from '../../text/utf8.js';
import { base64, minify } from './basic-steps.js';
import { type PipelineOptions, pipeline } from './pipeline.js';

export interface ObfuscateOptions extends PipelineOptions {
  /** `[minify, base64]` by default. The last must give text. */
  readonly steps?: readonly Step[];
}

/** Makes JSON harder to read at a glance. This is not encryption: anyone can undo it. Empty input stays empty. */
export function obfuscate(json: Data, options: ObfuscateOptions = {}): string {
  checkOptionsObject(options);
  const { apply } = pipeline(options.steps ?? [minify, base64], options);
  if (toBytes(json).length === 0) return '';
  const result = apply(json);
  if (typeof result === 'string') return result;
  checkOption(
    validUtf8Length(toBytes(result)) === result.length,
    'steps',
    'a list that ends in text, as base64 does',
  );
  return decodeUtf8(result);
}
