import { gzipHeaderEnd, isGzip } from '../../codecs/signatures.js';
import { MIB } from '../../core/limits.js';
import { DeflateBlocks, DYNAMIC, FIXED, STORED } from './deflate-blocks.js';
import { type Ending, endingByTail } from './ending.js';

// gzip has no end mark to look for, and inflating all of a large file would take ten times as long as decoding it.
// So the blocks in its last MiB are followed, from the first that can be found, to see whether they end.

const TRAILER_LENGTH = 8;

/** Chance may spell one block with a header that checks out, but not this many in a row. */
const BLOCKS_AS_PROOF = 3;

/** The search gives up after following false starts for this many KiB, so that its time has a bound. */
const MOST_WASTED = 16384;

/** Follows blocks and members until they end or fail. Returns how many blocks had a header that can be checked. */
function follow(blocks: DeflateBlocks, bytes: Uint8Array): number {
  let checked = 0;
  while (blocks.skip()) {
    if (blocks.type !== FIXED) checked++;
    if (!blocks.isFinal) continue;
    const end = Math.ceil(blocks.position / 8) + TRAILER_LENGTH;
    const hasNext = isGzip(bytes.subarray(end));
    blocks.position = 8 * (hasNext ? gzipHeaderEnd(bytes, end) : end);
    if (!hasNext) break;
  }
  return checked;
}

function isCutShort(tail: Uint8Array, offset: number): boolean {
  const blocks = new DeflateBlocks(tail);
  if (offset === 0) {
    blocks.position = 8 * gzipHeaderEnd(tail, 0);
    follow(blocks, tail);
    return blocks.isPastEnd;
  }
  for (let start = 0, wasted = 0; start < tail.length * 8 && wasted < MOST_WASTED; start++) {
    blocks.position = start;
    if (blocks.nextType !== DYNAMIC && blocks.nextType !== STORED) continue;
    if (follow(blocks, tail) < BLOCKS_AS_PROOF) {
      wasted += (blocks.position - start) >> 13; // From bits to KiB.
      continue;
    }
    if (blocks.isPastEnd) return true;
    // These may have been the blocks of a file that is stored inside.
    start = blocks.position - 1;
  }
  return false;
}

export function gzipEnding(): Ending {
  return endingByTail(MIB, isCutShort);
}
