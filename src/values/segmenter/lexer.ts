import { NOT_BASE64, VALUES } from '../../codecs/base64/alphabet.js';
import { matchAt, nextIndex, skip } from '../../text/byte-string.js';
import { escapeAt, hasNoWidth } from '../escapes.js';

// Cuts text into runs of digits and the gaps between them. It can start at any offset, so it needs to see only the
// text around the stops that the kernel finds.

export function isDigit(code: number): boolean {
  return VALUES[code] < NOT_BASE64;
}

/** Stands for syntax that has digits in it, such as a closing tag. It ends a value, and is never a stray. */
export const SYNTAX = '\x01';

/** Stands for an escaped character beyond ASCII. */
const FOREIGN = '\x02';

/** Rails signs a cookie with `--` and a hex digest. */
export const RAILS_SIGNATURE = /--(?:[\da-f]{40}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128})(?![\w+/=-])/y;

/** What is written with digits but is never data, and the character that stands for it. */
const MARKS: readonly (readonly [RegExp, string])[] = [
  // A system log writes a line break as its octal code.
  [/<w?br ?\/?>(?:\r?\n)?|(?:#015)?#012/y, '\n'],
  [/\\{1,3}"|&quot;/y, '"'],
  [/\\'|&apos;/y, "'"],
  [/&(?:amp;)?lt;(?!\/)/y, '<'],
  [/&(?:amp;)?gt;/y, '>'],
  [/&amp;/y, '&'],
  [/\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|[bf])|%(?:25)?[89A-F][\dA-F]/y, FOREIGN],
  [
    new RegExp(
      String.raw`(?:<|&(?:amp;)?lt;)(?:/[A-Za-z][\w:.-]{0,80}(?:>|&(?:amp;)?gt;)|!--)|-->|(?<![\w+/-])/\*|\*/(?![\w+/-])|\$\{\w{1,80}:-|----[- ](?:BEGIN|END)(?=[ %+])|${RAILS_SIGNATURE.source}`,
      'y',
    ),
    SYNTAX,
  ],
];

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
const MARK_START = /[%\\&<\x1b\xc2\xe2\xef]|-(?=-(?:>|--|[\da-f]{40}))|\/\*|\*\/|\$\{|#01[25]/g;

/** How long the escape or mark at `at` is, and what stands for it. Colour codes and invisible characters have no width. */
function markAt(written: string, at: number): readonly [length: number, plain: string] | undefined {
  const found = escapeAt(written, at);
  if (found) {
    // A backslash before a line break stays, since it shows that the line goes on.
    const isContinuation = found.byte <= 0x0d && written.charCodeAt(at + found.length - 1) === found.byte;
    return isContinuation
      ? undefined
      : [found.length, hasNoWidth(found) ? '' : String.fromCharCode(found.byte)];
  }
  for (const [pattern, plain] of MARKS) {
    const end = skip(pattern, written, at);
    if (end > at) return [end - at, plain];
  }
  return undefined;
}

/** A stretch of text with its escapes undone, so that the rest of the segmenter sees each character in one form. */
export class View {
  readonly text: string;
  /** For each escape: its index in `text`, the index after it, and where it starts and ends in `written`. */
  readonly #escapes: (readonly [number, number, number, number])[] = [];

  constructor(
    readonly written: string,
    /** The offset of `written` in the input. */
    readonly base = 0,
    /** More text follows, out of sight. */
    readonly isCut = false,
  ) {
    let text = '';
    let done = 0;
    for (let at = nextIndex(MARK_START, written, 0); at < written.length; ) {
      const mark = markAt(written, at);
      if (mark) {
        text += written.slice(done, at);
        done = at + mark[0];
        this.#escapes.push([text.length, text.length + mark[1].length, at, done]);
        text += mark[1];
      }
      at = nextIndex(MARK_START, written, Math.max(done, at + 1));
    }
    this.text = text + written.slice(done);
  }

  /** The last escape whose `field` is at most `most`. */
  #last(field: 0 | 1 | 2, most: number): readonly number[] {
    const escapes = this.#escapes;
    let [low, high] = [-1, escapes.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (escapes[middle][field] <= most) low = middle;
      else high = middle - 1;
    }
    return low < 0 ? [0, 0, 0, 0] : escapes[low];
  }

  /** The offset in the input at which the character at `index` starts. */
  startOf(index: number): number {
    const last = this.#last(1, index);
    return this.base + last[3] + index - last[1];
  }

  /** The offset at which the character before `index` ends. */
  endOf(index: number): number {
    const last = this.#last(0, index - 1);
    return this.base + last[3] + index - last[1];
  }

  indexOf(offset: number): number {
    const at = offset - this.base;
    const last = this.#last(2, at);
    return at < last[3] ? last[0] : last[1] + at - last[3];
  }

  /** Some characters as the input has them. */
  writtenBetween(start: number, end: number): string {
    return this.written.slice(start - this.base, end - this.base);
  }
}

/** Digits with nothing between them, and the `=` signs after them. */
export interface Run {
  readonly start: number;
  readonly digits: string;
  /** How many `=` follow. Whether they are padding depends on the digits before this run too. */
  readonly signs: number;
}

const DIGITS = /[\w+/-]*/y;
const SIGNS = /={0,3}/y;

export function runAt(text: string, start: number): Run {
  const end = skip(DIGITS, text, start);
  return { start, digits: text.slice(start, end), signs: skip(SIGNS, text, end) - end };
}

export function nextRun(text: string, from: number): number {
  let at = from;
  while (at < text.length && !isDigit(text.charCodeAt(at))) at++;
  return at;
}

/** Where the run that holds `index` starts, back to `floor` at most. */
export function runStart(text: string, index: number, floor: number): number {
  let start = index;
  while (start > floor && isDigit(text.charCodeAt(start - 1))) start--;
  return start;
}

/** How many of a run's `=` are padding, if the value has `count` digits with it. */
export function paddingOf(text: string, { start, digits, signs }: Run, count: number): number {
  const wanted = [0, 0, 2, 1][count % 4];
  // Quoted-printable ends a line that goes on with "=".
  if (signs === 1 && wanted !== 1 && digits && has(/=\r?\n[\w+/]/y, text, start + digits.length)) return 0;
  // With data after it, "=" is padding only as far as the length asks for it.
  if (!isDigit(text.charCodeAt(start + digits.length + signs))) return signs;
  return signs >= wanted ? wanted : 0;
}

/** A line's start is looked for only this far back. What is further away says nothing about a value. */
export const LONGEST_LEAD = 256;

/** What stands before `index` on its line. */
export function leadAt(text: string, index: number): string {
  let start = index;
  for (const floor = Math.max(0, index - LONGEST_LEAD); start > floor; start--) {
    const code = text.charCodeAt(start - 1);
    if (code === 0x0a || code === 0x0d) break;
  }
  return text.slice(start, index);
}

/** Whether `pattern`, which is sticky, matches at `index`. */
export function has(pattern: RegExp, text: string, index: number): boolean {
  return matchAt(pattern, text, index) !== null;
}
