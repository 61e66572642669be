import { jointsAt, matchLead } from './gaps.js';
import { LONGEST_LEAD, type View } from './lexer.js';
import { isLongText } from './lines.js';
import type { Piece } from './pieces.js';
import { PRICES } from './prices.js';
import { NARROWEST_LINE, type Reading } from './reading.js';

/** From here on a value is longer than any key. */
const LONG_VALUE = 96;
/** A series of equal lengths that goes on longer is no surer to go on. */
const LONGEST_SERIES = 8;

/** What it costs for `next` to follow the reading's last value in a list or a column; `Infinity` if it does not. */
export function priceOfSibling(
  reading: Reading,
  view: View,
  { start, digits }: Piece,
  next: Reading,
): number {
  // A few digits are a word or a value's last line, and no value of a list.
  if (reading.end < view.base || digits.length < NARROWEST_LINE) return Infinity;
  const { text } = view;
  const between = text.slice(view.indexOf(reading.end), start);
  const isDelimited = /^[^\s"'`] ?$/.test(between);
  if (reading.isLoose && !(isDelimited && reading.isWholeText)) return Infinity;
  const isInList = /^[\s"'`]*[^\w+/\s=-]?[\s"'`]*$/.test(between) && between.length < LONGEST_LEAD;
  const isBelow = (): boolean =>
    /^[^\r\n]*(?:\r*\n|\r){1,2}[^\r\n]*$/.test(between) &&
    matchLead(reading.lead, text, start - next.lead.length).wholeEnd === start;
  if (!isInList && !isBelow()) return Infinity;
  if (/^[\\"'`]/.test(between) && jointsAt(text, view.indexOf(reading.end), '')[0]?.isExplicit)
    return Infinity;
  next.isSibling = true;
  // A wrapped value says little about the lines after it, and a column of named values nothing about unnamed lines.
  const isNewList = reading.lead.endsWith('=') && !next.lead.includes('=');
  next.siblings = reading.isWrapped ? 0 : isNewList ? 1 : reading.siblings + 1;
  const isSame = digits.length === reading.count && !reading.isWrapped;
  next.series = isSame ? reading.series + 1 : 0;
  const isUnlike = isLongText(reading, reading.count) && !digits.startsWith(reading.sample.slice(0, 2));
  const price = isSame
    ? PRICES.sameLength + (isUnlike ? PRICES.unlikeRecord : 0)
    : PRICES.brokenSeries * Math.log2(1 + Math.min(reading.series, LONGEST_SERIES - 1));
  if (next.siblings > 1) return price + (isSame && reading.series > 0 ? 0 : PRICES.laterSibling);
  if (isDelimited) return price + PRICES.delimitedSibling;
  return (
    price +
    PRICES.sibling +
    (isSame && (reading.count >= LONG_VALUE || isLongText(reading, reading.count)) ? PRICES.longSibling : 0)
  );
}
