import type { Coder, Sink } from '../core/coder.js';
import { byteString, bytesOf, matchAt } from '../text/byte-string.js';

/** What stands between two lines of one value. */
export interface Joint {
  readonly text: string;
  readonly kind: /** A line break, with any marks and indent around it. */
    | 'break'
    /** The end of a literal, an operator that joins, and the start of the next. */
    | 'sum'
    /** The same with no operator, which joins in C and Python and does not in a shell. */
    | 'side'
    /** The same with a comma. */
    | 'list';
  /** How many lines it ends, escaped or not. Between literals, only those inside the quotes count. */
  readonly breaks: number;
}

/** The marks that start each line of a value: those of a comment, a quoted mail or a diff. */
export interface Lead {
  readonly marks: string;
  /** A diff's `+` or `-`, which touches the digits. */
  readonly sign?: string;
}

export const BREAK = String.raw`\r\n|\n|\r|\\{1,4}[rn]|&(?:amp;)?#(?:[xX]0*[AaDd]|0*1[03]);|%(?:25)?0[AaDd]|<br ?/?>`;
const LINE_FEED = /\\n|#(?:[xX]0*[Aa]|0*10);|0[Aa]|<br/g;
const BLANK = String.raw`[ \t]|\\{1,2}t|&#(?:x0*9|0*9);|%09|\xc2\xa0|&nbsp;`;
const BAR = String.raw`\||\xe2\x94\x82`;
const MARK = String.raw`[>#*;]|${BAR}|(?:/{2,3}|--|[%+!]|REM)(?=[ \t\r\n])`;
const PREFIX = `(?:${BLANK}|${MARK}){0,256}`;

const LINE_JOINT = new RegExp(
  String.raw`(?:${BLANK}){0,256}(?:\\(?=[\r\n])|\+(?=[ \t]{0,256}(?:[\r\n]|${BAR})))?(?:[ \t]{0,256}(?:${BAR}))?((?:${BREAK}){1,8})(${PREFIX})`,
  'y',
);

const GLUE = String.raw`(?:[\s+.,&_|]|\\[nrt]?){1,256}?|;?\s{1,256}[$\w.]{1,40} ?[+.]= ?|\);?\s{0,256}\w{0,40}\.[aA]ppend\(`;
const LITERAL_JOINT = new RegExp(
  String.raw`((?:${BREAK}){0,4})(\\?["'\x60])(${GLUE})(?:[bBrRuL@]|u8)?\2((?:${BREAK}|[ \t]){0,256})`,
  'y',
);

const LEAD = new RegExp(PREFIX, 'y');
const BLANKS = new RegExp(BLANK, 'g');

function breaksIn(text: string): number {
  if (text === '\n' || text === '\r\n') return 1;
  const written = text.match(/\r*\n|\r/g)?.length ?? 0;
  return Math.max(written, text.match(LINE_FEED)?.length ?? 0, text ? 1 : 0);
}

/** How many characters of its last line `before` has. */
export function columnAfter(before: string): number {
  const line = before.slice(before.lastIndexOf('\n') + 1);
  return line.length - 1 - (line.includes('\r') ? line.lastIndexOf('\r') : -1);
}

/** Where the line that `before` ends in starts, after a break that may be escaped. */
export function lineStartIn(before: string): number {
  const start = before.length - columnAfter(before);
  return before.includes('\\n', start) ? before.lastIndexOf('\\n') + 2 : start;
}

export function leadOf(before: string): Lead {
  return { marks: matchAt(LEAD, before, lineStartIn(before))?.[0].replace(BLANKS, '') ?? '' };
}

function lineJointAt(text: string, at: number, { marks, sign = '' }: Lead): Joint | undefined {
  const found = matchAt(LINE_JOINT, text, at);
  if (!found) return undefined;
  const own = found[2].replace(BLANKS, '');
  // A table's bars and a block comment's stars need not start the first line.
  if (own !== marks && !/^[|*\xe2\x94\x82]*$/.test(own)) return undefined;
  if (!text.startsWith(sign, at + found[0].length)) return undefined;
  return { text: found[0] + sign, kind: 'break', breaks: breaksIn(found[1]) };
}

export function jointAt(text: string, at: number, lead: Lead): Joint | undefined {
  const literal = matchAt(LITERAL_JOINT, text, at);
  if (!literal) return lineJointAt(text, at, lead);
  const [whole, closing, , glue, opening] = literal;
  const kind = glue.includes(',') ? 'list' : /[+.&]|\|\|/.test(glue) ? 'sum' : 'side';
  if (kind === 'side' && /[_|]/.test(glue)) return undefined;
  return { text: whole, kind, breaks: breaksIn(closing + opening.replace(/[ \t]/g, '')) };
}

/** Whether the decoder skips it by itself, as it does whitespace and its escapes. */
export function isBlank({ text, kind }: Joint): boolean {
  return kind === 'break' && !/[>*|+\-/!<\xe2]|REM|(?<!&|&amp;)#|(?:^|[\s;]);|%\s/.test(text);
}

export function patternFor(literal: string): string {
  return literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Whitespace of the same length, so that offsets hold, with a line break so that the wrapping still shows. */
function blankFor(joint: string): string {
  const blank = joint.replace(/[^\r\n]/g, '\t');
  return /[\r\n]/.test(blank) ? blank : `\n${blank.slice(1)}`;
}

/** Turns a value's joints into whitespace. */
export class JointRemover implements Coder {
  readonly #pattern: RegExp;
  readonly #longest: number;
  /** The end of the last chunk, in which a joint may start. */
  #held = '';

  constructor(joints: readonly string[]) {
    const longestFirst = joints.toSorted((a, b) => b.length - a.length);
    this.#pattern = new RegExp(longestFirst.map(patternFor).join('|'), 'g');
    this.#longest = longestFirst[0].length;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const text = this.#held + byteString(chunk);
    const sure = text.length - this.#longest;
    let end = Math.max(0, sure);
    const blanked = text.replace(this.#pattern, (joint, at: number) => {
      if (at >= sure) return joint;
      end = Math.max(end, at + joint.length);
      return blankFor(joint);
    });
    this.#held = text.slice(end);
    emit(bytesOf(blanked.slice(0, end)));
  }

  finish(emit: Sink): void {
    emit(bytesOf(this.#held.replace(this.#pattern, blankFor)));
  }
}
