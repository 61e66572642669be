import { KIB } from '../../core/limits.js';
import { type Ending, endingByTail } from './ending.js';

/** Room for a ZIP's longest comment, and for the padding that some writers add. */
const TAIL_LENGTH = 128 * KIB;

/** If the tail is all zeros, the file's true end may lie before it. */
function isPadding(tail: Uint8Array): boolean {
  return tail.every((byte) => byte === 0);
}

/** A PDF ends in `%%EOF`. One that is linearised or was updated has earlier ones, with objects after them. */
export function pdfEnding(): Ending {
  return endingByTail(TAIL_LENGTH, (tail) => {
    const text = new TextDecoder().decode(tail);
    const end = text.lastIndexOf('%%EOF');
    return end < 0 ? !isPadding(tail) : /\d\s+obj\b/.test(text.slice(end));
  });
}

const END_RECORD = 0x06054b50;
const END_RECORD_LENGTH = 22;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_LENGTH = 20;

/** A ZIP ends in a record that points to its directory. That of an archive stored inside it points elsewhere. */
export function zipEnding(): Ending {
  return endingByTail(TAIL_LENGTH, (tail, offset) => {
    const view = new DataView(tail.buffer, tail.byteOffset, tail.length);
    const word = (at: number): number => (at < 0 ? 0 : view.getUint32(at, true));
    for (let at = tail.length - END_RECORD_LENGTH; at >= 0; at--) {
      if (word(at) !== END_RECORD) continue;
      // The record has the directory's size at 12, its offset at 16, and the comment's length at 20.
      const end = at + END_RECORD_LENGTH + view.getUint16(at + 20, true);
      const isOwn =
        word(at + 12) + word(at + 16) === offset + at || word(at - ZIP64_LOCATOR_LENGTH) === ZIP64_LOCATOR;
      if (end === tail.length || (isOwn && end < tail.length)) return false;
    }
    return !isPadding(tail);
  });
}
