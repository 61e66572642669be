// Shares the files of a search among threads. Each thread takes the next file that nobody has, and the main one
// gives the results in the order of the files. Threads only save time: whatever one cannot finish, for any
// reason, the main thread searches in its turn, and reports any failure then.

import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { MessagePort, Worker } from 'node:worker_threads';
import type { Row } from './listing.js';
import type { Entry } from './walk.js';

/** What a search of one file gave, to be printed later: values and notes in their order, or only how many values. */
export interface Findings {
  readonly isSearched: boolean;
  readonly count: number;
  readonly events: readonly (Row | string)[];
}

/** Searches a file ahead of its turn. `undefined` leaves it for its turn. */
export type SearchAhead = (path: string) => Promise<Findings | undefined>;

/** A thread takes about as long to start as these files take to sift, or these bytes to search. */
const WORTH_THREADS = { files: 200, bytes: 4_000_000 };

/** Each thread compiles the scanners anew and has its own heap, so more would gain little. */
const MOST_THREADS = 8;

/** The walk keeps this many files ahead of the output, so that one slow file does not leave the others idle. */
const FILES_AHEAD = 8192;

/** It goes on by this many at a time, so that the output does not wait for it. */
const FILES_AT_A_TIME = 256;

/** No file is begun ahead of its turn while this many values wait to be printed. */
const MOST_WAITING = 100_000;

// The numbers that the threads share: the index of the next file to take, and how many values wait.
const NEXT = 0;
const WAITING = 1;

interface Share {
  readonly port: MessagePort;
  readonly tally: Int32Array;
}

/** Files from an index on. An empty path is one that only the main thread may read. */
type Batch = readonly [first: number, paths: readonly string[]];
type Answer = readonly [index: number, findings: Findings | undefined];

const threads = (): typeof import('node:worker_threads') => process.getBuiltinModule('node:worker_threads');

/** Takes the next file, if its index is below `end`; otherwise -1. */
function take(tally: Int32Array, end: number): number {
  for (let next = Atomics.load(tally, NEXT); next < end; next = Atomics.load(tally, NEXT))
    if (Atomics.compareExchange(tally, NEXT, next, next + 1) === next) return next;
  return -1;
}

/** Whether this thread was started to help with a search. */
export function isHelper(): boolean {
  return !threads().isMainThread;
}

/** A helping thread's whole work. The main thread ends it. */
export async function help(searchAhead: SearchAhead): Promise<never> {
  const { port, tally }: Share = threads().workerData;
  for (;;) {
    const [first, paths]: Batch =
      threads().receiveMessageOnPort(port)?.message ??
      (await new Promise((resolve) => port.once('message', resolve)));
    for (;;) {
      for (let waiting = tally[WAITING]; waiting > MOST_WAITING; waiting = Atomics.load(tally, WAITING))
        Atomics.wait(tally, WAITING, waiting);
      const index = take(tally, first + paths.length);
      if (index < 0) break;
      const findings = paths[index - first] ? await searchAhead(paths[index - first]) : undefined;
      Atomics.add(tally, WAITING, findings?.events.length ?? 0);
      port.postMessage([index, findings] satisfies Answer);
    }
  }
}

/** A standard input or a pipe can be read only once, so what the user named is not read ahead. */
function sharedPathOf({ path, isNamed, failure }: Entry): string {
  return isNamed || failure ? '' : path;
}

/** The main thread's side. */
export class Sharing {
  readonly #tally = new Int32Array(new SharedArrayBuffer(8));
  #helpers?: { worker: Worker; port: MessagePort }[];
  /** By index, the files that have been walked and not yet given. */
  readonly #entries = new Map<number, Entry>();
  readonly #answers = new Map<number, Findings | undefined>();
  #walked = 0;
  #turn = 0;
  #isWalkDone = false;
  /** A thread has died, perhaps with a file in hand, so no answer is waited for any more. */
  #hasLostThread = false;
  #wake = (): void => {};

  constructor(
    private readonly walk: Iterator<Entry>,
    private readonly searchAhead: SearchAhead,
  ) {}

  /** Whether a search that has come this far is likely to go on for long enough. */
  static isWorthIt(files: number, bytes: number): boolean {
    return (files >= WORTH_THREADS.files || bytes >= WORTH_THREADS.bytes) && availableParallelism() > 1;
  }

  /** The next file, with its findings if it has been searched already. `onWait` is called while that takes long. */
  async next(onWait: (entry: Entry) => void): Promise<{ entry: Entry; findings?: Findings } | undefined> {
    const turn = this.#turn++;
    for (this.#walkOn(); turn < this.#walked && !this.#hasAnswer(turn); this.#walkOn()) {
      const index = take(this.#tally, this.#tally[WAITING] > MOST_WAITING ? turn + 1 : this.#walked);
      if (index === turn || this.#hasLostThread) break;
      onWait(this.#entries.get(turn) as Entry);
      if (index < 0) await this.#pause();
      else await this.#searchAhead(index);
    }
    const [entry, findings] = [this.#entries.get(turn), this.#answers.get(turn)];
    this.#entries.delete(turn);
    this.#answers.delete(turn);
    if (findings?.events.length) {
      Atomics.sub(this.#tally, WAITING, findings.events.length);
      Atomics.notify(this.#tally, WAITING);
    }
    return entry && { entry, findings };
  }

  close(): void {
    for (const { worker, port } of this.#helpers ?? []) {
      port.close();
      void worker.terminate();
    }
  }

  async #searchAhead(index: number): Promise<void> {
    const path = sharedPathOf(this.#entries.get(index) as Entry);
    const findings = path ? await this.searchAhead(path) : undefined;
    Atomics.add(this.#tally, WAITING, findings?.events.length ?? 0);
    this.#answers.set(index, findings);
  }

  #hasAnswer(index: number): boolean {
    if (this.#answers.has(index)) return true;
    const { receiveMessageOnPort } = threads();
    for (const { port } of this.#helpers ?? [])
      for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port))
        this.#answers.set(...(mail.message as Answer));
    return this.#answers.has(index);
  }

  /** Until an answer comes, a thread dies, or it is time to show progress. */
  #pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, 100);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  #walkOn(): void {
    if (this.#isWalkDone || this.#walked - this.#turn >= FILES_AHEAD) return;
    const [first, paths] = [this.#walked, [] as string[]];
    while (paths.length < FILES_AT_A_TIME && !this.#isWalkDone) {
      const step = this.walk.next();
      this.#isWalkDone = !!step.done;
      if (step.done) break;
      this.#entries.set(this.#walked++, step.value);
      paths.push(sharedPathOf(step.value));
    }
    // The main thread takes one file itself, so a helper needs a second.
    this.#helpers ??= this.#start(
      Math.min(availableParallelism(), MOST_THREADS, paths.filter(Boolean).length) - 1,
    );
    for (const { port } of this.#helpers) port.postMessage([first, paths] satisfies Batch);
  }

  /** Each helper is this command again, with the same arguments, and so comes to the same settings. */
  #start(count: number): { worker: Worker; port: MessagePort }[] {
    const { MessageChannel, Worker } = threads();
    const onLost = (): void => {
      this.#hasLostThread = true;
      this.#wake();
    };
    const helpers = [];
    try {
      while (helpers.length < count) {
        const { port1: port, port2 } = new MessageChannel();
        const worker = new Worker(join(import.meta.dirname, 'sextet.cjs'), {
          argv: process.argv.slice(2),
          workerData: { port: port2, tally: this.#tally } satisfies Share,
          transferList: [port2],
          // Unless its output is kept apart, Node opens `process.stdout`, which makes a shared pipe non-blocking.
          ...{ stdout: true, stderr: true },
        });
        port.on('message', (answer: Answer) => {
          this.#answers.set(...answer);
          this.#wake();
        });
        helpers.push({ worker: worker.on('error', onLost).on('exit', onLost), port });
      }
    } catch {
      // The system allows no more threads. Those that there are do all the work.
    }
    return helpers;
  }
}
