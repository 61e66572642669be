import { matchAt } from '../text/byte-string.js';
import { givesText, givesWholeJson, isComplete } from './digits.js';
import { escapeAt } from './escapes.js';
import { standsAlone } from './evidence.js';
import { hasDigitAt, type Line, lineIn, padded } from './line.js';
import { DELIMITER, hasWordShape, isWordy, oddness } from './oddness.js';
import { evenGapsIn, mayHaveLostPluses } from './spaces.js';

// Decides whether two stretches of digits, parted by spaces or a stray character, are one damaged value or a value
// and its neighbour. `widened` is the way in. In `digits`, an "A" stands in for a stray and a "+" for a space, so
// that lengths and groups can still be judged.

/** One character that is neither a digit nor whitespace. */
const STRAY = String.raw`[^\w+/ \t\n\f\r\x80-\xff-]|[\xc0-\xff][\x80-\xbf]{0,3}|[\x80-\xbf]`;
const STRAY_AHEAD = new RegExp(STRAY, 'y');
/** Looks back for up to 11 digits and the gap after them. The scanner does not stop at a piece so short. */
const PIECE_BEHIND = new RegExp(String.raw`(?<=(?<![\w+/%&<\\-])([\w+/-]{1,11})(${STRAY}| {1,3}))`, 'y');

/** A tag, or escaped markup, which ends a value whatever digits it has. */
const MARKUP = /<\/[A-Za-z][\w:.-]{0,80}>|&(?:amp;)?(?:[lg]t|quot|apos);/y;

/** What follows a label or a part of a host's name. */
const NAME_GOES_ON = /[=:]|\.[a-z]/y;

/** A line break, with any quotes and `+` that join literals, and then more digits. */
const MORE_LINES = /["'\s+]{0,200}[\r\n]["'\s+]{0,200}[\w/]{4}/y;

/** Random digits seldom read as a word of this many letters. */
const SURE_WORD = 7;
const MOST_PIECES_BEHIND = 4;

/** Whether an encoder could have written them, and their last group has all four characters. */
function isFull(digits: string): boolean {
  return digits.length % 4 === 0 && isComplete(digits);
}

/** Whether a piece cut from the middle of some Base64 decodes to text, at any of the four alignments. */
function hidesText(digits: string): boolean {
  return [0, 1, 2, 3].some(
    (skipped) => digits.length - skipped >= 2 && givesText(digits.slice(skipped), false),
  );
}

/**
 * Whether `gap` is a stray character inside one value, and not syntax between two things. `right` includes its
 * padding.
 */
function isDamage(left: string, gap: string, right: string): boolean {
  const isWordBeside = [left, right].some((side) => side.length >= SURE_WORD && isWordy(side));
  if (isWordBeside || (right.endsWith('=') && isWordy(right) && right.length > 4)) return false;
  // "/*" and "*/" mark a comment.
  if (gap === '*' && (left === '/' || right === '/')) return false;
  if (!DELIMITER.test(gap)) return true;
  // A label before its value.
  if (/[=:]/.test(gap) && hasWordShape(left) && (gap === '=' || left.length > 2)) return false;
  // A letter before a quote is a literal's prefix.
  if (Math.max(left.length, right.length) < 8 || (left.length < 3 && /["']/.test(gap))) return false;
  if (
    givesWholeJson(left) ||
    ((left.length < 3 || isWordy(left)) && right.length >= 16 && right.endsWith('=') && isFull(right))
  )
    return false;
  const [short, long] = left.length < right.length ? [left, right] : [right, left];
  // The stray was either inserted or took the place of a digit.
  const mended = [left + right, `${left}A${right}`].filter(isFull);
  // The padding fits the two sides together, and one of them is not valid alone.
  if (right.endsWith('=') && mended.length > 0 && (!isComplete(right) || (!isFull(left) && !isWordy(left))))
    return true;
  if (standsAlone(long))
    return !isWordy(short) && (short.length < 12 || !standsAlone(short)) && hidesText(short);
  if (standsAlone(short) && short.length >= 12) return hidesText(long);
  if (isWordy(short)) return mended.length > 0 && !isComplete(long) && (short === right || !/[=:]/.test(gap));
  if (short.length < 16) return mended.length > 0 || !isComplete(long);
  // Only base64url commonly leaves out its padding.
  const isWhole = /[+/=]/.test(left + right) && mended.length > 0 ? isFull : isComplete;
  return !(isWhole(left) && isWhole(right));
}

/** The one character at `at` that is no digit, however it is spelled. */
function strayAt(text: string, at: number): { gap: string; length: number } | undefined {
  const escaped = escapeAt(text, at);
  if (escaped)
    return escaped.byte > 0x20
      ? { gap: String.fromCharCode(escaped.byte), length: escaped.length }
      : undefined;
  const gap = !matchAt(MARKUP, text, at) && matchAt(STRAY_AHEAD, text, at)?.[0];
  return gap ? { gap, length: gap.length } : undefined;
}

/** Extends a line over each stray character that turns out to be damage. */
function acrossStrays(text: string, first: Line): Line {
  let line = first;
  // The limit keeps a long list of short codes from being read again for each of them.
  for (let count = 0; count < 8 && line.padding === 0; count++) {
    const stray = strayAt(text, line.end);
    if (!stray) break;
    const start = line.end + stray.length;
    const next = lineIn(text, start, line.digits.length + 1);
    const isLastDigit = !next.digits && next.padding > 0;
    if (!isLastDigit && !(hasDigitAt(text, start) && isDamage(line.digits, stray.gap, padded(next)))) break;
    line = { ...next, digits: `${line.digits}A${next.digits}`, isDamaged: true };
  }
  return line;
}

interface Step {
  readonly line: Line;
  /** Its last piece reads as a word. */
  readonly isWord: boolean;
}

/** The ways to extend a line over the spaces after it: by no piece, by one, by two, and so on. */
function spacedAhead(text: string, first: Line): Step[] {
  const steps = [{ line: first, isWord: false }];
  for (let line = first; line.padding === 0; ) {
    const gap = matchAt(/ {1,3}|%20/y, text, line.end)?.[0];
    if (!gap || !hasDigitAt(text, line.end + gap.length)) break;
    const spaces = gap === '%20' ? ' ' : gap;
    const next = lineIn(text, line.end + gap.length, line.digits.length + spaces.length);
    const isWord = next.padding === 0 && isWordy(next.digits.slice(0, 64));
    if (
      (isWord && next.digits.length >= SURE_WORD && oddness(next.digits) < -8) ||
      matchAt(NAME_GOES_ON, text, next.end)
    )
      break;
    if (isWord && steps.length > 3 && steps.slice(-3).every((step) => step.isWord)) break;
    line = { ...next, digits: line.digits + spaces + next.digits };
    steps.push({ line, isWord });
  }
  return steps;
}

/** The ways to extend a line backwards over spaces, shortest first. Each `text` is a suffix of `before`. */
function spacedBehind(before: string): { text: string; isWord: boolean }[] {
  const steps = [{ text: '', isWord: false }];
  while (steps.length <= MOST_PIECES_BEHIND) {
    const { text } = steps[steps.length - 1];
    const [, piece, gap] = matchAt(PIECE_BEHIND, before, before.length - text.length) ?? [];
    if (!piece || gap[0] !== ' ' || oddness(piece) < -8) break;
    steps.push({ text: piece + gap + text, isWord: isWordy(piece) });
  }
  return steps;
}

/** A line, and how many characters before its first digit belong to it too. */
export interface Widened {
  readonly line: Line;
  readonly back: number;
}

/** Joins pieces of one width, which is what a wrapped value becomes when its line breaks turn into spaces. */
function acrossEvenGaps(first: Line, ahead: readonly Step[]): Line | undefined {
  const width = first.digits.length;
  if (width % 4 > 0 || width < 16 || givesWholeJson(first.digits)) return undefined;
  const isAlone = standsAlone(first.digits);
  for (const [gaps, { line: spaced, isWord }] of [...ahead.entries()].reverse().slice(0, 4)) {
    const line = { ...spaced, digits: spaced.digits.replaceAll(' ', '') };
    const { length } = padded(line);
    if (gaps === 0 || (isWord && length % 4 > 0) || !evenGapsIn(padded(spaced)) || !isComplete(padded(line)))
      continue;
    // Pieces that are all of one length may as well be a list.
    const isWrapped = width >= 60 || line.padding > 0 || (gaps > 1 && length % width > 0);
    const last = spaced.digits.slice(spaced.digits.lastIndexOf(' ') + 1);
    const isWordAfter = isWord && (last.length >= SURE_WORD || oddness(last) < (gaps === 1 ? -2 : -3));
    if (isWrapped && !isWordAfter && isAlone === standsAlone(padded(line))) return line;
  }
  return undefined;
}

/** Extends a line over spaces that were line breaks or `+` signs; `undefined` if they seem to be neither. */
function acrossSpaces(before: string, text: string, first: Line): Widened | undefined {
  const [behind, ahead] = [spacedBehind(before), spacedAhead(text, first)];
  if (behind.length + ahead.length === 2) return undefined;
  const flattened = acrossEvenGaps(first, ahead);
  if (flattened && padded(flattened).length % 4 === 0) return { line: flattened, back: 0 };
  const isAlone = standsAlone(padded(first));
  const lastOdd = (steps: { isWord: boolean }[]): number => steps.findLastIndex(({ isWord }) => !isWord);
  // Try the shortest extension first, so that a word-like piece at an end is taken only to complete the length.
  for (const { text: start } of behind.slice(lastOdd(behind))) {
    for (const { line } of ahead.slice(lastOdd(ahead))) {
      const spaced = start + padded(line);
      const digits = spaced.replaceAll(' ', '+');
      if (spaced.length < 8 || !mayHaveLostPluses(spaced) || !isFull(digits)) continue;
      const hidesValue =
        isAlone || spaced.split(' ').some((piece) => piece.length >= 16 && standsAlone(piece));
      if (hidesValue && !(givesText(digits) || (!start && !givesText(first.digits)))) continue;
      return { line: { ...line, digits: digits.slice(0, digits.length - line.padding) }, back: start.length };
    }
  }
  return flattened && { line: flattened, back: 0 };
}

/** Extends a value's first line to the pieces that damage has cut off. `first` starts `text`; `before` precedes it. */
export function widened(before: string, text: string, first: Line): Widened {
  // A short piece is not extended over a delimiter. If it belongs to the next digits, they take it in backwards.
  const isShort = first.digits.length < 12 && first.padding === 0;
  const next = text[first.end] ?? '';
  if (isShort && next === ' ' && isWordy(first.digits)) return { line: first, back: 0 };
  const spaced = acrossSpaces(before, text, first);
  const line =
    spaced || !isShort || !DELIMITER.test(next) ? acrossStrays(text, spaced?.line ?? first) : first;
  const back = spaced?.back ?? 0;
  const [, piece, gap] = matchAt(PIECE_BEHIND, before, before.length - back) ?? [];
  // The first of several lines need not be complete, so its length says nothing of what precedes it.
  const goesOn =
    !!piece && DELIMITER.test(gap) && line.padding === 0 && !!matchAt(MORE_LINES, text, line.end);
  if (!piece || gap[0] === ' ' || goesOn || !isDamage(piece, gap, padded(line))) return { line, back };
  return {
    line: { ...line, digits: `${piece}A${line.digits}`, isDamaged: true },
    back: back + piece.length + gap.length,
  };
}

/** Reads a later line of a wrapped value, across spaces or one stray character. `countBefore` is as for `lineIn`. */
export function widenedLater(text: string, start: number, countBefore: number): Line {
  let line = lineIn(text, start, countBefore);
  for (let strays = 0; line.padding === 0; ) {
    const spaces = matchAt(/ {1,3}/y, text, line.end)?.[0];
    const stray = spaces ? undefined : strayAt(text, line.end);
    const gap = spaces?.replaceAll(' ', '+') ?? 'A';
    const at = line.end + (spaces ?? stray ?? '').length;
    if (at === line.end || (stray && strays++ > 0) || (spaces && line.isDamaged)) break;
    // An OpenPGP checksum starts with "=", and a variable has one after its name.
    if (
      stray?.gap === '=' &&
      (!line.digits || hasWordShape(line.digits) || (/^\w+$/.test(line.digits) && isWordy(line.digits)))
    )
      break;
    const next = lineIn(text, at, countBefore + line.digits.length + gap.length);
    const isAtEdge = !next.digits && !!stray && (next.padding > 0 || !DELIMITER.test(stray.gap));
    if ((!next.digits && !isAtEdge) || (next.digits.length >= SURE_WORD && oddness(next.digits) < -8)) break;
    if (line.digits.length >= 3 && oddness(line.digits) < -3 && /[=:]/.test(stray?.gap ?? '')) break;
    line = { ...next, digits: line.digits + gap + next.digits, isDamaged: line.isDamaged || !!stray };
  }
  return line;
}
