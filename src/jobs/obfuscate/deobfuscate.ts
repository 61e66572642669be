import { decode } from '../../codecs/base64/decode.js';
import type { Step, StepResult } from '../../codecs/step.js';
import { checkMaxSize } from '../../core/limits.js';
import { checkOption, checkOptionsObject } from '../../core/options.js';
import { type Data, isJson, toBytes } from '../../text/data.js';
import { decodeUtf8 } from '../../text/utf8.js';
import type { ObfuscateOptions } from './obfuscate.js';
import { checkSteps, notJson, runSteps } from './run.js';

// Browsers ship this file, so it imports no step: undoing the default ones takes only a decoder.

export interface DeobfuscateOptions extends ObfuscateOptions {
  /** With `passthrough`, text that cannot be undone is returned as given. `throw` by default. */
  readonly onError?: 'throw' | 'passthrough';
}

const UNDO_ONLY_DEFAULTS = [
  { name: 'minify', undo: decodeUtf8 },
  { name: 'base64', undo: (bytes: Uint8Array) => decode(bytes) },
];

function toText(data: Data): string {
  return typeof data === 'string' ? data : decodeUtf8(toBytes(data));
}

/** `onStep` sees each step's result. Gives `undefined` for text that needs no undoing. */
export function undoObfuscation(
  text: string,
  steps: readonly Step[] | undefined,
  maxSize?: number,
  onStep?: (name: string, bytes: Uint8Array) => void,
): StepResult | undefined {
  if (!text.trim()) return '';
  const isPlain = isJson(text);
  if (isPlain && !steps) return;
  const list = steps ?? UNDO_ONLY_DEFAULTS;
  try {
    const result = runSteps(list, 'undo', text, maxSize, onStep);
    if (list[0].name === 'minify' && !isJson(toText(result))) throw notJson();
    // Hex that is all digits is also JSON. It is undone only if these steps write exactly that for some text.
    if (!isPlain) return result;
    const again = steps && toText(runSteps(steps, 'apply', toText(result), maxSize));
    // Base45 has a space among its digits, so it may start with one.
    if (again?.trim() === text.trim() && text.includes(again) && result !== text.trim()) return result;
  } catch (error) {
    if (!isPlain) throw error;
  }
}

/**
 * Undoes `obfuscate`, given the same steps in the same order. Text that is already JSON is returned unchanged.
 *
 * @throws {SextetError} if it is neither.
 */
export function deobfuscate(input: Data, options: DeobfuscateOptions = {}): string {
  checkOptionsObject(options);
  const { steps, maxSize, onError = 'throw' } = options;
  checkOption(onError === 'throw' || onError === 'passthrough', 'onError', '"throw" or "passthrough"');
  if (steps) checkSteps(steps);
  checkMaxSize(maxSize);
  const text = toText(input);
  try {
    return toText(undoObfuscation(text, steps, maxSize) ?? text);
  } catch (error) {
    if (onError === 'throw') throw error;
    return text;
  }
}
