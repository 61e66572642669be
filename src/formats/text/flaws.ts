import type { SextetError } from '../../core/errors.js';
import { fault } from '../../core/wording.js';
import { matchAt } from '../../text/byte-string.js';
import { hasTrailingBits } from '../../values/digits.js';
import { type Evidence, NO_EVIDENCE } from '../../values/evidence.js';
import { ELLIPSIS } from '../../values/segmenter/ending.js';
import type { Segment } from '../../values/segmenter/segmenter.js';

/** Dots that follow no word, as they do in `Loading...`. */
const DOTS_BEFORE = new RegExp(String.raw`(?<=(?:[\w+/-]{16}|\s)(?:${ELLIPSIS.source}))`, 'y');

function shortenedAt(offset: number): SextetError {
  return fault(
    offset,
    'the value is cut short with dots',
    'a program shortened it; copy it from its source',
    'invalid-character',
  );
}

/** Nothing marks the end of a value in free text, so one that does not end as an encoder ends it is refused. */
export function flawOf(run: Segment, after: string, evidence: Evidence): SextetError | undefined {
  if (run.lostAt !== undefined)
    return fault(
      run.lostAt,
      'this line is one character shorter than the others',
      'a character may be lost; copy the value again',
      'truncated',
    );
  if (run.padding > 0 || run.isDamaged || evidence === NO_EVIDENCE) return undefined;
  if (matchAt(ELLIPSIS, after, 0)) return shortenedAt(run.end);
  if (run.count % 4 === 1 || !hasTrailingBits(run.count, run.lastDigit)) return undefined;
  const hint = 'a character may be lost; given alone, it is decoded as it is';
  return fault(run.end - 1, 'the value does not end as Base64 does', hint, 'truncated');
}

/** The error for a value that touches a `${variable}` or follows dots, and so is only a piece of the real one. */
export function pieceFlawOf(
  start: number,
  before: string,
  run: Segment,
  after: string,
): SextetError | undefined {
  if (matchAt(DOTS_BEFORE, before, before.length)) return shortenedAt(start);
  const isAfterOne = before.endsWith('}') && /\$\{\w+\}$/.test(before);
  if (!isAfterOne && !(run.padding === 0 && /^\$\{\w/.test(after))) return undefined;
  const hint = 'give the value as the program writes it';
  return fault(isAfterOne ? start : run.end, 'a variable adds to this value', hint, 'truncated');
}
