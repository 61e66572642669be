import { readSync, writeSync } from 'node:fs';
import { AcceleratedDecoder, AcceleratedEncoder } from '../../codecs/base64/accelerated.js';
import type { Coder, Sink } from '../../core/coder.js';
import { KERNEL, loadKernel } from '../../kernel/load.js';
import { READ_LENGTH } from '../io/descriptor.js';
import type { Plan } from './plan.js';

/** One conversion, as both threads see it. */
export interface Task extends Plan {
  /** Descriptors, which are only read and written at given offsets. */
  readonly input: number;
  readonly output: number;
  readonly size: number;
  /** Counters that both threads share, at the indices below. */
  readonly tally: Int32Array;
}

const NEXT_BLOCK = 0;
export const BLOCKS_DONE = 1;
/** The decoder's flags for the alphabets that were met. */
export const ALPHABETS = 2;
export const TALLY_LENGTH = 3;

export function blockCountOf({ size, inputLength }: Task): number {
  return Math.floor(size / inputLength);
}

/** Converts blocks of a task. Each thread has one. */
export class BlockConverter {
  readonly #buffer = loadKernel()?.readBuffer ?? new Uint8Array(READ_LENGTH);
  readonly #count: number;
  readonly #coder: Coder;

  constructor(private readonly task: Task) {
    this.#count = blockCountOf(task);
    this.#coder = task.encoding
      ? new AcceleratedEncoder(task.encoding, KERNEL)
      : Object.assign(new AcceleratedDecoder(task.decoding ?? {}, KERNEL), { skipsSpaces: false });
  }

  /** A block's input, in borrowed chunks. */
  *read(index: number): Generator<Uint8Array> {
    const { input, inputLength, size } = this.task;
    const end = index === this.#count - 1 ? size : (index + 1) * inputLength;
    for (let at = index * inputLength; at < end; ) {
      const count = readSync(input, this.#buffer, 0, Math.min(this.#buffer.length, end - at), at);
      if (count === 0) throw new RangeError('the input has shrunk');
      at += count;
      yield this.#buffer.subarray(0, count);
    }
  }

  /** Throws unless the block is as the plan expects. */
  convert(index: number, emit: Sink): void {
    const coder = this.#coder;
    let length = 0;
    const counted: Sink = (chunk) => {
      length += chunk.length;
      emit(chunk);
    };
    for (const chunk of this.read(index)) coder.push(chunk, counted);
    const isDecoder = coder instanceof AcceleratedDecoder;
    if (isDecoder) Atomics.or(this.task.tally, ALPHABETS, coder.alphabetFlag);
    if (index === this.#count - 1) coder.finish(counted);
    else if (length !== this.task.outputLength || (isDecoder && coder.count > 0))
      throw new RangeError('the lines are not all of one width');
  }

  /**
   * Writes the next block that no thread has taken, and says whether it did. An error stops both threads, and
   * shows later as a `BLOCKS_DONE` below the number of blocks.
   */
  writeNext(): boolean {
    const { output, outputLength, tally } = this.task;
    const index = Atomics.add(tally, NEXT_BLOCK, 1);
    if (index >= this.#count) return false;
    let position = index * outputLength;
    try {
      this.convert(index, (chunk) => {
        for (let done = 0; done < chunk.length; )
          done += writeSync(output, chunk, done, chunk.length - done, position + done);
        position += chunk.length;
      });
    } catch {
      // The job then starts again on one thread, and reports the error with its position.
      this.stopAll();
      return false;
    }
    Atomics.add(tally, BLOCKS_DONE, 1);
    return true;
  }

  /** Leaves no further block for either thread. */
  stopAll(): void {
    Atomics.store(this.task.tally, NEXT_BLOCK, this.#count);
  }
}
