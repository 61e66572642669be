import type { Engines } from '../../codecs/codec.js';
import { codecNamed } from '../../codecs/list.js';
import type { Step } from '../../codecs/step.js';
import { stepOf } from '../../codecs/step-of.js';
import { type Coder, runCoder } from '../../core/coder.js';
import { OptionError } from '../../core/options.js';
import { createJsonReader, minifierFor } from '../../json/reader.js';
import type { Origin } from '../../text/locator.js';
import { Utf8Checker } from '../../text/utf8-checker.js';
import { minify } from './basic-steps.js';
import { type ListedStep, STEPS } from './steps.js';

/** A step as a job runs it: on a value that is held whole, or on a stream. */
export interface JobStep extends ListedStep, Step {
  /** `originOf` is given if the step reads the user's own text, which has been made UTF-8. */
  createEncoder(maxSize: number, originOf?: () => Origin): Coder;
  createDecoder(maxSize: number): Coder;
}

function minifyStep(listed: ListedStep, { kernel }: Engines): JobStep {
  const createEncoder: JobStep['createEncoder'] = (maxSize, originOf) =>
    originOf
      ? minifierFor({ relaxed: true, maxSize }, originOf, kernel)
      : createJsonReader({ relaxed: true, maxSize }, kernel);
  return {
    ...listed,
    apply: (bytes, { maxSize }) => runCoder(createEncoder(maxSize), bytes),
    undo: minify.undo,
    createEncoder,
    createDecoder: () => new Utf8Checker(),
  };
}

async function codecStep(listed: ListedStep, engines: Engines): Promise<JobStep> {
  const codec = await codecNamed(listed.name).load();
  return {
    ...listed,
    ...stepOf(codec, engines),
    createEncoder: () => codec.createEncoder(engines),
    createDecoder: (maxSize) => codec.createDecoder({ ...engines, maxSize }),
  };
}

/** Loads the code of these steps, and of no other. */
export function loadSteps(names: readonly string[], engines: Engines): Promise<JobStep[]> {
  const hint = `choose from ${STEPS.map(({ name }) => name).join(', ')}`;
  if (names.length === 0) throw new OptionError('steps', 'a pipeline needs at least one step', hint);
  const listed = names.map((name) => {
    const step = STEPS.find((known) => known.name === name);
    if (!step) throw new OptionError('steps', `there is no step ${JSON.stringify(name)}`, hint);
    return step;
  });
  return Promise.all(
    listed.map((step) => (step.name === 'minify' ? minifyStep(step, engines) : codecStep(step, engines))),
  );
}
