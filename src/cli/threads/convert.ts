// Plain Base64 from one large file to another, on two threads that each read and write at their own offsets.
// This only speeds up clean input. At anything else it gives up, and the ordinary job runs on one thread.

import { fstatSync, ftruncateSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { NOT_BASE64 } from '../../codecs/base64/alphabet.js';
import { ByteCollector } from '../../core/bytes.js';
import type { Sink } from '../../core/coder.js';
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

/** Encoding does not depend on the content, so a short sample shows whether the plan and the job agree on the flags. */
const ENCODING_SAMPLE = 1000;

/**
 * Runs the ordinary job on the first and the last block, and says whether it writes the same bytes as the threads,
 * with no note. This leaves it to the job to decide what is plain Base64.
 */
async function jobAgrees(whole: Task, run: Conversion['run']): Promise<boolean> {
  const task = whole.encoding ? { ...whole, size: ENCODING_SAMPLE, inputLength: ENCODING_SAMPLE } : whole;
  const converter = new BlockConverter(task);
  const [sample, ours] = [new ByteCollector(3 * task.inputLength), new ByteCollector(3 * task.inputLength)];
  for (const index of new Set([0, blockCountOf(task) - 1])) {
    for (const chunk of converter.read(index)) sample.add(chunk);
    converter.convert(index, ours.add);
  }
  let unmatched = ours.view();
  let agrees = true;
  const write: Sink = (chunk) => {
    agrees &&= Buffer.compare(chunk, unmatched.subarray(0, chunk.length)) === 0;
    unmatched = unmatched.subarray(chunk.length);
  };
  const note: NoteSink = ({ code }) => {
    // Without its middle the sample may look cut short. `noteIfCutShort` checks the whole result instead.
    agrees &&= code === 'cut-short';
  };
  const reread = (start: number, end: number): Source['chunks'] =>
    slicesOf(sample.view().subarray(start, end));
  await run({ size: sample.length, chunks: reread(0, sample.length), reread }, { write, note });
  return agrees && unmatched.length === 0;
}

function taskFor({ command, flags, input, output, size }: Conversion): Task | undefined {
  const head = new Uint8Array(WIDEST_LINE);
  try {
    readSync(input, head, 0, head.length, 0);
  } catch {
    // The job will hit the same error, and report it.
    return undefined;
  }
  const plan = planFor(command, flags, head);
  if (!plan || availableParallelism() < 2) return undefined;
  return { ...plan, input, output, size, tally: new Int32Array(new SharedArrayBuffer(4 * TALLY_LENGTH)) };
}

/** Settles once the thread has ended, however that was: the tally tells whether all blocks were done. */
function runWorker(task: Task): Promise<unknown> {
  return new Promise((resolve) => {
    // Loaded only now, so that input that is not plain Base64 does not wait for it.
    const { Worker } = process.getBuiltinModule('node:worker_threads');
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

/** Returns whether every block was written, and is what the job would have written. */
async function writeBlocks(task: Task, { run, onRead }: Conversion): Promise<boolean> {
  const { tally, inputLength } = task;
  const converter = new BlockConverter(task);
  // Most input that is not plain fails here, before the cost of starting a thread.
  if (!converter.writeNext()) return false;
  // The thread starts up during the check. An error in the check is dropped: the full job will report it.
  const worker = runWorker(task);
  const agrees = await jobAgrees(task, run).catch(() => false);
  if (!agrees) converter.stopAll();
  let reported = 0;
  for (; converter.writeNext(); await letSignalsInIfDue()) {
    const done = Atomics.load(tally, BLOCKS_DONE) * inputLength;
    onRead(done - reported);
    reported = done;
  }
  await worker;
  const isDone =
    agrees &&
    tally[BLOCKS_DONE] === blockCountOf(task) &&
    tally[ALPHABETS] !== NOT_BASE64 &&
    fstatSync(task.input).size === task.size;
  if (!isDone) onRead(-reported);
  return isDone;
}

/** Returns false, with the output empty and neither descriptor moved, if the job has to do the work itself. */
export async function convertInThreads(conversion: Conversion): Promise<boolean> {
  const task = taskFor(conversion);
  if (!task) return false;
  const isDone = await writeBlocks(task, conversion);
  if (!isDone) attempt(`cannot write ${conversion.flags.output}`, () => ftruncateSync(task.output, 0));
  else if (!task.encoding) await noteIfCutShort(task.output, conversion.note);
  return isDone;
}
