import { matchAt } from '../../text/byte-string.js';
import { givesKnownType, givesText } from '../digits.js';
import { escapeAt, unescaped } from '../escapes.js';
import { oddness } from '../oddness.js';
import { ELISION } from './gaps.js';
import { hasOddPart, holdsText, isPaddedAt, LONGEST_NAME, PADDING, SHORTEST_UNPADDED } from './names.js';

// Whether digits could be a value that nothing declares, with no search for its bounds. Each test is looser than
// the judge's, so that a text without such digits need not be read.

/** With no padding, no content and no declaration, the judge wants at least 20 digits and 12 bits of oddness. */
const LEAST_DIGITS = 20;
const LEAST_BITS = 9;

/** With no padding, the judge wants so many digits of text. */
const SHORTEST_TEXT = 12;

/** Under this oddness the judge takes a short run for a name, though it decodes to text. */
const LEAST_TEXT_BITS = -8;

/** The start of a value whose "+" signs have become spaces. */
const SHORT_WITH_SPACES = /[\w/ ]{12}/y;

/** Runs parted only by blanks, a line break with marks around it, the ends of literals, or dots. */
const JOINED = new RegExp(
  String.raw`(?:[\w+/-](?:[ \t]+|[^\w+/\n-]{0,8}\n[^\w+/-]{0,80}|["'\x60][^\w"'\x60]{1,80}[bBrRuL]?["'\x60]|${ELISION.source})?)+`,
  'y',
);

/** Whether the digits from an offset on may be a value once the gaps between them are closed. */
function mayBeJoined(text: string, start: number): boolean {
  const joined = matchAt(JOINED, unescaped(text.slice(start, start + 12 * LEAST_DIGITS)), 0)?.[0] ?? '';
  const digits = joined.replace(/[^\w+/-]+/g, '');
  const [head, first] = [digits.slice(0, SHORTEST_TEXT), digits.slice(0, LEAST_DIGITS)];
  return (
    (head.length >= 6 && oddness(head) > LEAST_TEXT_BITS && givesText(head, false)) ||
    givesKnownType(first) ||
    oddness(first) >= LEAST_BITS ||
    oddness(matchAt(SHORT_WITH_SPACES, text, start)?.[0].replaceAll(' ', '+') ?? '') >= LEAST_BITS ||
    oddness(digits.slice(0, 2 * LEAST_DIGITS)) >= LEAST_BITS
  );
}

/** Whether a run, which is no name, may be a value or a piece of one. */
export function mayBeValue(text: string, start: number, end: number): boolean {
  const digits = text.slice(start, end);
  return (
    digits.length > LONGEST_NAME ||
    digits.includes('AAAA') ||
    isPaddedAt(text, end, digits.length) ||
    !!matchAt(PADDING, text, end) ||
    (escapeAt(text, end)?.byte ?? 0) > 0x20 ||
    (digits.length >= SHORTEST_UNPADDED &&
      holdsText(digits) &&
      (digits.length >= LEAST_DIGITS || oddness(digits) > LEAST_TEXT_BITS)) ||
    (digits.length >= LEAST_DIGITS && (hasOddPart(digits) || oddness(digits) >= LEAST_BITS)) ||
    mayBeJoined(text, start)
  );
}

/** A mix of cases and numerals that few words have, in a group too short to be a stop, with another after it. */
const ODD_GROUP =
  /(?:[a-z\d][A-Z](?![a-z]{2})|[A-Z]{2}[a-z\d]|[a-zA-Z]\d[a-zA-Z])(?<=(?:^|[^\w+/-])([\w+/-]{2,11}))[\w+/-]{0,9}(?:[ \t]{1,4}|\W{0,4}\n\W{0,40})[\w+/=]/g;

/** Where short groups of digits start that may be a value once they are joined; -1 if none do. */
export function oddGroupsIn(text: string): number {
  for (let found = matchAt(ODD_GROUP, text, 0); found; found = matchAt(ODD_GROUP, text, found.index + 1)) {
    const start = text.lastIndexOf(found[1], found.index);
    if (mayBeJoined(text, start)) return start;
  }
  return -1;
}
