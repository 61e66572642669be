import type { Source } from '../../jobs/types.js';
import { loadKernel } from '../../kernel/load.js';
import type { Job, Report, Result, Task } from '../protocol.js';
import { archive, type Member } from './archive.js';
import { change } from './change.js';
import { decode, decodeAll } from './decode.js';
import { encode } from './encode.js';
import { runSteps } from './pipeline.js';
import { problemOf } from './problem.js';
import { Run } from './run.js';
import { sign } from './token.js';

function post(report: Report): void {
  postMessage(report);
}

async function membersOf(source: Source, task: Task, run: Run): Promise<Member[]> {
  if (task.kind === 'decode') return decodeAll(source, task, run);
  if (task.kind === 'sign') return [await sign(source, task, run)];
  return [await (task.kind === 'encode' ? encode([source], task, run) : runSteps(source, task, run, false))];
}

async function convert({ input, task, isBatch, change: newValue }: Job, run: Run): Promise<Result> {
  const sources = run.sourcesOf(input);
  if (isBatch) {
    const members: Member[] = [];
    for (const source of sources) {
      // The rest of a result is not kept: its preview may be megabytes.
      for (const { bytes, fileName } of await membersOf(source, task, run)) members.push({ bytes, fileName });
    }
    return archive(members, run);
  }
  if (task.kind === 'encode') return encode(sources, task, run, input);
  if (task.kind === 'sign') return sign(sources[0], task, run);
  if (task.kind === 'pipeline') return runSteps(sources[0], task, run, true);
  const reopen = (): Source => sources.pop() ?? run.sourcesOf(input)[0];
  return newValue ? change(input, reopen, task, newValue, run) : decode(reopen, task, run);
}

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  const run = new Run(post, job);
  try {
    run.end({ result: await convert(job, run) });
  } catch (error) {
    const problem = problemOf(error);
    const hasSeveralFiles = !('text' in job.input) && job.input.length > 1;
    const isOneFilesFault = job.isBatch || problem.offset !== undefined;
    run.end({
      problem: { ...problem, fileName: hasSeveralFiles && isOneFilesFault ? run.fileName : undefined },
    });
  }
});

// Compiled now, while the user is still reaching for a file.
loadKernel();
post('ready');
