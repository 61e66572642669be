import { PAD, VALUES } from '../../codecs/base64/alphabet.js';
import { skip } from '../../text/byte-string.js';
import { hasTrailingBits, isValidLength } from '../digits.js';
import { escapeAt } from '../escapes.js';
import { isHex, isRepetitive, oddness } from '../oddness.js';

// Nearly every stop in source code is a name. This quick test spares the scanner those that are plainly no value.
// To pass over a value hides it, and to stop at a name only costs time, so every doubt counts against "name".

/** A longer run is always looked at. */
export const LONGEST_NAME = 255;

const DIGITS = new RegExp(String.raw`[\w+/-]{0,${LONGEST_NAME + 1}}`, 'y');

/** Not an assignment's sign, which has its value after it. */
export const PADDING = /={1,2}(?![\w=({[!>]|["'`](?:[\w.#$]|\/(?!>)))/y;

/** With no padding and nothing to join it to, a shorter run is no value. */
export const SHORTEST_UNPADDED = 10;

/** So many digits in a row seldom decode to ASCII text by chance. */
const TEXT_STRETCH = 20;

/** From this length a run with no separator may be a line of repetitive data, which the model of names can take for words. */
const LINE_LENGTH = 48;

/** The oddness under which a run is a name. Of random runs, one in 400 of 12 digits is, and one in 10,000 of 24. */
const NAME_BITS = -3;

/** The oddness over which a part of a path may be a value. */
const ODD_PART_BITS = 4;

/** Of random runs this long, one in ten million is all hex. */
const SHORTEST_HEX = 16;

const [HYPHEN, SLASH, UNDERSCORE] = [0x2d, 0x2f, 0x5f];

function isTextByte(byte: number): boolean {
  return byte >= 0x20 ? byte < 0x7f : byte === 0x0a || byte === 0x0d || byte === 0x09;
}

const isSeparator = (code: number): boolean => code === SLASH || code === HYPHEN || code === UNDERSCORE;

/** Whether the digits from `start` on give text: `TEXT_STRETCH` of them, or all to the end of the run or of a path's part. */
function startsText(digits: string, start: number): boolean {
  for (let at = 0, bits = 0; at < TEXT_STRETCH; at++) {
    const code = start + at < digits.length ? digits.charCodeAt(start + at) : SLASH;
    if (isSeparator(code) && (at >= SHORTEST_UNPADDED || start + at === digits.length))
      return at >= SHORTEST_UNPADDED;
    bits = (bits << 6) | (VALUES[code] & 63);
    if (at & 3 && !isTextByte((bits >> (6 - 2 * (at & 3))) & 0xff)) return false;
  }
  return true;
}

/** Whether the digits decode to ASCII text from where a value, or a group in one of its lines, may start. */
export function holdsText(digits: string): boolean {
  for (let start = 0; start <= digits.length - SHORTEST_UNPADDED; start++)
    if ((start < 4 || isSeparator(digits.charCodeAt(start - 1))) && startsText(digits, start)) return true;
  return false;
}

/** Whether a path or a name has a part that may be a value, though its other words outweigh it. */
export function hasOddPart(digits: string): boolean {
  for (let start = 0, at = 0; at <= digits.length; at++) {
    const code = at < digits.length ? digits.charCodeAt(at) : SLASH;
    if (!isSeparator(code)) continue;
    const length = at - start;
    if (length >= LINE_LENGTH || (length >= SHORTEST_UNPADDED && length < digits.length)) {
      const part = digits.slice(start, at);
      if ((oddness(part) > ODD_PART_BITS || (length >= LINE_LENGTH && isRepetitive(part))) && !isHex(part))
        return true;
    }
    start = at + 1;
  }
  return false;
}

/** Whether digits are plainly words or a number, in every part. */
function isPlainName(digits: string): boolean {
  if (digits.includes('AAAA')) return false;
  if (oddness(digits) > NAME_BITS) return digits.length >= SHORTEST_HEX && isHex(digits);
  return !holdsText(digits) && !hasOddPart(digits);
}

/** Whether the digits before `end` are followed by the padding that an encoder would give them, and no more. */
export function isPaddedAt(text: string, end: number, count: number): boolean {
  const after = skip(/={0,3}/y, text, end);
  return (
    after > end &&
    isValidLength(count, after - end) &&
    !hasTrailingBits(count, text[end - 1]) &&
    skip(/\w/y, text, after) === after
  );
}

/** Where the run of digits that starts at `start` ends, if it is plainly no value nor a piece of one; otherwise 0. */
export function endOfName(text: string, start: number): number {
  const end = skip(DIGITS, text, start);
  const count = end - start;
  if (count === 0 || count > LONGEST_NAME) return 0;
  const next = text.charCodeAt(end);
  // At the end of a path, only its last part has to fit the padding.
  if (
    isPaddedAt(text, end, count) ||
    (next === PAD && skip(PADDING, text, end) > end && text.lastIndexOf('/', end) >= start)
  )
    return 0;
  const escaped = next === 0x25 || next === 0x5c || next === 0x26 ? escapeAt(text, end) : undefined;
  // An escaped digit or "=" continues the run. Escaped whitespace only ends it.
  if (escaped && escaped.byte > 0x20) return 0;
  if (count < SHORTEST_UNPADDED && next !== PAD && !escaped) return end;
  return isPlainName(text.slice(start, end)) ? end : 0;
}
