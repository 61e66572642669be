import { matchAt, skip } from '../text/byte-string.js';
import { givesKnownType, givesText } from '../values/digits.js';
import { escapeAt, unescaped } from '../values/escapes.js';
import { endOfName, hasOddPart, holdsText, isPaddedAt } from '../values/names.js';
import { oddness } from '../values/oddness.js';
import { DECLARATION } from './text/declarations.js';
import { LANDMARKS } from './text/free-text.js';

// Signs that a text may hold a value for `find`, which are far quicker to look for than the text is to parse.
// A sign too many only costs time, but a missing one hides a value, so each test is looser than the judge's.

const LANDMARK = new RegExp(`${LANDMARKS.map(({ pattern }) => pattern.source).join('|')}|::\\s+[\\w+/]`, 'y');

function hasDeclaration(text: string): boolean {
  return DECLARATION.test(text);
}

/** Words with a capital at most at their start, or a time; perhaps in quotes. */
const WORDS = /^["']?(?:[A-Z]?[a-z\d .,:/_-]{0,63}|[\d-]{10}T[\d:.+-]{8,24}Z?)["']?$/;

/** Whether a field of this name, as written, is words that the judge gives no rank in free text. */
export function isPlainField(written: string, label: string): boolean {
  if (!WORDS.test(written) || /data:|base64|::/i.test(written)) return false;
  const start = skip(/["']?/y, written, 0);
  // The Base64 of ASCII text starts with a capital, or with "a" to "f".
  const mayGiveText = !!matchAt(/[A-Za-f][\w/-]{9}/y, written, start) && endOfName(written, start) === 0;
  return !mayGiveText && !hasDeclaration(`${label}:`);
}

/** How far from its value a declaration in free text may be. */
const DECLARATION_REACH = 400;

/** Not an assignment's sign, which has its value after it. */
const PADDING = /={1,2}(?![\w=({[!>]|["'`][\w/.#$])/y;

const RUN = /[\w+/-]{0,256}/y;

/** With no padding, no content and no declaration, the judge wants at least 20 digits and 12 bits of oddness. */
const LEAST_DIGITS = 20;
const LEAST_BITS = 9;

/** The start of a value whose "+" signs have become spaces. */
const SHORT_WITH_SPACES = /[\w/ ]{12}/y;

/** Whether the digits from an offset on may be a value once the gaps between them are closed. */
function mayBeJoined(text: string, start: number): boolean {
  const digits = unescaped(text.slice(start, start + 12 * LEAST_DIGITS)).replace(/=.*|[^\w+/=-]+/gs, '');
  const first = digits.slice(0, LEAST_DIGITS);
  return (
    (first.length >= 6 && givesText(first.slice(0, 12), false)) ||
    givesKnownType(first) ||
    oddness(first) >= LEAST_BITS ||
    oddness(matchAt(SHORT_WITH_SPACES, text, start)?.[0].replaceAll(' ', '+') ?? '') >= LEAST_BITS ||
    oddness(digits.slice(0, 2 * LEAST_DIGITS)) >= LEAST_BITS
  );
}

/** Whether a landmark starts at a stop, or digits that may be a value or a piece of one. */
export function isCandidateAt(text: string, stop: number): boolean {
  if (matchAt(LANDMARK, text, stop)) return true;
  const end = endOfName(text, stop) > 0 ? stop : skip(RUN, text, stop);
  if (end === stop) return false;
  const digits = text.slice(stop, end);
  return (
    digits.length === 256 ||
    digits.includes('AAAA') ||
    isPaddedAt(text, end, digits.length) ||
    !!matchAt(PADDING, text, end) ||
    (escapeAt(text, end)?.byte ?? 0) > 0x20 ||
    holdsText(digits) ||
    (digits.length >= LEAST_DIGITS &&
      (hasOddPart(digits) || text[end] === '=' || oddness(digits) >= LEAST_BITS)) ||
    mayBeJoined(text, stop) ||
    hasDeclaration(text.slice(Math.max(0, stop - DECLARATION_REACH), end + DECLARATION_REACH))
  );
}

/** A mix of cases and numerals that few words have, in a group too short to be a stop, with another after it. */
const ODD_GROUP =
  /(?:[a-z\d][A-Z](?![a-z]{2})|[A-Z]{2}[a-z\d]|[a-zA-Z]\d[a-zA-Z])(?<=(?:^|[^\w+/-])([\w+/-]{2,11}))[\w+/-]{0,9}(?:[ \t]{1,4}|\W{0,4}\n\W{0,40})[\w+/=]/g;

/** Where short groups of digits start that may be a value once they are joined; -1 if none do. */
function oddGroupsIn(text: string): number {
  for (let found = matchAt(ODD_GROUP, text, 0); found; found = matchAt(ODD_GROUP, text, found.index + 1)) {
    const start = text.lastIndexOf(found[1], found.index);
    if (mayBeJoined(text, start)) return start;
  }
  return -1;
}

/** Where the first sign is of a value that has no stop: a declaration, or short groups of digits. -1 if none is. */
export function firstSignIn(text: string): number {
  const declared = text.search(DECLARATION);
  const grouped = oddGroupsIn(declared < 0 ? text : text.slice(0, declared));
  return grouped < 0 ? declared : grouped;
}
