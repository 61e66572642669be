// Plain Base64 from one large file to another, on two threads that each read and write at their own offsets.
// This only speeds up clean input. At anything else it gives up, and the job does the work and words the error.

import { fstatSync, ftruncateSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { NOT_BASE64 } from '../../codecs/base64/alphabet.js';
import { ByteCollector } from '../../core/bytes.js';
import type { NoteSink } from '../../core/notes.js';
import { CutShortWatch } from '../../identify/cut-short/watch.js';
import { slicesOf } from '../../jobs/feed.js';
import type { Output, Source } from '../../jobs/types.js';
import type { Flags } from '../arguments.js';
import { attempt } from '../failure.js';
import { letSignalsInIfDue } from '../io/cleanup.js';
import { readStretch } from '../io/stretch.js';
import type { CommandName } from '../table.js';
import { ALPHABETS, BLOCKS_DONE, BlockConverter, blockCountOf, TALLY_LENGTH, type Task } from './blocks.js';
import { planFor, WIDEST_LINE } from './plan.js';

export interface Conversion extends Pick<Task, 'input' | 'output' | 'size'> {
  readonly command: CommandName;
  readonly flags: Flags;
  /** Runs the job itself. */
  run(source: Source, output: Output): Promise<unknown>;
  readonly note: NoteSink;
  onRead(count: number): void;
}

/**
 * Whether the job, given the first and the last block, writes what the threads would and has nothing to say. So
 * what counts as plain Base64 stays the job's to judge.
 */
async function jobAgrees(task: Task, run: Conversion['run']): Promise<boolean> {
  const converter = new BlockConverter(task);
  const [sample, ours, theirs] = [new ByteCollector(), new ByteCollector(), new ByteCollector()];
  for (const index of [0, blockCountOf(task) - 1]) {
    for (const chunk of converter.read(index)) sample.add(chunk);
    converter.convert(index, ours.add);
  }
  let hasNote = false;
  const note: NoteSink = ({ code }) => {
    // The sample lacks its middle, so that is judged on the whole result.
    hasNote ||= code !== 'cut-short';
  };
  const reread = (start: number, end: number): Source['chunks'] =>
    slicesOf(sample.view().subarray(start, end));
  await run({ size: sample.length, chunks: reread(0, sample.length), reread }, { write: theirs.add, note });
  return !hasNote && Buffer.compare(ours.view(), theirs.view()) === 0;
}

async function taskFor({ command, flags, input, output, size, run }: Conversion): Promise<Task | undefined> {
  const head = new Uint8Array(WIDEST_LINE);
  readSync(input, head, 0, head.length, 0);
  const plan = planFor(command, flags, head);
  if (!plan || availableParallelism() < 2) return undefined;
  const task = {
    ...plan,
    input,
    output,
    size,
    tally: new Int32Array(new SharedArrayBuffer(4 * TALLY_LENGTH)),
  };
  return (await jobAgrees(task, run)) ? task : undefined;
}

/** Settles once the thread has ended, however that was: the tally tells whether all blocks were done. */
function runWorker(task: Task): Promise<unknown> {
  return new Promise((resolve) => {
    // Unless its output is kept apart, Node opens `process.stdout` for it, which makes a shared pipe non-blocking.
    new Worker(join(import.meta.dirname, 'worker.cjs'), { workerData: task, stdout: true, stderr: true })
      .on('error', () => {})
      .on('exit', resolve);
  }).catch(() => {});
}

async function noteIfCutShort(output: number, note: NoteSink): Promise<void> {
  const watch = new CutShortWatch();
  for await (const chunk of readStretch(output, 'the result', 0, fstatSync(output).size)) {
    watch.push(chunk);
    if (!watch.isWatching) break;
  }
  watch.finish(note);
}

/** Returns false, with the output empty and neither descriptor moved, if the job has to do the work itself. */
export async function convertInThreads(conversion: Conversion): Promise<boolean> {
  // The job meets any fault again, and gives its place in the whole input.
  const task = await taskFor(conversion).catch(() => undefined);
  if (!task) return false;
  const { input, output, size, tally, inputLength } = task;
  const worker = runWorker(task);
  let reported = 0;
  for (const converter = new BlockConverter(task); converter.writeNext(); await letSignalsInIfDue()) {
    const done = Atomics.load(tally, BLOCKS_DONE) * inputLength;
    conversion.onRead(done - reported);
    reported = done;
  }
  await worker;
  const isDone = tally[BLOCKS_DONE] === blockCountOf(task) && tally[ALPHABETS] !== NOT_BASE64;
  if (isDone && fstatSync(input).size === size) {
    if (!task.encoding) await noteIfCutShort(output, conversion.note);
    return true;
  }
  conversion.onRead(-reported);
  attempt(`cannot write ${conversion.flags.output}`, () => ftruncateSync(output, 0));
  return false;
}
