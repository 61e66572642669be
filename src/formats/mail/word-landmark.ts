import { matchAt } from '../../text/byte-string.js';
import { DECLARED } from '../../values/evidence.js';
import type { Landmark } from '../scan.js';

/** RFC 2047 §2, with RFC 2231's language tag. Real words run far past the 75 characters allowed. */
export const ENCODED_WORD = /=\?([\w.:-]{1,40})(?:\*[\w-]{1,35})?\?([bq])\?([^?\s]{0,60000})\?=/gi;
const WORD_AT = new RegExp(ENCODED_WORD.source, 'iy');

/** The Base64 of one encoded word. `decode` reads all of a header's words together, so this is for `find`. */
export const encodedWord: Landmark = {
  pattern: /=\?[\w.:*-]{1,76}\?[BbQq]\?/y,
  *visit(scan, at) {
    const [word, , encoding, data] = matchAt(WORD_AT, yield* scan.tape.look(at), 0) ?? [];
    if (!word) return undefined;
    const end = at + word.length - '?='.length;
    if (encoding.toLowerCase() === 'b')
      scan.site({
        noun: 'encoded word',
        isWord: true,
        standing: 'run',
        start: end - data.length,
        end,
        spelling: { spaces: 'whitespace' },
        evidence: DECLARED,
      });
    return at + word.length;
  },
};
