import type { Surroundings } from './surroundings.js';

/** RFC 2047 §2, counting all from `=?` to `?=`. */
const LONGEST_WORD = 75;

/** What stands before an encoded word's Base64. Its first group is the charset. */
export function wordOpeningOf(before: string): RegExpExecArray | null {
  return /=\?([\w.:-]{1,40})(?:\*[\w-]{1,35})?\?b\?$/i.exec(before);
}

/** Says so if Base64 of this length makes an encoded word too long. */
export function overlongWord({ before }: Surroundings, digitCount: number): string | undefined {
  const opening = wordOpeningOf(before);
  const length = opening ? opening[0].length + digitCount + '?='.length : 0;
  if (length <= LONGEST_WORD) return undefined;
  return `the encoded word is now ${length} characters long, and RFC 2047 allows ${LONGEST_WORD}; a strict mail reader may show it undecoded`;
}
