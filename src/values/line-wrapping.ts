import { matchAt } from '../text/byte-string.js';
import { AHEAD } from '../text/tape.js';
import {
  givesKnownType,
  givesText,
  givesWholeJson,
  hasTrailingBits,
  isComplete,
  isTextSpoiledBy,
  isValidLength,
  peekBytes,
} from './digits.js';
import { widenedLater } from './gaps.js';
import { type Joint, jointAt } from './joints.js';
import type { Lead } from './leads.js';
import { type Line, lineIn, padded } from './line.js';
import { hasWordShape, isWordy, oddness } from './oddness.js';
import { USUAL_WIDTHS } from './spaces.js';

// Decides whether neighbouring lines are one wrapped value, or values and words of their own. `planWrapping` looks
// ahead from a first line and finds the width; `nextLine` then accepts or refuses each later line. `bits` is a
// line's `oddness`: the lower, the more it looks like a word.

/** How a value goes on after its first line. */
export interface Wrapping {
  /** In digits. `Infinity` takes lines of any length, where the format says how far the value reaches. */
  readonly width: number;
  readonly lead: Lead;
  /** Each line but the last ends in psql's `+`. */
  readonly hasPlusMarks?: boolean;
  /** A blank line follows each line. */
  readonly isDoubleSpaced?: boolean;
  /** The value continues only on lines that start with a space, as in LDIF and vCard. */
  readonly isFolded?: boolean;
  /** The value continues only after an escaped line break, as in a URL. */
  readonly isUnspaced?: boolean;
  /** Quotes or brackets hold it, so spaces and padding inside it do not end it. */
  readonly isEnclosed?: boolean;
}

/** What is known of the lines so far. */
export interface Progress {
  readonly count: number;
  readonly lineCount: number;
  readonly last: Line;
  readonly isText: boolean;
}

/** Tools wrap Base64 at this width or more. */
const NARROWEST_WRAP = 60;
const WIDEST_WRAP = 4096;

/** So that every line that is looked at lies whole in the text ahead. */
const FARTHEST_LOOK = AHEAD - 4 * WIDEST_WRAP;

/** The end of a line, or what closes a literal, an element or a cell. */
const LINE_END =
  /[ \t]{0,256}(?:[\r\n"'`<)\]};,|+\xe2]|\\{1,4}[\r\n"'nr]|&(?:amp;)?#|&(?:lt|quot);|%(?:25)?(?:0|22)|\*\/|-->|-----|$)/y;

/** `NAME=` with a value after it. */
function isName({ digits, end }: Line, text: string): boolean {
  return (
    /^[A-Za-z_]\w*$/.test(digits) &&
    !!matchAt(/[\w$]|["'][^\s,;)>/\]}"']|""(?!")/y, text, end) &&
    (digits.includes('_') || isWordy(digits))
  );
}

/**
 * Whether a short line ends the value, and is not a word that follows it. `isClosed`: a quote or a tag comes next.
 * `isAtMargin`: the line has no indent.
 */
function isLastLine(
  line: Line,
  { count, lineCount, isText, last }: Progress,
  isClosed: boolean,
  isAtMargin: boolean,
): boolean {
  const { digits, padding } = line;
  const total = count + digits.length;
  const isWhole = isValidLength(total, padding) && !hasTrailingBits(total, digits.slice(-1) || 'A');
  const bits = oddness(digits);
  if (isText && isWhole && givesText(digits.slice((4 - (count % 4)) % 4))) return bits > -12;
  if (isText && padding === 0 && isWordy(digits) && isTextSpoiledBy(last.digits, digits)) return false;
  if (line.isDamaged || (digits.length >= 8 && !isWordy(digits))) return bits > 0 || padding > 0;
  // `API=` is more often an empty variable than the end of the line before.
  const isInCapitals =
    isAtMargin && padding === 1 && /^[A-Z][A-Z\d_]*$/.test(digits) && !digits.includes('AAA');
  if (isInCapitals && (digits.length > 3 ? bits < 4 : lineCount === 1 && bits < 0)) return false;
  if (padding > 0) return isValidLength(total, padding) && (isWhole || bits > 0) && bits > -12;
  if (!isWhole) return bits > 0 && digits.length >= 4;
  if (isClosed || count % 4 > 0) return true;
  if (lineCount === 1 && isAtMargin && hasWordShape(digits) && bits < -2) return false;
  return total % 4 === 0 ? bits > (/^[a-z]+$/.test(digits) ? -3 : -8) : bits > -2;
}

/** The line after `joint`, if it belongs to a value that is wrapped so. */
export function nextLine(
  text: string,
  at: number,
  joint: Joint,
  wrapping: Wrapping,
  progress: Progress,
): Line | undefined {
  const { width, hasPlusMarks } = wrapping;
  const start = at + joint.text.length;
  let line = lineIn(text, start, progress.count);
  if (joint.breaks > (wrapping.isDoubleSpaced ? 2 : 1)) return undefined;
  if (line.padding === 0 && line.digits.length < width) {
    const damaged = widenedLater(text, start, progress.count);
    if (padded(damaged).length <= width + 1 && matchAt(LINE_END, text, damaged.end)) line = damaged;
  }
  if (hasPlusMarks && line.digits.length === width + 1 && line.digits.endsWith('+'))
    line = { digits: line.digits.slice(0, -1), padding: 0, end: line.end - 1 };
  const { length } = padded(line);
  if (
    length === 0 ||
    (/^[+-]{4}/.test(line.digits) && !/[A-Za-z]/.test(line.digits)) ||
    length > width + Number(!!line.isDamaged)
  )
    return undefined;
  const isEnded =
    !!matchAt(LINE_END, text, line.end) || (length === width && width >= 40 && text[line.end] === ' ');
  if (line.padding === 0 ? !isEnded : isName(line, text)) return undefined;
  if (length >= width && width >= 16)
    return oddness(line.digits) > -width / 2 && /[A-Z]|\/{8}/.test(line.digits) ? line : undefined;
  const isClosed = !!matchAt(/["'`<]/y, text, line.end);
  return isLastLine(line, progress, isClosed, joint.text.endsWith('\n')) ? line : undefined;
}

/** Lines that are each a value: whole JSON, a file of its own, or text that the next line does not continue. */
export function areApart(first: string, second: string): boolean {
  // Random bytes may start and end with braces too.
  if (givesWholeJson(first) && givesText(first)) return true;
  if (givesKnownType(second) && givesKnownType(first)) return true;
  return first.length % 4 > 0 && isComplete(first) && givesText(first) && !givesText(first + second, false);
}

export interface FirstLine {
  readonly line: Line;
  /** How many characters stand before it on its line. */
  readonly column: number;
  readonly lead: Lead;
  readonly isDeclared: boolean;
}

/** Without `wrapping`, the lines up to `apartUntil` are separate values, and need not be examined again. */
export interface Plan {
  readonly wrapping?: Wrapping;
  readonly apartUntil?: number;
}

/** The width of the later lines. A folded value's first line is shorter, by the label before it. */
function widthOf(text: string, { line, column, lead }: FirstLine, joint: Joint): number {
  const own = line.digits.length;
  const second = lineIn(text, line.end + joint.text.length);
  const { length } = padded(second);
  if (length <= own || column === 0) return own;
  const indent = /[^\r\n]*$/.exec(joint.text)?.[0].length ?? 0;
  const third = jointAt(text, second.end, lead);
  const isRepeated = !!third && lineIn(text, second.end + third.text.length).digits.length === length;
  const isFolded = column > indent && column + own >= NARROWEST_WRAP && indent + length <= column + own + 4;
  return isFolded || (isRepeated && length >= NARROWEST_WRAP && column > indent) ? length : own;
}

/** Whether one more line is enough to show that a value is wrapped at this width. */
function isUsual({ line, column }: FirstLine, width: number, joint: Joint): boolean {
  const isAtMargin = column > 0 && column + width >= 72 && column + width <= 80 && /\n[ \t]/.test(joint.text);
  return USUAL_WIDTHS.includes(width) || width !== line.digits.length || isAtMargin;
}

/** Whether two lines of an unusual width are one text: the width is round, and the first stops in mid-sentence. */
function isBrokenText(first: string, second: string): boolean {
  const { length } = first;
  const isRound = length >= 40 && length <= 128 && (length % 8 === 0 || length % 20 === 0);
  return (
    isRound &&
    givesText(first + second, false) &&
    !/[.!?>}\]\n]/.test(String.fromCharCode(peekBytes(first.slice(-4))[2]))
  );
}

/** Decides whether an unpadded first line continues on the lines below, looking as far as `text` reaches. */
export function planWrapping(text: string, first: FirstLine, hasPlusMarks?: boolean): Plan {
  const { line, lead, isDeclared } = first;
  const { digits } = line;
  const firstJoint = jointAt(text, line.end, lead);
  if (!firstJoint || digits.length > WIDEST_WRAP) return {};
  const isDoubleSpaced = firstJoint.breaks === 2 && USUAL_WIDTHS.includes(digits.length);
  const wrapping = { width: widthOf(text, first, firstJoint), lead, hasPlusMarks, isDoubleSpaced };
  const { width } = wrapping;
  const isText = givesText(digits, false);
  const isList = firstJoint.kind !== 'break' && firstJoint.breaks === 0;
  const isArrayOfLines = firstJoint.kind === 'list' && !isList;
  // Paragraphs and a log's entries are mostly values of their own, so they are one only if they end as one.
  const areEntries = isDoubleSpaced || !!firstJoint.isStamped;
  // With any of these signs, one fitting second line settles it. Otherwise the block's end has to.
  const isSure =
    !areEntries &&
    (isDeclared ||
      hasPlusMarks ||
      isArrayOfLines ||
      (!isList && isUsual(first, width, firstJoint)) ||
      givesKnownType(digits));

  let progress: Progress = { count: digits.length, lineCount: 1, last: line, isText };
  for (let joint: Joint | undefined = firstJoint; joint; joint = jointAt(text, progress.last.end, lead)) {
    const next = nextLine(text, progress.last.end, joint, wrapping, progress);
    if (!next) break;
    if (progress.lineCount === 1 && areApart(digits, next.digits)) return {};
    if (isSure) return { wrapping };
    const count = progress.count + next.digits.length;
    if (next.padding > 0 || next.digits.length < width) {
      const endsAsOne =
        next.padding > 0 ||
        count % 4 === 0 ||
        isText ||
        (!isList && (next.digits.length >= 8 || progress.lineCount > 2));
      const isEven = (progress.lineCount > 1 || (areEntries && width === 76)) && endsAsOne;
      const isOne = isEven || !isComplete(digits) || (!isList && isBrokenText(digits, next.digits));
      return isOne && isValidLength(count, next.padding) && (!isList || width >= 32)
        ? { wrapping }
        : { apartUntil: progress.last.end };
    }
    progress = { count, lineCount: progress.lineCount + 1, last: next, isText };
    if (next.end > FARTHEST_LOOK) break;
  }
  if (progress.lineCount === 1) return {};
  // Lines of one width with no short last line are a list, unless they are long or not valid alone. A last line
  // that starts with "ew" or "ey" is a JSON object of its own.
  const isLong = width % 4 === 0 && width >= (isText ? 40 : 96) && !/^e[wy]/.test(progress.last.digits);
  const isOne =
    !isList &&
    !areEntries &&
    (isLong ||
      (!isComplete(digits) && (isText || progress.count % 4 === 0 || progress.last.end > FARTHEST_LOOK)));
  return isOne ? { wrapping } : { apartUntil: progress.last.end };
}
