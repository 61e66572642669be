import type { Gap } from './gaps.js';
import { has, type Run, runAt } from './lexer.js';
import { pieceOf } from './pieces.js';
import { MARGIN, PRICES, USUAL_WIDTHS } from './prices.js';
import { NARROWEST_LINE, type Reading } from './reading.js';

// The gaps that a reading need not try to cross, since it could not win afterwards.

/** One of the two sides of a stray character or a space has at least so many digits. */
const SHORTEST_PIECE = 8;

const SPACES: readonly Gap['kind'][] = ['space', 'blank', 'plus'];

/** A short word after a value of one run that could end there, with no more data after the word. */
function isWordAfterValue(text: string, reading: Reading, run: Run): boolean {
  const { count, isWrapped, hasLostPlus, isLoose, isEnclosed } = reading;
  if (count < NARROWEST_LINE || count % 4 > 0 || isWrapped || hasLostPlus || isLoose || isEnclosed)
    return false;
  return (
    has(/(?:[a-z]{2,15}|\d{3})(?![\w+/=-])(?!\s+[\w+/-]*(?:=[\s=]|[\w+/-]{12}))/y, text, run.start) &&
    pieceOf(run).price > 0
  );
}

function isHopelessSpace(reading: Reading, { digits, signs }: Run): boolean {
  const { count, lineLength, shape } = reading;
  const length = lineLength + digits.length;
  const completesLine = reading.isWrapped ? length === reading.width : USUAL_WIDTHS.includes(length);
  if (completesLine || (reading.isWrapped && count % 4 > 0 && (count + digits.length) % 4 === 0))
    return false;
  if (!reading.isLoose && !reading.isEnclosed && reading.textSaving === 0)
    return count < NARROWEST_LINE || (digits.length < SHORTEST_PIECE && signs === 0);
  return !shape.includes('\n') && Math.max(lineLength, digits.length + signs) < NARROWEST_LINE;
}

/** Numbers and names with dots; or a delimiter and a word after a whole value, as in a row. */
function isHopelessStray(
  { count, isDamaged, lineLength }: Reading,
  { digits, signs }: Run,
  price: number,
): boolean {
  if (price <= PRICES.stray || digits.length >= SHORTEST_PIECE) return false;
  if ((isDamaged ? lineLength : count) < SHORTEST_PIECE) return true;
  return count % 4 === 0 && signs === 0 && digits.length < 3;
}

/** Not so a letter or two and a long run, which is what a lost `+` leaves. */
const MORE_WORDS = /[=:]\w| \/|(?<=\w{4}) \w| (?![\w+/]{8})\w/y;

/** A plain word on the next line, as most values in a log meet. */
function isHopelessLine(text: string, reading: Reading, run: Run, price: number): boolean {
  // A time stamp starts the next entry of a log.
  if (price >= PRICES.assigned || has(/[\dT-]{2,13}:\d\d/y, text, run.start)) return true;
  const { length } = run.digits;
  if (length === reading.width || length === reading.lineLength) return false;
  const own = pieceOf(run).price;
  const mayHaveSpaces = reading.hasLostPlus || reading.isLoose || reading.isEnclosed;
  const isAmongWords = own > 0 && !mayHaveSpaces && has(MORE_WORDS, text, run.start + length);
  return isAmongWords || price + own > PRICES.badEnd + MARGIN;
}

/** Whether crossing a gap could not pay, whatever follows. Leaving those out saves most of a search's time. */
export function isHopeless(
  text: string,
  reading: Reading,
  { kind, to, price, breaks, isExplicit }: Gap,
): boolean {
  const run = runAt(text, to);
  if (SPACES.includes(kind) && isWordAfterValue(text, reading, run)) return true;
  if (kind === 'space') return isHopelessSpace(reading, run);
  if (kind === 'line') return reading.count % 4 === 0 && isHopelessLine(text, reading, run, price);
  // Dots end a line of prose more often than they shorten a value.
  if (kind === 'stray' && breaks > 0) return reading.count < 2 * NARROWEST_LINE;
  if (reading.isLoose || isExplicit) return false;
  if (kind === 'stray') return isHopelessStray(reading, run, price);
  // Words of prose. The short groups of a value have one length, but for the last.
  const { length } = run.digits;
  const isGroup = length === reading.lineLength || (reading.isWrapped && length < reading.lineLength);
  return kind === 'blank' && !isGroup && Math.max(reading.lineLength, length) < SHORTEST_PIECE;
}
