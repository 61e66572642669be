import { SextetError } from '../../core/errors.js';
import type { Source } from '../../jobs/types.js';
import { loadKernel } from '../../kernel/load.js';
import type { Findings, Job, Report, Result } from '../protocol.js';
import { convertEach } from './batch.js';
import { change } from './change.js';
import { decode } from './decode.js';
import { encode } from './encode.js';
import { fragmentOf } from './fragment.js';
import { glanceOf, resemblesJson } from './glance.js';
import { runSteps } from './pipeline.js';
import { problemOf } from './problem.js';
import { Run } from './run.js';
import { sign } from './token.js';

function post(report: Report): void {
  postMessage(report);
}

async function convert({ input, task, isBatch, change: newValue }: Job, run: Run): Promise<Result> {
  if (isBatch) return convertEach(input as readonly File[], task, run);
  const sources = run.sourcesOf(input);
  if (task.kind === 'encode') return encode(sources, task, run, true);
  if (task.kind === 'sign') return sign(sources[0], task, run);
  if (task.kind === 'pipeline') return runSteps(sources[0], task, run, true);
  const reopen = (): Source => sources.pop() ?? run.sourcesOf(input)[0];
  return newValue ? change(input, reopen, task, newValue, run) : decode(reopen, task, run);
}

async function outcomeOf(job: Job, run: Run): Promise<Findings> {
  try {
    return { result: await convert(job, run) };
  } catch (error) {
    const problem = problemOf(error);
    const hasSeveralFiles = !('text' in job.input) && job.input.length > 1;
    const fileName = run.path ?? (hasSeveralFiles && problem.offset !== undefined ? run.fileName : undefined);
    return { problem: { ...problem, fileName } };
  }
}

/** What else the user may want to know: that an encoding's input is JSON, or the readable part of a bad value. */
async function asidesOf(
  { input, task, isBatch }: Job,
  run: Run,
  { result, problem }: Findings,
): Promise<Findings> {
  if (isBatch) return {};
  if (task.kind === 'decode')
    return { fragment: problem && (run.fragment ?? (await fragmentOf(input, task, problem))) };
  const isPlain = task.kind === 'encode' && !task.settings.json && !task.settings.relaxed;
  return { result: result && { ...result, resemblesJson: isPlain && (await resemblesJson(input)) } };
}

/** The outcome stands without a glance or an aside. A file that can no longer be read is no fault of the page's. */
function goWithout(error: unknown): undefined {
  if (!(error instanceof SextetError)) console.warn(error);
}

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  if (job.isGlance) return post({ glance: await glanceOf(job.input).catch(goWithout), isLast: true });
  const run = new Run(post, job);
  const outcome = await outcomeOf(job, run);
  run.end({ ...outcome, ...(await asidesOf(job, run, outcome).catch(goWithout)) });
});

// Compiled now, while the user is still reaching for a file.
loadKernel();
post('ready');
