import { matchAt, skip } from '../../text/byte-string.js';
import { closesJson, opensJson, textLengthOf } from './content.js';
import { has, LONGEST_LEAD, SYNTAX } from './lexer.js';
import { endLine } from './lines.js';
import { PRICES } from './prices.js';
import { KEY_SIZES, NARROWEST_LINE, type Reading, STANDARD, THE_END, URL_SAFE } from './reading.js';

// What it costs for a value to end where it does.

const CLOSERS: Readonly<Record<string, string>> = {
  ...{ '"': '"', "'": "'", '`': '`', '(': ')', '[': ']' },
  ...{ '>': SYNTAX },
};
const OPENER = /(?<=(["'`([>])\s{0,256})/y;
const HERE_DOCUMENT = /(?<=<<[-~]? ?["']?([A-Z_]\w{1,32})\b[^\n]{0,128}\n[ \t]{0,64})/y;
const BLANKS = /\s{0,256}/y;

export const ELLIPSIS = /\.\.\.|\xe2\x80\xa6|\[\.\.\.\]/y;
/** A line that is capitals, a name with `_` or a word, and one `=`. */
export const EMPTY_VARIABLE =
  /(?<=\n(?!AAA)(?:[A-Z][A-Z\d_]{2,32}|[A-Za-z\d]{2,16}_[A-Za-z_]{2,32}|\w{0,8}[A-Za-z][a-z]{4})=)(?=[\s#]|$)/y;

/** What would close a value that starts at `at`; nothing if no quote, bracket, tag or here-document opens it. */
export function closerAt(text: string, at: number): string {
  const closer = CLOSERS[matchAt(OPENER, text, at)?.[1] ?? ''];
  if (closer || !text.slice(Math.max(0, at - LONGEST_LEAD), at).includes('<<')) return closer ?? '';
  return matchAt(HERE_DOCUMENT, text, at)?.[1] ?? '';
}

export function fillBounds(reading: Reading, text: string, at: number): boolean {
  // That a text has nothing but lines of digits does not make them one value.
  if (reading.closer === THE_END && reading.isWrapped && !reading.isLoose) return false;
  if (!reading.closer) return false;
  const next = skip(BLANKS, text, at);
  const isFilled = reading.closer === THE_END ? next === text.length : text.startsWith(reading.closer, next);
  if (isFilled) reading.price += reading.closer === THE_END ? PRICES.fillsText : PRICES.fillsBounds;
  return isFilled;
}

/** base64url mostly leaves out its padding, and the standard alphabet seldom does. */
function priceOfPartialGroup(reading: Reading): number {
  const sign = Number(!!(reading.alphabets & STANDARD)) - Number(!!(reading.alphabets & URL_SAFE));
  return PRICES.partialGroup + sign * PRICES.partialByAlphabet;
}

/** Groups between spaces are a list if another value follows them, or if only the first is text. */
function mayBeList({ sample, width, textSaving }: Reading, text: string, at: number): boolean {
  return has(/ [\w+/-]{16}/y, text, at) || (textSaving === 0 && textLengthOf(sample.slice(0, width)) > 0);
}

export function endValue(reading: Reading, text: string, at: number): void {
  const { count, padding } = reading;
  reading.gap = undefined;
  endLine(reading, true);
  if (fillBounds(reading, text, at) && reading.isUneven && reading.isEnclosed)
    reading.price += PRICES.unevenInBounds;
  const endsAsGroups = reading.shape === 'blank' && !reading.isUneven && reading.lineLength < reading.width;
  if (endsAsGroups && reading.width >= NARROWEST_LINE && (padding > 0 || reading.lineCount > 2))
    reading.price += mayBeList(reading, text, at) ? 0 : PRICES.lastGroup;
  const hasMore = reading.lineCount > 1 || reading.hasLostPlus || reading.isDamaged;
  const isName = has(padding > 0 ? /(?<=[^=]=)(?:[\w$(]|["'][^\s,;)>/\]}"'])/y : /[:=(@]|\.[a-z]/y, text, at);
  // `API=` on a line of its own is more often an empty variable than the end of the line before.
  if (
    padding === 1 &&
    (reading.lineCount === 2 || reading.isUneven) &&
    reading.textSaving === 0 &&
    has(EMPTY_VARIABLE, text, at)
  )
    reading.price += PRICES.emptyVariable;
  if (isName && (hasMore || padding > 0)) reading.price += PRICES.name;
  else if (reading.lineCount > 1 && padding === 0 && reading.shape !== 'blank' && has(/[ \t]+\w/y, text, at))
    reading.price += PRICES.interrupted;

  // Dots show that it was shortened, so it may end anywhere.
  if (padding === 0 && (has(ELLIPSIS, text, at) || reading.isElided)) return;
  if (reading.endsBadly) reading.price += PRICES.badEnd + (padding > 0 ? PRICES.padding : 0);
  else if (padding > 0) reading.price += PRICES.padding;
  else if (count % 4 > 0) {
    // Only the first of equal siblings shows that their writer leaves out the padding.
    reading.price +=
      (reading.series > 0 ? 0 : priceOfPartialGroup(reading)) + PRICES.spareBit * (count % 4 === 2 ? 4 : 2);
    if (reading.hasLostPlus) reading.price += PRICES.partialGroup;
  }
  // Two keys have the size of a key too.
  const mayBeKey =
    reading.series === 0 && reading.textSaving === 0 && !(reading.fullLines > 0 && reading.hasKeyWidth);
  if (mayBeKey && KEY_SIZES.includes(Math.floor((count * 3) / 4))) reading.price += PRICES.keySize;
  if (reading.textSaving < 0 && opensJson(reading.sample) && !closesJson(reading.tail))
    reading.price += PRICES.brokenJson;
}
