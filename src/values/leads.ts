import { matchAt } from '../text/byte-string.js';

// A lead is what starts each line of a wrapped value: a comment's marks, a diff's sign, or a log's time stamp.

export interface Lead {
  /** The marks of a comment, a quoted mail or a table, without the blanks between them. */
  readonly marks: string;
  /** A diff's `+` or `-`, or a comment's `//`, which touches the digits. */
  readonly sign?: string;
  /** A log's stamp, with each number in it as `0`. */
  readonly stamp?: string;
}

export const NO_LEAD: Lead = { marks: '' };

/** A space or a tab, however it is escaped. */
export const BLANK = String.raw`[ \t]|\\{1,2}t|&#(?:x0*9|0*9);|%09|\xc2\xa0|&nbsp;`;
/** A table's border: `|` or `│`. */
export const BAR = String.raw`\||\xe2\x94\x82`;
/** A comment or quotation mark. Those that could also be digits or syntax count only before whitespace. */
const MARK = String.raw`[>#*;]|${BAR}|(?:/{2,3}|--|[%+!']|::|REM)(?=[ \t\r\n])`;
export const MARKS = `(?:${BLANK}|${MARK}){0,256}`;

// The parts of a stamp: Docker Compose's `web-1 | `, a time, `host app[42]: ` or `[main] `, and a level.
const SERVICE = String.raw`[A-Za-z][\w.-]{0,63} {1,32}\| `;
const TIME = String.raw`\[?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:\d\d:\d\d[\d.,:+Z-]{0,24}\]? {1,8}`;
const SOURCE = String.raw`[\w.-]{1,64} [\w./-]{1,64}\[\d{1,8}\]: |\[[\w.: -]{1,64}\] {1,8}`;
const LEVEL = '(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR):? {1,8}';

/** What a logger puts before each line, or `cat -n`. */
const STAMP = new RegExp(String.raw`(?:${SERVICE}|${TIME}|${SOURCE}|${LEVEL}){0,6}(?: {0,8}\d{1,8}\t)?`, 'y');

const LEAD = new RegExp(MARKS, 'y');
const BLANKS = new RegExp(BLANK, 'g');

export function withoutBlanks(marks: string): string {
  return marks.replace(BLANKS, '');
}

/** The stamp at `at`, or nothing. */
export function stampAt(text: string, at: number): string {
  return matchAt(STAMP, text, at)?.[0] ?? '';
}

/** A stamp with its numbers blanked out, so that the stamps of two lines can be compared. */
export function shapeOf(stamp: string): string {
  return stamp.replace(/ *\d+/g, '0');
}

/** A line's start is looked for only this far back. Marks that are further away say nothing about a value. */
const FARTHEST_COLUMN = 512;

/** How many characters of its last line `before` has. */
export function columnAfter(before: string): number {
  const near = before.slice(-FARTHEST_COLUMN);
  const line = near.includes('\n') ? near.slice(near.lastIndexOf('\n') + 1) : near;
  return line.length - 1 - (line.includes('\r') ? line.lastIndexOf('\r') : -1);
}

/** Where the line that `before` ends in starts, after a break that may be escaped. */
export function lineStartIn(before: string): number {
  const start = before.length - columnAfter(before);
  return before.includes('\\n', start) ? before.lastIndexOf('\\n') + 2 : start;
}

/** How long the stamp or the marks at `at` are. */
export function leadLengthAt(text: string, at: number): number {
  return stampAt(text, at).length || (matchAt(LEAD, text, at)?.[0].length ?? 0);
}

/** The lead of the line on which `before` ends. */
export function leadOf(before: string): Lead {
  const start = lineStartIn(before);
  const stamp = stampAt(before, start);
  const marks = withoutBlanks(matchAt(LEAD, before, start)?.[0] ?? '');
  return stamp && start + stamp.length === before.length ? { marks, stamp: shapeOf(stamp) } : { marks };
}
