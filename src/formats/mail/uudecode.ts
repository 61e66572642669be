import type { Sink } from '../../core/coder.js';
import { cutShort, fault } from '../../core/wording.js';
import { byteString, matchAt } from '../../text/byte-string.js';

// The old `uuencode`: each line starts with its length in bytes, and each character is six bits above a space.

const BEGIN = /^begin [0-7]{3,4} .*\r?\n/gm;
const MAYBE_DAMAGED = 'the part may be damaged';

/** Some encoders fill up a line's last group of four, and add a checksum after it. */
const MOST_SPARE_CHARACTERS = 4;

/** `offset` is where the line starts. With `mayBeTrimmed`, characters missing from its end were spaces. */
function decodeLine(line: string, offset: number, mayBeTrimmed: boolean): Uint8Array {
  const stray = line.search(/[^ -`]/);
  if (stray >= 0)
    throw fault(offset + stray, 'this character is not uuencode', MAYBE_DAMAGED, 'invalid-character');
  const sixBits = (at: number): number => ((line.charCodeAt(at) || 0x20) - 0x20) & 63;
  const size = sixBits(0);
  const needed = 1 + Math.ceil((size * 4) / 3);
  if ((line.length < needed && !mayBeTrimmed) || line.trimEnd().length > needed + MOST_SPARE_CHARACTERS)
    throw fault(offset, 'this uuencoded line is not as long as its first character says', MAYBE_DAMAGED);
  return Uint8Array.from({ length: size }, (_, at) => {
    const first = 1 + Math.floor((at * 4) / 3);
    return ((sixBits(first) << 6) | sixBits(first + 1)) >> (4 - 2 * (at % 3));
  });
}

export function uudecode(written: Uint8Array, emit: Sink): void {
  const text = byteString(written);
  const begin = matchAt(BEGIN, text, 0);
  if (!begin) throw fault(0, 'this uuencoded part has no "begin" line', 'it may be damaged');
  const start = begin.index + begin[0].length;
  const second = matchAt(BEGIN, text, start);
  if (second)
    throw fault(second.index, 'a second uuencoded file starts in this part', 'give each a part of its own');
  const body = text.slice(start);
  // An encoder writes zero as a space, which transport may trim from a line's end, or else always as a backtick.
  const mayBeTrimmed = !/[^\r\n]`/.test(body.split(/^end\b/m, 1)[0]);
  for (const { 0: line, index } of body.matchAll(/[^\r\n]+/g)) {
    if (line.trim() === 'end') return;
    emit(decodeLine(line, start + index, mayBeTrimmed));
  }
  throw cutShort(text.length, 'this uuencoded part has no "end" line');
}
