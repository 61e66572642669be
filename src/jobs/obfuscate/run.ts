import type { Step, StepResult } from '../../codecs/step.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import { checkOption } from '../../core/options.js';
import { type Data, toBytes } from '../../text/data.js';
import { utf16Length } from '../../text/utf8.js';

export type Direction = 'apply' | 'undo';

export function checkSteps(steps: readonly Step[]): void {
  const isStep = (step: Step): boolean =>
    typeof step?.name === 'string' && typeof step.apply === 'function' && typeof step.undo === 'function';
  checkOption(
    Array.isArray(steps) && steps.length > 0 && steps.every(isStep),
    'steps',
    'a list of { name, apply, undo }',
  );
}

/** Only the first step reads the input as the user gave it, so only its faults keep their place. */
export function inStep(error: unknown, step: string, given: Data | undefined): SextetError {
  const isOwn = error instanceof SextetError;
  const { code = 'step-failed', offset, line, column, hint } = isOwn ? error : ({} as Partial<SextetError>);
  const place = given !== undefined &&
    offset !== undefined && {
      offset: typeof given === 'string' ? utf16Length(toBytes(given).subarray(0, offset)) : offset,
      line,
      column,
    };
  return new SextetError(code, `in the step ${step}, ${(error as Error)?.message ?? error}`, {
    ...place,
    hint,
    step,
    cause: error,
  });
}

export function notJson(): SextetError {
  return new SextetError('invalid-json', 'the steps do not give JSON', {
    step: 'minify',
    hint: 'check the steps and their order',
  });
}

/** Applies the steps in order, or undoes them in reverse. `onStep` sees each result. */
export function runSteps<Way extends Direction>(
  steps: readonly Pick<Step, 'name' | Way>[],
  direction: Way,
  data: Data,
  maxSize = DEFAULT_MAX_SIZE,
  onStep?: (name: string, bytes: Uint8Array) => void,
): StepResult {
  let bytes = toBytes(data);
  let result: StepResult = bytes;
  for (const [index, step] of (direction === 'apply' ? steps : [...steps].reverse()).entries()) {
    try {
      result = step[direction](bytes, { maxSize });
      bytes = toBytes(result);
    } catch (error) {
      throw inStep(error, step.name, index ? undefined : data);
    }
    onStep?.(step.name, bytes);
  }
  return result;
}
