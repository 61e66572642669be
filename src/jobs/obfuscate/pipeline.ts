import type { Step, StepResult } from '../../codecs/step.js';
import { checkMaxSize } from '../../core/limits.js';
import { checkOptionsObject } from '../../core/options.js';
import type { Data } from '../../text/data.js';
import { checkSteps, runSteps } from './run.js';

export interface PipelineOptions {
  /** The most that decompression may produce, and that `minify` reads, in bytes; 256 MiB by default. */
  readonly maxSize?: number;
}

export interface Pipeline<Applied = StepResult, Undone = StepResult> {
  /** Applies the steps in order, and gives what the last one gives. */
  apply(data: Data): Applied;
  /** Undoes them in reverse, and gives what the first one's `undo` gives. */
  undo(data: Data): Undone;
}

type AppliedBy<Steps> = Steps extends readonly [...Step[], Step<infer Applied>] ? Applied : StepResult;
type UndoneBy<Steps> = Steps extends readonly [Step<StepResult, infer Undone>, ...Step[]]
  ? Undone
  : StepResult;

/** A failure in either direction is a `SextetError` whose `step` names the step. */
export function pipeline<const Steps extends readonly Step[]>(
  steps: Steps,
  options: PipelineOptions = {},
): Pipeline<AppliedBy<Steps>, UndoneBy<Steps>> {
  checkSteps(steps);
  checkOptionsObject(options);
  const { maxSize } = options;
  checkMaxSize(maxSize);
  const own = [...steps];
  return {
    apply: (data) => runSteps(own, 'apply', data, maxSize) as AppliedBy<Steps>,
    undo: (data) => runSteps(own, 'undo', data, maxSize) as UndoneBy<Steps>,
  };
}
