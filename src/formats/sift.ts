import { matchAt, skip } from '../text/byte-string.js';
import { mayBeValue, oddGroupsIn } from '../values/segmenter/candidates.js';
import { endOfName } from '../values/segmenter/names.js';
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

const RUN = /[\w+/-]{0,256}/y;

/** Whether a landmark starts at a stop, or digits that may be a value or a piece of one. */
export function isCandidateAt(text: string, stop: number): boolean {
  if (matchAt(LANDMARK, text, stop)) return true;
  const end = endOfName(text, stop) > 0 ? stop : skip(RUN, text, stop);
  if (end === stop) return false;
  return (
    mayBeValue(text, stop, end) ||
    hasDeclaration(text.slice(Math.max(0, stop - DECLARATION_REACH), end + DECLARATION_REACH))
  );
}

/** Where the first sign is of a value that has no stop: a declaration, or short groups of digits. -1 if none is. */
export function firstSignIn(text: string): number {
  const declared = text.search(DECLARATION);
  const grouped = oddGroupsIn(declared < 0 ? text : text.slice(0, declared));
  return grouped < 0 ? declared : grouped;
}
