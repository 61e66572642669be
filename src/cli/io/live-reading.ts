import { MIB } from '../../core/limits.js';
import type { ReadEvents } from './input.js';

/**
 * Making objects for each of a million values leads V8 to grow its young generation by some 45 MB, for no gain in
 * speed. Changing a flag voids the command's saved bytecode, so this waits until an input proves large.
 */
function keepHeapSmall(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=1');
}

/** How `find` and `reveal` read one input. */
export function liveReading(): ReadEvents {
  let bytesRead = 0;
  return {
    isLive: true,
    onRead(count) {
      if (bytesRead < MIB && bytesRead + count >= MIB) keepHeapSmall();
      bytesRead += count;
    },
  };
}
