import { matchAt } from '../../text/byte-string.js';
import { DECLARED } from '../../values/evidence.js';
import type { Landmark } from '../scan.js';

/** RFC 2047 §2, with RFC 2231's language tag. */
const OPENING = String.raw`=\?([\w.:-]{1,40})(?:\*[\w-]{1,35})?\?`;
const BASE64_OPENING = new RegExp(String.raw`${OPENING}b\?$`, 'i');

/** Real words run far past the 75 characters allowed. */
export const ENCODED_WORD = new RegExp(String.raw`${OPENING}([bq])\?([^?\s]{0,60000})\?=`, 'gi');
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

/** RFC 2047 §2, counting all from `=?` to `?=`. */
const LONGEST_WORD = 75;

/** What stands before an encoded word's Base64. Its first group is the charset. */
export function wordOpeningOf(before: string): RegExpExecArray | null {
  return BASE64_OPENING.exec(before);
}

/** Says so if Base64 of this length makes an encoded word too long. */
export function overlongWord(before: string, digitCount: number): string | undefined {
  const opening = wordOpeningOf(before);
  const length = opening ? opening[0].length + digitCount + '?='.length : 0;
  if (length <= LONGEST_WORD) return undefined;
  return `the encoded word is now ${length} characters long, and RFC 2047 allows ${LONGEST_WORD}; a strict mail reader may show it undecoded`;
}
