import type { Note } from '../../core/notes.js';
import { matchAt, skip } from '../../text/byte-string.js';
import { AHEAD, type Tape } from '../../text/tape.js';
import { givesText } from '../../values/digits.js';
import { escapeAt } from '../../values/escapes.js';
import { widened } from '../../values/gaps.js';
import { jointAt } from '../../values/joints.js';
import { type Lead, leadLengthAt, leadOf, lineStartIn } from '../../values/leads.js';
import { isCut, isDigit, type Line, lineIn, padded } from '../../values/line.js';
import { isWordy, oddness } from '../../values/oddness.js';
import { escapedPathAffixes, FLASK_SIGNATURE, knownAffixes, pathAffixes } from './affixes.js';

// Where a value starts in free text, and how far its first line goes.

/**
 * The end of an escape, a colour code, `<!--` or `${name:-`. It is made of digits, but is no part of a value after
 * it.
 */
const ESCAPE_TAIL =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
  /(?<=\\)(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|[nrtbf])|(?<=%)(?:25)?[\dA-F]{2}|(?<=\x1b\[[\d;]{0,20})\d{0,3}m|(?<=<!)--|(?<=\$\{\w{1,80}:)-/y;
const ESCAPED_DIGIT =
  /(?<=(%(?:25)?2[BbFf]|\\{1,4}(?:\/|u002[BbFf])|&(?:amp;)?(?:#(?:4[37]|[xX]2[BbFf])|plus|sol);))/y;

/** A short literal that an operator joins to the next. */
const LITERAL_BEHIND =
  /(?<=(?<![\w+/\\-])(([\w+/-]{1,11})["'](?:\s{0,200}\+\s{0,200}|\r?\n[ \t]{1,200})["']))/y;

/** Where the stretch of digits around `at` starts, escapes included. */
export function startAround(text: string, at: number, floor: number): number {
  let start = at;
  for (;;) {
    while (start > floor && isDigit(text.charCodeAt(start - 1))) start--;
    let mark = start;
    while (mark > floor && mark > start - 4 && text[mark - 1] === '\\') mark--;
    if (mark === start && start > floor && text[start - 1] === '%') mark--;
    const escaped = mark < start ? escapeAt(text, mark) : undefined;
    const length =
      escaped && isDigit(escaped.byte)
        ? start - mark
        : (matchAt(ESCAPED_DIGIT, text, start)?.[1].length ?? 0);
    if (length === 0 || start - length < floor) return skip(ESCAPE_TAIL, text, start);
    start -= length;
  }
}

/** Where a value starts, its first line in the text ahead of that, and what is known of it so far. */
export interface ValueStart {
  readonly start: number;
  readonly text: string;
  readonly line: Line;
  readonly lead: Lead;
  readonly hasPlusMarks?: boolean;
  readonly note?: Note;
  /** The words of a path or a name touch it. */
  readonly isInPath?: boolean;
  /** Where a signature or a path after it ends, so that it has only this line. */
  readonly suffixEnd?: number;
}

/** Whether the digits are a name and their `=` an assignment, not padding. `before` is the character before them. */
export function isAssignedTo({ digits, padding, end }: Line, text: string, before: string): boolean {
  if (padding === 0) return false;
  // A quote that opens a value, and does not close one.
  const opensQuote =
    /["'`]/.test(text[end]) && text[end] !== before && /[^\s,;)>/\]}]/.test(text[end + 1] ?? ' ');
  if (padding === 1 && /^[a-z]{1,6}\d{1,6}$/.test(digits) && lineIn(text, end).digits.length >= 12)
    return true;
  if (opensQuote) return (digits.length < 8 && padding === 1) || isWordy(digits);
  return (
    /[\w(]/.test(text[end] ?? '') &&
    /^[A-Za-z_]\w*$/.test(digits) &&
    oddness(digits) < (before === '.' ? 16 : -2) &&
    !(digits.length >= 12 && givesText(digits))
  );
}

/** How many characters at the start of `text` still belong to a stamp or to marks that the next line repeats. */
export function restOfLead(before: string, text: string): number {
  const line = before.slice(lineStartIn(before)) + text;
  const length = leadLengthAt(line, 0);
  const rest = length - (line.length - text.length);
  const joint = rest > 0 && jointAt(line, lineIn(line, length).end, leadOf(line.slice(0, length)));
  return joint && /\S/.test(joint.text) ? rest : 0;
}

/** A first line less its last characters. */
function shortened(text: string, line: Line, count: number): Line {
  return lineIn(text.slice(0, line.end - count), 0);
}

/** Whether the line is one digit too long for its groups, and the next bears the same mark. */
function hasMark(text: string, line: Line, lead: Lead, mark: 'first' | 'last'): boolean {
  const { digits } = line;
  if (digits.length < 33 || digits.length % 4 !== 1 || line.padding > 0) return false;
  if (mark === 'first')
    return /^[+-]/.test(digits) && !!jointAt(text, line.end, { ...lead, sign: digits[0] });
  const joint = digits.endsWith('+') && jointAt(text, line.end, lead);
  const next = joint && joint.kind === 'break' && lineIn(text, line.end + joint.text.length).digits;
  return !!next && (next.length < digits.length || next.endsWith('+'));
}

/** Leaves out the marks and words that touch the first line, and takes in the pieces that damage has cut off. */
export function valueStartAt(tape: Tape, first: number, floor: number, text: string, line: Line): ValueStart {
  const before = tape.behind(first);
  const lead = leadOf(before);
  const moved = (start: number): ValueStart => {
    const ahead = tape.ahead(start);
    return { start, text: ahead, line: lineIn(ahead, 0), lead };
  };
  const isAtLineStart = lineStartIn(before) === before.length;
  if (isAtLineStart && hasMark(text, line, lead, 'first'))
    return { ...moved(first + 1), lead: { ...lead, sign: text[0] } };
  if (isAtLineStart && /^\/\/[^\r\n]+\r?\n\/\//.test(text) && line.digits.length % 4 === 2 && line.end > 32)
    return { ...moved(first + 2), lead: { ...lead, sign: '//' } };
  if (hasMark(text, line, lead, 'last'))
    return { start: first, text, line: shortened(text, line, 1), lead, hasPlusMarks: true };

  const written = text.slice(0, line.end);
  const joint = line.padding === 0 ? jointAt(text, line.end, lead) : undefined;
  const goesOn =
    isCut(line) ||
    (!!joint &&
      (line.end >= 60 || joint.kind === 'sum' || joint.kind === 'side') &&
      !/[:.]/.test(before.slice(-1)));
  const isUnescaped = written.startsWith(line.digits.slice(0, 64));
  const affixes =
    knownAffixes(written) ??
    (goesOn && isUnescaped
      ? undefined
      : isUnescaped
        ? pathAffixes(padded(line), before)
        : escapedPathAffixes(written, padded(line), before));
  if (affixes) {
    const valueStart = {
      ...moved(first + affixes.before),
      note: affixes.note,
      isInPath: isUnescaped && !affixes.note,
    };
    if (affixes.after === 0) return valueStart;
    return {
      ...valueStart,
      line: shortened(valueStart.text, valueStart.line, affixes.after),
      suffixEnd: first + line.end,
    };
  }
  if (matchAt(FLASK_SIGNATURE, text, line.end)) return { start: first, text, line, lead };
  // If the next line starts with the same marks, those before this line are not a piece of the value.
  const isAfterLead = joint?.kind === 'break' && /\S[ \t]+$/.test(joint.text);
  const unclaimed = isAfterLead ? '' : before.slice(Math.max(0, before.length - (first - floor)));
  const [, literal, piece] = matchAt(LITERAL_BEHIND, unclaimed, unclaimed.length) ?? [];
  if (literal && (piece.length < 4 || !isWordy(piece))) return moved(first - literal.length);
  const whole = widened(unclaimed, text, line);
  const start = first - whole.back;
  return {
    start,
    text: tape.slice(start, first + AHEAD),
    line: { ...whole.line, end: whole.line.end + whole.back },
    lead,
  };
}
