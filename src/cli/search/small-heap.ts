import { KIB, MIB } from '../../core/limits.js';

/** Both halves together. A smaller young generation is collected too often, and a larger one gains no speed. */
const ENOUGH = 8 * MIB;

/** Dense values fill the young generation within so much input. */
const LARGE = 128 * KIB;

/**
 * Making objects for each of a million values leads V8 to grow its young generation by some 45 MB. This gives a
 * function that is told of each piece of input, and stops that growth in time. Changing a flag voids the command's saved
 * bytecode, so it waits until an input proves large.
 */
export function heapKeeper(): (count: number) => void {
  let bytesRead = 0;
  let isDone = false;
  return (count) => {
    bytesRead += count;
    if (isDone || bytesRead < LARGE) return;
    const v8 = process.getBuiltinModule('node:v8');
    isDone = v8
      .getHeapSpaceStatistics()
      .some((space) => space.space_name === 'new_space' && space.space_size >= ENOUGH);
    if (isDone) v8.setFlagsFromString('--semi-space-growth-factor=1');
  };
}
