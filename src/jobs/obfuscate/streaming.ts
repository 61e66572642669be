import { type Coder, chain, checkedBy, passThrough, rewording, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { JsonMinifier } from '../../json/minifier.js';
import { createJsonReader } from '../../json/reader.js';
import { KERNEL } from '../../kernel/load.js';
import type { Origin } from '../../text/locator.js';
import type { JobStep } from './job-steps.js';
import { inStep, notJson } from './run.js';

/** One step of a pipeline that streams. It names itself in its errors, and counts its output. */
export class Stage implements Coder {
  size = 0;

  /** Only the first stage reads the input as the user gave it, so only its faults keep their place. */
  constructor(
    readonly step: string,
    private readonly coder: Coder,
    private readonly isFirst: boolean,
  ) {}

  get mark(): number | undefined {
    return this.coder.mark;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    this.#run((counted) => this.coder.push(chunk, counted), emit);
  }

  finish(emit: Sink): void {
    this.#run((counted) => this.coder.finish(counted), emit);
  }

  #run(work: (emit: Sink) => void, emit: Sink): void {
    try {
      work((chunk) => {
        this.size += chunk.length;
        emit(chunk);
      });
    } catch (error) {
      // A later stage has named its own.
      if (!(error instanceof SextetError) || error.step) throw error;
      const named = inStep(error, this.step, undefined);
      throw this.isFirst ? Object.assign(error, { message: named.message, step: this.step }) : named;
    }
  }
}

/** For JSON that needs no undoing. */
export function unchangedJson(): Coder {
  return checkedBy(new JsonMinifier(KERNEL));
}

/** Passes on what the steps gave, if that is JSON. */
function expectingJson(): Coder {
  const reword = (error: unknown): unknown => (error instanceof SextetError ? notJson() : error);
  return checkedBy(rewording(createJsonReader({}, KERNEL), reword));
}

/** `originOf` is given where the input is text. */
export function applyingStages(steps: readonly JobStep[], maxSize: number, originOf?: () => Origin): Stage[] {
  return steps.map(
    (step, index) =>
      new Stage(step.name, step.createEncoder(maxSize, index === 0 ? originOf : undefined), index === 0),
  );
}

/** With `givesJson`, the last stage refuses a result that is not JSON. */
export function undoingStages(steps: readonly JobStep[], maxSize: number, givesJson: boolean): Stage[] {
  return steps.toReversed().map((step, index) => {
    const isChecked = givesJson && index === steps.length - 1;
    const coder = isChecked ? expectingJson() : step.createDecoder(maxSize);
    return new Stage(step.name, coder, index === 0);
  });
}

export function joinStages(stages: readonly Stage[]): Coder {
  const { push, finish } = stages.reduceRight<Coder>((rest, stage) => chain(stage, rest), passThrough);
  return {
    push,
    finish,
    get mark() {
      return stages[0].mark;
    },
  };
}
