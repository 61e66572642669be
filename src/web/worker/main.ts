import type { Source } from '../../jobs/types.js';
import { loadKernel } from '../../kernel/load.js';
import type { Findings, Job, Report, Result, Task } from '../protocol.js';
import { archive, type Member } from './archive.js';
import { change } from './change.js';
import { decode, decodeAll } from './decode.js';
import { encode } from './encode.js';
import { fragmentOf } from './fragment.js';
import { glanceOf, resemblesJson, startOf } from './glance.js';
import { runSteps } from './pipeline.js';
import { problemOf } from './problem.js';
import { Run } from './run.js';
import { folderOf } from './sources.js';
import { sign } from './token.js';

function post(report: Report): void {
  postMessage(report);
}

async function membersOf(source: Source, task: Task, run: Run): Promise<Member[]> {
  if (task.kind === 'decode') return decodeAll(source, task, run);
  if (task.kind === 'sign') return [await sign(source, task, run)];
  return [
    await (task.kind === 'encode' ? encode([source], task, run, false) : runSteps(source, task, run, false)),
  ];
}

async function convert({ input, task, isBatch, change: newValue }: Job, run: Run): Promise<Result> {
  const sources = run.sourcesOf(input);
  if (isBatch) {
    const members: Member[] = [];
    for (const [index, source] of sources.entries()) {
      run.folder = folderOf((input as readonly File[])[index].name);
      // The rest of a result is not kept: its preview may be megabytes.
      for (const { bytes, fileName } of await membersOf(source, task, run))
        members.push({ bytes, fileName: run.folder + fileName });
    }
    return archive(members, run);
  }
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
    const isOneFilesFault = job.isBatch || problem.offset !== undefined;
    return {
      problem: {
        ...problem,
        fileName: hasSeveralFiles && isOneFilesFault ? run.folder + run.fileName : undefined,
      },
    };
  }
}

/** What else the user may want to see: what an encoding's input decodes to, or the readable part of a bad value. */
async function asidesOf(
  { input, task, isBatch }: Job,
  run: Run,
  { result, problem }: Findings,
): Promise<Findings> {
  if (isBatch || task.kind === 'pipeline') return {};
  if (task.kind === 'decode')
    return { fragment: problem && (run.fragment ?? (await fragmentOf(input, task, problem))) };
  const start = await startOf(input);
  if (!start) return {};
  const isPlain = task.kind === 'encode' && !task.settings.json && !task.settings.relaxed;
  return {
    // Claims often hold an identifier in Base64, and are surely meant for signing.
    glance: task.kind === 'sign' && result ? undefined : await glanceOf(start),
    result: result && { ...result, resemblesJson: isPlain && resemblesJson(start) },
  };
}

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  const run = new Run(post, job);
  const outcome = await outcomeOf(job, run);
  // The outcome stands without them, as when the file can no longer be read.
  const asides = await asidesOf(job, run, outcome).catch((error) => console.warn(error));
  run.end({ ...outcome, ...asides });
});

// Compiled now, while the user is still reaching for a file.
loadKernel();
post('ready');
