import { detached, matchAt, skip } from '../text/byte-string.js';
import { AHEAD, type Scanning, type Tape } from '../text/tape.js';
import { givesText, givesWholeJson, isComplete, SAMPLE_LENGTH } from './digits.js';
import type { Clues } from './evidence.js';
import { BREAK, isBlank, type Joint, jointAt, patternFor } from './joints.js';
import type { Lead } from './leads.js';
import { isCut, type Line, lineIn, padded, withoutPlusMark } from './line.js';
import { nextLine, type Progress, type Wrapping } from './line-wrapping.js';
import { isWordy } from './oddness.js';

// Follows a value from its first line, joint by joint, to its end. It keeps only counts and a sample, so a value
// may be of any size.

/** The digits of one value, over any number of lines and literals. */
export interface Run extends Clues {
  readonly end: number;
  /** The joints that are more than whitespace, each listed once. */
  readonly joints?: readonly string[];
  /** The joint after the first line, even if it is only whitespace. */
  readonly firstJoint?: string;
  readonly lineCount: number;
  readonly isDamaged: boolean;
}

/** A value with more distinct joints than this counts as damaged, which bounds the memory that they take. */
const MOST_JOINTS = 256;

const WHITESPACE = new RegExp(String.raw`(?:[ \t\f]|%20|\\[\r\n]|\\t|${BREAK}){1,1024}`, 'y');
/** More whitespace than a joint may have. It stops short of the last character, which then serves as the joint. */
const LONG_GAP = /[ \t\n\f\r]{512,}(?=[ \t\n\f\r])/y;
const LITERAL_END = new RegExp(String.raw`(?:${BREAK}){0,4}\\?["'\x60]`, 'y');

/** The literal after an operator, or beside the last, if it goes on with digits. */
function nextLiteral(
  text: string,
  joint: Joint,
  { last, count, lineCount, isText }: Progress,
): Line | undefined {
  const line = lineIn(text, joint.text.length, count);
  const isAll = isCut(line) || !!matchAt(LITERAL_END, text, line.end);
  if (padded(line) === '' || !(isAll || line.padding > 0 || !isWordy(line.digits))) return undefined;
  if (joint.kind === 'sum' || !line.digits) return line;
  // Side by side, they may be a command's arguments, or a list with one on each line.
  if (
    (lineCount === 1 && givesWholeJson(last.digits)) ||
    (line.digits.length >= 4 && line.padding === 0 && /^[a-z]+$/.test(line.digits))
  )
    return undefined;
  // So they are joined only if the next is indented, or if the value seems incomplete or is text.
  const isIndented = /\n[ \t]/.test(joint.text);
  const isNeeded =
    !isWordy(line.digits) && (count % 4 > 0 ? !isComplete(last.digits) || !isComplete(padded(line)) : isText);
  return isIndented || isNeeded ? line : undefined;
}

/** The line after a backslash, which joins lines of any length. After an indent may come a command's next word. */
function nextContinued(text: string, joint: Joint, { count }: Progress): Line | undefined {
  if (!/^\\\r?\n[ \t]*$/.test(joint.text)) return undefined;
  const line = lineIn(text, joint.text.length, count);
  const isValue = joint.text.endsWith('\n') || line.padding > 0 || !isWordy(line.digits);
  return padded(line) !== '' && isValue && !line.digits.startsWith('--') ? line : undefined;
}

/** The next line, where the format says that the value goes on as long as digits do. */
function nextLoose(text: string, joint: Joint, wrapping: Wrapping, { count }: Progress): Line | undefined {
  if (wrapping.isFolded && !/^\r*\n[ \t]/.test(joint.text)) return undefined;
  if (wrapping.isUnspaced && /[\s"']/.test(joint.text)) return undefined;
  let line = lineIn(text, joint.text.length, count);
  if (wrapping.hasPlusMarks) line = withoutPlusMark(text, line);
  // An OpenPGP checksum and the last line of uuencode start with "=".
  const isTrailer = !line.digits && !!matchAt(/=[\w+/]{4}|={3}/y, text, joint.text.length);
  return padded(line) === '' || isTrailer || line.digits.startsWith('-----END') ? undefined : line;
}

/** Follows a value from its first line to its end. */
class Follower implements Progress {
  count = 0;
  lineCount = 1;
  padding = 0;
  sample = '';
  lastDigit = '';
  isDamaged = false;
  firstJoint?: string;
  readonly #joints = new Set<string>();
  #isText?: boolean;
  #hasLiterals = false;
  #fullLines?: { line: string; pattern: RegExp };

  constructor(
    public last: Line,
    private readonly lead: Lead,
    private readonly wrapping?: Wrapping,
  ) {
    this.add(last);
  }

  get isText(): boolean {
    this.#isText ??= givesText(this.sample, false);
    return this.#isText;
  }

  /** It has padding, and no further `=` is due on the next line. */
  get isFullyPadded(): boolean {
    return this.padding > 0 && (this.count + this.padding) % 4 === 0;
  }

  /** Padding ends a value, unless quotes or brackets say where the end is. */
  get isOpen(): boolean {
    return !this.isFullyPadded || !!this.wrapping?.isEnclosed;
  }

  add(line: Line): void {
    if (this.sample.length < SAMPLE_LENGTH)
      this.sample += line.digits.slice(0, SAMPLE_LENGTH - this.sample.length);
    if (line.digits && this.padding > 0) this.count = this.padding = 0;
    this.count += line.digits.length;
    this.padding += line.padding;
    this.lastDigit = line.digits.slice(-1) || this.lastDigit;
    this.isDamaged ||= !!line.isDamaged;
    this.last = line;
  }

  /** Reads the joint that starts `text` and the line after it. Returns how much that was; 0 at the value's end. */
  step(text: string): number {
    const joint = this.#jointIn(text);
    const line = joint && this.#lineAfter(joint, text);
    if (!joint || !line || (this.padding > 0 && line.digits && !this.wrapping?.isEnclosed)) return 0;
    this.firstJoint ??= detached(joint.text);
    if (!isBlank(joint) && !this.#joints.has(joint.text)) this.#joints.add(detached(joint.text));
    this.isDamaged ||= this.#joints.size > MOST_JOINTS;
    if (this.#joints.size > MOST_JOINTS) return 0;
    const isFull = line.digits.length === this.last.digits.length && line.padding === 0;
    this.add(line);
    this.lineCount++;
    return isFull && this.sample.length === SAMPLE_LENGTH ? this.#skipFullLines(text, line, joint) : line.end;
  }

  toRun(end: number): Run {
    const { sample, count, padding, lastDigit, isDamaged, firstJoint, lineCount } = this;
    const joints = this.#joints.size > 0 ? [...this.#joints] : undefined;
    return {
      sample,
      count,
      padding,
      lastDigit,
      isDamaged,
      firstJoint,
      lineCount,
      end,
      joints,
      isWrapped: lineCount > 1,
    };
  }

  #jointIn(text: string): Joint | undefined {
    if (this.wrapping?.width !== Infinity) return jointAt(text, 0, this.lead);
    const joint = jointAt(text, 0, this.lead);
    if (joint && (!isBlank(joint) || this.wrapping.isFolded)) return joint;
    const blank = this.wrapping.isFolded ? undefined : matchAt(WHITESPACE, text, 0)?.[0];
    const isLonger = !!blank && blank.length > (joint?.text.length ?? 0) && !blank.includes('<');
    return isLonger ? { text: blank, kind: 'break', breaks: 1 } : joint;
  }

  #lineAfter(joint: Joint, text: string): Line | undefined {
    const { wrapping } = this;
    const literal =
      joint.kind === 'sum' || joint.kind === 'side'
        ? nextLiteral(text, joint, this)
        : nextContinued(text, joint, this);
    this.#hasLiterals ||= !!literal;
    // Wrapped Base64 that was then split over literals has its "\n" escapes at arbitrary places.
    const isBreakInLiteral = this.#hasLiterals && /^(?:\\r)?\\n$/.test(joint.text) && this.count % 4 === 0;
    const rest = literal || (isBreakInLiteral && lineIn(text, joint.text.length, this.count));
    if (rest && (literal || (!!rest.digits && !isWordy(rest.digits)))) return rest;
    if (!wrapping) return undefined;
    if (wrapping.width === Infinity) {
      const isArrayOfLines = joint.kind === 'list' && (joint.breaks > 0 || !wrapping.isEnclosed);
      return joint.kind === 'break' || isArrayOfLines || !wrapping.isEnclosed
        ? nextLoose(text, joint, wrapping, this)
        : undefined;
    }
    const isAfterShortLine =
      this.lineCount > 1 && padded(this.last).length < wrapping.width - Number(this.isDamaged);
    return isAfterShortLine ? undefined : nextLine(text, 0, joint, wrapping, this);
  }

  /** Crosses the even middle of a long value with one regular expression. */
  #skipFullLines(text: string, { digits, end }: Line, joint: Joint): number {
    if (digits.length < 16 || this.lineCount < 16) return end;
    const line = `${patternFor(joint.text)}[\\w+/-]{${digits.length}}`;
    if (line !== this.#fullLines?.line)
      this.#fullLines = { line, pattern: new RegExp(`(?:${line}(?=${line}))*`, 'y') };
    const stop = skip(this.#fullLines.pattern, text.slice(0, AHEAD / 2), end);
    const lines = (stop - end) / (joint.text.length + digits.length);
    this.count += lines * digits.length;
    this.lineCount += lines;
    return stop;
  }
}

/**
 * Reads a value to its end. `first` is its first line, in the text ahead of `at`. Without `wrapping`, only
 * literals that an operator joins go on.
 */
export function* followRun(
  tape: Tape,
  at: number,
  first: Line,
  lead: Lead,
  wrapping?: Wrapping,
): Scanning<Run> {
  const follower = new Follower(first, lead, wrapping);
  let end = at + first.end;
  for (;;) {
    let text = tape.sees(end) ? tape.ahead(end) : yield* tape.look(end);
    if (isCut(follower.last) && !follower.isFullyPadded) {
      const rest = lineIn(text, 0, follower.count);
      const { digits } = follower.last;
      follower.add(rest);
      if (!isCut(rest)) follower.last = { ...rest, digits: digits + rest.digits };
      end += rest.end;
      tape.release(end);
      continue;
    }
    if (!follower.isOpen) break;
    if (wrapping && tape.isIdle) text = yield* tape.lookFor(end, /\S/);
    // Only the closing quote or bracket ends an enclosed value, however long a gap in it is.
    const length = (wrapping?.isEnclosed && skip(LONG_GAP, text, 0)) || follower.step(text);
    if (length === 0) break;
    end += length;
    tape.release(end);
  }
  return follower.toRun(end);
}
