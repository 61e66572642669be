import type { Coder, Sink } from '../core/coder.js';
import { byteString, bytesOf, matchAt } from '../text/byte-string.js';
import { BAR, BLANK, type Lead, MARKS, shapeOf, stampAt, withoutBlanks } from './leads.js';

// A joint is what stands between two lines or string literals of one value. This file finds joints and removes them.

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
  /** It ends in a log's stamp. */
  readonly isStamped?: boolean;
}

/** A line break: as itself, or escaped as in a string, XML, a URL or HTML. */
export const BREAK = String.raw`\r\n|\n|\r|\\{1,4}[rn]|&(?:amp;)?#(?:[xX]0*[AaDd]|0*1[03]);|%(?:25)?0[AaDd]|<br ?/?>`;
/** The escaped forms that count as one line each. An escaped CR is left out, so that a CRLF counts once. */
const LINE_FEED = /\\n|#(?:[xX]0*[Aa]|0*10);|0[Aa]|<br/g;

/** psql ends each continued line of a cell with `+` or `↵`, and may print the row's other cells after it. */
const CELL_GOES_ON = String.raw`(?:\+|\xe2\x86\xb5)(?=[ \t]{0,256}(?:[\r\n]|${BAR}))`;
const LATER_CELLS = String.raw`(?<=[+\xb5])(?:${BAR})[^\r\n]{0,512}(?=[\r\n])|[ \t]{0,256}(?:${BAR})`;

/** Trailing blanks or a continuation mark, the line breaks (group 1), and the next line's marks (group 2). */
const LINE_JOINT = new RegExp(
  String.raw`(?:${BLANK}){0,256}(?:\\(?=[\r\n])|${CELL_GOES_ON})?(?:${LATER_CELLS})?((?:${BREAK}){1,8})(${MARKS})`,
  'y',
);

/** What joins two literals in code: operators and whitespace, `name +=`, or a call of `append`. */
const GLUE = String.raw`(?:[\s+.,&_|]|\\[nrt]?|(?:\x60|//)(?=[\r\n])){1,256}?|;?\s{1,256}[$\w.]{1,40} ?[+.]= ?|\);?\s{0,256}\w{0,40}\.[aA]ppend\(`;
/** Its groups are: breaks before the closing quote, that quote, the glue, the opening quote, and blanks after it. */
const LITERAL_JOINT = new RegExp(
  String.raw`((?:${BREAK}){0,4})(\\?["'\x60])(${GLUE})(?:[bBrRuL@]|u8)?(\2|(?<=\+[\s\x60/]{0,256})["'])((?:${BREAK}|[ \t]){0,256})`,
  'y',
);

function breaksIn(text: string): number {
  if (text === '\n' || text === '\r\n') return 1;
  const written = text.match(/\r*\n|\r/g)?.length ?? 0;
  return Math.max(written, text.match(LINE_FEED)?.length ?? 0, text ? 1 : 0);
}

function lineJointAt(text: string, at: number, { marks, sign = '', stamp }: Lead): Joint | undefined {
  const found = matchAt(LINE_JOINT, text, at);
  if (!found) return undefined;
  const lineStart = at + found[0].length - found[2].length;
  const ownStamp = stamp && stampAt(text, lineStart);
  if (ownStamp && shapeOf(ownStamp) === stamp)
    return {
      text: text.slice(at, lineStart) + ownStamp,
      kind: 'break',
      breaks: breaksIn(found[1]),
      isStamped: true,
    };
  const own = withoutBlanks(found[2]);
  // A table's bars and a block comment's stars need not start the first line.
  if (own !== marks && !/^[|*\xe2\x94\x82]*$/.test(own)) return undefined;
  if (!text.startsWith(sign, at + found[0].length)) return undefined;
  return { text: found[0] + sign, kind: 'break', breaks: breaksIn(found[1]) };
}

export function jointAt(text: string, at: number, lead: Lead): Joint | undefined {
  const literal = matchAt(LITERAL_JOINT, text, at);
  if (!literal) return lineJointAt(text, at, lead);
  const [whole, closing, , glue, , opening] = literal;
  const kind = glue.includes(',') ? 'list' : /[+.&]|\|\|/.test(glue) ? 'sum' : 'side';
  if (kind === 'side' && /[_|]/.test(glue)) return undefined;
  return { text: whole, kind, breaks: breaksIn(closing + opening.replace(/[ \t]/g, '')) };
}

/** Whether a joint is only whitespace, escaped or not, which the decoder skips without help. */
export function isBlank({ text, kind, isStamped }: Joint): boolean {
  return kind === 'break' && !isStamped && !/[':>*|+\-/!<\xe2]|REM|(?<!&|&amp;)#|(?:^|[\s;]);|%\s/.test(text);
}

/** The source of a regular expression that matches just this text. */
export function patternFor(literal: string): string {
  return literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A global pattern for these joints. The longest is tried first, because one may be the start of another. */
export function anyJointOf(joints: readonly string[]): RegExp {
  const longestFirst = joints.toSorted((a, b) => b.length - a.length);
  return new RegExp(longestFirst.map(patternFor).join('|'), 'g');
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
    this.#pattern = anyJointOf(joints);
    this.#longest = Math.max(...joints.map(({ length }) => length));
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
