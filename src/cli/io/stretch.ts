import { readSync } from 'node:fs';
import { attempt, Failure } from '../failure.js';
import { letSignalsInIfDue } from './cleanup.js';
import { READ_LENGTH } from './descriptor.js';

/** Several stretches may be under way at once, so each takes a buffer of its own, and leaves it for the next. */
const spareBuffers: Uint8Array[] = [];

export function changedMeanwhile(label: string): Failure {
  return new Failure(`${label} changed while it was being read`, 'try again once nothing writes to it');
}

/** Exactly the bytes from `start` to `end` of a regular file, in borrowed chunks. Its descriptor does not move. */
export async function* readStretch(
  fd: number,
  label: string,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  const buffer = spareBuffers.pop() ?? new Uint8Array(READ_LENGTH);
  try {
    for (let at = start; at < end; ) {
      await letSignalsInIfDue();
      const length = Math.min(buffer.length, end - at);
      const count = attempt(`cannot read ${label}`, () => readSync(fd, buffer, 0, length, at));
      if (count === 0) throw changedMeanwhile(label);
      at += count;
      yield buffer.subarray(0, count);
    }
  } finally {
    spareBuffers.push(buffer);
  }
}
