import { PRICES, USUAL_WIDTHS } from './prices.js';
import { NARROWEST_LINE, type Reading } from './reading.js';

// What the lengths of a value's lines cost.

const NARROWEST_WRAP = 60;
/** Where the `base64` command wraps. */
const COMMAND_WIDTH = 76;
/** People who choose a width want it to fit a screen. */
const WIDEST_ROUND = 128;
/** Folded lines end near this column, label and indent included. */
const MARGINS = [72, 80];
/** Short texts of one length, such as ids, come in lists. Those of this many digits seldom do. */
const LONG_TEXT = 40;

/** A text of up to so many digits is a whole password or id more often than a first line. */
const SHORT_TEXT = 24;

export function isLongText(reading: Reading, count: number): boolean {
  return reading.textSaving < 0 && count >= LONG_TEXT;
}

/** With `mayBeKeys`, the lines could as well be a list of keys. */
function priceOfWidth(width: number, margin: number, mayBeKeys = true): number {
  if (USUAL_WIDTHS.includes(width) || (margin > width && margin >= MARGINS[0] && margin <= MARGINS[1]))
    return PRICES.usualWidth;
  const isRound = width <= WIDEST_ROUND && (width % 8 === 0 || width % 10 === 0);
  const price = isRound ? PRICES.roundWidth : PRICES.otherWidth;
  return price + (mayBeKeys && Math.max(width, margin) < NARROWEST_WRAP ? PRICES.narrowWidth : 0);
}

/** For a width that only one line shows. A program's output reaches a log line by line, so it is likelier there. */
function priceOfUnconfirmed({ areEntries, shape, width, hasUsualWidth }: Reading): number {
  const isInLog = areEntries && shape !== 'list';
  if (isInLog && width === COMMAND_WIDTH) return 0;
  return PRICES.unconfirmedWidth + (isInLog && width > COMMAND_WIDTH && !hasUsualWidth ? PRICES.wideDump : 0);
}

/** Prices a line's length, once that is known. */
export function endLine(reading: Reading, isLast: boolean): void {
  const { lineLength: length, width, lead } = reading;
  if (reading.lineCount === 1) {
    [reading.width, reading.margin] = [length, lead.length + length];
    return;
  }
  const margin = lead.length + length;
  const mayBeList = !isLast || length >= NARROWEST_LINE || width < NARROWEST_LINE;
  const mayBeKeys =
    (mayBeList && !isLongText(reading, width)) || (width <= SHORT_TEXT && reading.textSaving < 0);
  let price = 0;
  const isFolded = reading.lineCount === 2 && length > width;
  if (isFolded) {
    reading.width = length;
    price = Math.min(priceOfWidth(length, margin), priceOfWidth(length, reading.margin));
    // A fold's first line is shorter by its label, so that all end at about the same column.
    const isUnder = reading.firstLead.replace(/\d/g, '0').includes(lead.trim().replace(/\d/g, '0'));
    const hasLabel = reading.firstLead.length > lead.length && isUnder && !reading.isCutFromRun;
    if (!hasLabel || margin > reading.margin + 4)
      price = Math.max(price, 0) + (hasLabel && /^\s+$/.test(lead) ? PRICES.foldedEarly : PRICES.uneven);
  } else if (reading.lineCount === 2)
    price = priceOfWidth(width, /^\s+$/.test(lead) ? reading.margin : 0, mayBeKeys);
  const above = reading.count + reading.padding - length;
  const isAfterBrokenLine = reading.lineCount === 3 && USUAL_WIDTHS.includes(above) && above !== 2 * width;
  if (isAfterBrokenLine && (length === above || (isLast && length < above))) {
    [reading.width, reading.isUneven, reading.rest] = [above, false, 0];
    price = PRICES.usualWidth + PRICES.sameLength;
  }
  const isSame = reading.padding === 0 && (isFolded ? margin === reading.margin : length === width);
  // The rest of a line that was broken in two has been paid for.
  const isRest = length === reading.rest;
  reading.rest = reading.width - length;
  if (length > reading.width || (length < reading.width && !isRest && (!isLast || reading.isUneven))) {
    price = Math.max(price, 0) + (reading.isUneven ? PRICES.laterUneven : PRICES.uneven);
    price += reading.isUneven && reading.areEntries ? PRICES.entries : 0;
    reading.isUneven = true;
  } else if (isSame && !isLast && (length >= NARROWEST_LINE || reading.shape === 'blank'))
    price += PRICES.sameLength;
  else if (
    reading.lineCount === 2 &&
    !isSame &&
    isLast &&
    mayBeList &&
    (reading.areEntries ? length !== width : price > 0)
  )
    price += priceOfUnconfirmed(reading);
  if (isLast && !mayBeList && length < width && reading.shape !== 'blank')
    reading.price +=
      PRICES.shortLastLine + (reading.areEntries && reading.lineCount === 2 ? PRICES.shortEntry : 0);
  if (isSame && isLast && reading.areEntries) price += PRICES.fullLastEntry;
  if (isFolded && reading.isLoose && reading.margin === width) reading.price += PRICES.looseShortFirst;
  reading.fullLines = isSame ? reading.fullLines + 1 : 0;
  reading.price +=
    (reading.isLoose && reading.shape !== 'blank') || reading.isExplicit || reading.isElided
      ? Math.min(price, 0)
      : price;
}
