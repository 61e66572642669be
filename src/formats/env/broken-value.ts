import type { Note } from '../../core/notes.js';
import { matchAt } from '../../text/byte-string.js';
import { AHEAD } from '../../text/tape.js';
import { givesText, isComplete } from '../../values/digits.js';
import { type Line, lineIn, padded } from '../../values/line.js';
import { areApart } from '../../values/line-wrapping.js';
import { isWordy } from '../../values/oddness.js';
import { isAssignedName } from './assignments.js';

// An unquoted value that a terminal or an editor has broken, at any place, goes on in lines that are only digits.
// But so may a command, a variable that is only named, or an empty one such as `API=`.

const JOINED: Note = { code: 'repair', message: 'joined the digits on the next line, which is no variable' };
const MAY_GO_ON: Note = {
  code: 'caution',
  message: 'the next line was left out, though it could be the rest of this value',
};
const MAY_BE_LAST_LINE: Note = {
  code: 'caution',
  message: 'the next line was read as an empty variable, though it could also be the end of this value',
};

const CAPITALS = /^[A-Z][A-Z\d_]*$/;

/** A shorter value is seldom wrapped, so an empty variable in capitals after it is not doubted. */
const SHORTEST_FULL_LINE = 60;

/** The line after `last`, if it has only digits and padding. */
function digitsAfter(text: string, last: Line, count: number): Line | undefined {
  const lineBreak = matchAt(/[ \t]*(?:\r\n?|\n)/y, text, last.end)?.[0];
  const next =
    lineBreak && last.end < AHEAD / 4 ? lineIn(text, last.end + lineBreak.length, count) : undefined;
  return next && padded(next) !== '' && matchAt(/[ \t]*(?:[\r\n]|$)/y, text, next.end) ? next : undefined;
}

/** For the unquoted value that starts `text`: any later `end` that it has, and what the user should know. */
export function restOfValue(text: string): { end?: number; note?: Note } {
  const first = lineIn(text, 0);
  const second = first.digits && first.padding === 0 && digitsAfter(text, first, first.digits.length);
  if (!second || second.end >= AHEAD / 2) return {};
  const joined = first.digits + padded(second);
  const fits = isComplete(joined);
  const isText = fits && givesText(joined) && !areApart(first.digits, second.digits);
  const isEmptyVariable =
    second.padding === 1 && text[second.end - 1] === '=' && isAssignedName(second.digits);
  const isWord = second.padding === 0 && (CAPITALS.test(second.digits) || isWordy(second.digits));
  const mayBeSyntax = isEmptyVariable || isWord;
  const isRandom = fits && !isWordy(first.digits) && !givesText(first.digits);
  const isEnd = second.padding > 0 || !digitsAfter(text, second, joined.length);
  if (isEnd && (isText ? joined.length >= (mayBeSyntax ? 12 : 8) : isRandom && !mayBeSyntax))
    return { end: second.end, note: JOINED };
  if (isEmptyVariable) {
    const isDoubtful = isText || first.end >= SHORTEST_FULL_LINE || !CAPITALS.test(second.digits);
    return fits && isDoubtful ? { note: MAY_BE_LAST_LINE } : {};
  }
  return !isWord || isText || (isRandom && joined.length % 4 === 0) ? { note: MAY_GO_ON } : {};
}
