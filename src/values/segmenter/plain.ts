import { matchAt } from '../../text/byte-string.js';
import type { Tape } from '../../text/tape.js';
import { givesText, hasTrailingBits, SAMPLE_LENGTH } from '../digits.js';
import { BETWEEN_LITERALS, ELISION, gapsAt } from './gaps.js';
import { isHopeless } from './hopeless.js';
import { has, LONGEST_LEAD, leadAt, nextRun, runAt, runStart, View } from './lexer.js';
import { KNOWN_PREFIX, pieceOf } from './pieces.js';
import { PRICES } from './prices.js';
import { NARROWEST_LINE, Reading } from './reading.js';

// Where a search has to begin, and the values that need none: those of one run, with no piece before or after that
// could belong to them. Most values in a log, a table or a lock file are so.

/** Literals come first, since their operator `+` would pass for a digit before a line break. */
const GAP_BEHIND = new RegExp(
  String.raw`(?<=[\w+/-](${BETWEEN_LITERALS.replace('\\2', '["\']')}| {1,3}|${ELISION.source}|[^\w+/\s-]|[\xc0-\xff][\x80-\xbf]{1,3}|\\? {0,3}\r?\n[^\w+/\r\n-]{0,80}))`,
  'y',
);

const DAMAGE = /^[~^!*\xc0-\xe1\xe3-\xff]/;

/** The scanner does not stop at short or plain pieces, so they are looked for before the one that it stops at. */
export function earliestPiece(text: string, anchor: number, floor: number): number {
  const { digits, signs } = runAt(text, anchor);
  // A word cannot pay for its joint, unless the digits after it need it to end as Base64 does.
  const dearest =
    digits.length >= NARROWEST_LINE && (digits.length + signs) % 4 === 0 ? PRICES.word : PRICES.start;
  for (let from = anchor; ; ) {
    const gap = matchAt(GAP_BEHIND, text, from)?.[1] ?? '';
    const end = from - gap.length;
    const start = runStart(text, end, Math.max(0, floor - 1));
    if (
      end === from ||
      start < floor ||
      pieceOf(runAt(text, start)).price > (DAMAGE.test(gap) ? PRICES.start : dearest)
    )
      return from;
    from = start;
  }
}

/** Digits that end in padding, or at something that is no escape. */
const PLAIN_VALUE = /([\w+/-]{16,1024})(?:={1,2}(?![\w+/=%\\&-])|(?=[\s"'`,;:|)\]}]|<\/|$))/y;

/** An escape could hide an earlier piece from `earliestPiece`. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
const AFTER_ESCAPE = /(?<=(?:[%\\&#\x1b\x80-\xff][^\n]{0,8}|<w?br ?\/?>)\s{0,80})/y;

/** A name and `=`; or a number or a very short word, and a delimiter. */
const AFTER_FIELD = /(?<=[a-z_]{3}=|(?<![\w+/-])(?:\d{1,20}|[\w+/-]{1,2})[,:;|])/y;

/** A mark at the start of a line, or a word of a path at either end. */
const MAY_BE_CUT = /(?<![^\r\n])[+/-]|(?=\/[a-z]{2}|[\w+/-]+\/[a-z]{3,16}(?![\w+/=-]))/y;

/** The next entry of a log, after a value that a name is given. */
const BEFORE_TIME = /(?<==[\w+/-]+)\r?\n[\dT-]{2,13}:\d\d/y;

/** Shorter or plainer binary data with no padding counts only beside its siblings, which the search finds. */
const SHORTEST_ALONE = 32;

export function plainValueAt(
  { text, base, isIdle }: Tape,
  at: number,
  floor: number,
  last: Reading,
): Reading | undefined {
  const start = at - base;
  const [plain, digits] = matchAt(PLAIN_VALUE, text, start) ?? [];
  if (!plain || plain.length % 4 > 0 || hasTrailingBits(digits.length, digits.slice(-1))) return undefined;
  const isFirst =
    has(AFTER_FIELD, text, start) ||
    earliestPiece(text, start, Math.max(floor - base, start - LONGEST_LEAD)) === start;
  if (!isFirst || has(AFTER_ESCAPE, text, start)) return undefined;
  const startsAsPath = /[/_-]/.test(digits) && pieceOf(runAt(digits.slice(0, NARROWEST_LINE), 0)).price > 0;
  if (startsAsPath || has(MAY_BE_CUT, text, start) || has(KNOWN_PREFIX, text, start)) return undefined;
  const isOdd = (): boolean =>
    digits.length >= SHORTEST_ALONE && pieceOf(runAt(digits, 0)).price === PRICES.mostForRun;
  if (plain === digits && !givesText(digits) && !isOdd()) return undefined;
  const value = new Reading(last.isLoose);
  value.start = at;
  value.end = at + plain.length;
  value.sample = digits.slice(0, SAMPLE_LENGTH);
  value.count = digits.length;
  value.padding = plain.length - digits.length;
  value.lineLength = plain.length;
  value.tail = digits.slice(-4 - (digits.length % 4));
  value.lead = leadAt(text, start);
  const isBelow = last.end >= base && !last.isWrapped && at - last.end < 2 * LONGEST_LEAD;
  value.siblings = isBelow ? last.siblings + 1 : 0;
  value.series = isBelow && last.count === value.count ? last.series + 1 : 0;
  const end = start + plain.length;
  if (value.padding > 0 || text.startsWith('</', end) || has(BEFORE_TIME, text, end)) return value;
  const after = new View(text.slice(end, end + 2 * LONGEST_LEAD)).text;
  // A deep indent may hide the next line of a block, and a live input may not have sent it yet.
  const next = nextRun(after, 0);
  if (next > LONGEST_LEAD || (isIdle && next === after.length && !/\w/.test(value.lead))) return undefined;
  const gaps = gapsAt(after, 0, new View(value.lead).text);
  return gaps.every((gap) => isHopeless(after, value, gap)) ? value : undefined;
}
