import { KIB } from '../../core/limits.js';
import { isFreeText } from '../../formats/list.js';
import { firstSignIn, isCandidateAt } from '../../formats/sift.js';
import { loadKernel } from '../../kernel/load.js';
import { byteString, skip } from '../../text/byte-string.js';
import { UTF_8 } from '../../text/unicode-forms.js';
import { detect } from '../reading/detection.js';
import { lenientCharsetOf } from '../reading/lenient-charset.js';

/** Fills `buffer` from an offset in the input, or as much of it as the input has, and says how much that was. */
export type ReadAt = (buffer: Uint8Array, offset: number) => number;

/** The most that the kernel takes at once. */
const WINDOW = 64 * KIB;

/** Windows overlap by more than the longest name or landmark, so that each is whole in one of them. */
const OVERLAP = KIB / 2;

/** In an input of up to this size the scanners look at every word. */
const SHORT_INPUT = 4 * KIB;

/** Such an input may be one value, however plain its groups look. */
const ONLY_DIGITS = /^[\w+/=\s-]+$/;

/** So much text after any opening comments shows whether an input has fields. */
const GLANCE = KIB;
const OPENING_COMMENTS = /(?:\s*#.*){0,1000}/y;

function startsAsFreeText(start: string, name: string | undefined): boolean {
  const glance = start.slice(0, skip(OPENING_COMMENTS, start, 0) + GLANCE);
  return isFreeText(detect(glance, false, { name }).format);
}

/**
 * False only if `find` would list nothing in the input, short of doubtful values. Most files of a folder have no
 * candidate and no declaration, and this tells so with no parser. Without the kernel it is always true.
 */
export function mayHoldValues(readAt: ReadAt, name?: string): boolean {
  const kernel = loadKernel();
  if (!kernel) return true;
  const buffer = kernel.readBuffer.subarray(0, WINDOW);
  // Fields, and the words of a short input, are read even where the text scanner has no stop.
  let isReadClosely = false;
  for (let offset = 0; ; offset += WINDOW - OVERLAP) {
    const window = buffer.subarray(0, readAt(buffer, offset));
    if (window.length === 0) return false;
    const text = byteString(window);
    if (offset === 0) {
      if (lenientCharsetOf(window) !== UTF_8 || (text.length <= SHORT_INPUT && ONLY_DIGITS.test(text)))
        return true;
      isReadClosely =
        text.length <= SHORT_INPUT || !startsAsFreeText(text.replace(/^\xef\xbb\xbf/, ''), name);
    }
    const stops = kernel.findStops(window, isReadClosely);
    if (!stops) return true;
    const isLast = window.length < WINDOW;
    const end = isLast ? window.length : WINDOW - OVERLAP;
    for (let index = 0; index < stops.length && stops[index] <= end; index++)
      if ((stops[index] > 0 || offset === 0) && isCandidateAt(text, stops[index])) return true;
    if (isReadClosely && firstSignIn(text) >= 0) return true;
    if (isLast) return false;
  }
}
