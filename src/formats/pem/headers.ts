import { matchAt, skip } from '../../text/byte-string.js';
import { isWordy } from '../../values/evidence.js';
import { jointAt } from '../../values/segmenter/segmenter.js';

// RFC 1421, RFC 4716 and OpenPGP put headers such as `Proc-Type: 4,ENCRYPTED` before a block's Base64.

const NAME = /[A-Za-z][\w-]{0,63}(?::|%3A)(?: |%20|(?=[\r\n]))/y;
/** A line break, as itself or escaped, or the END line. */
const NEXT_BREAK =
  /\r\n|\n|\r|\\{1,4}[rn]|&(?:amp;)?#(?:[xX]0*[AaDd]|0*1[03]);|%(?:25)?0[AaDd]|<br ?\/?>|----- ?END/g;
const SPACES = /(?:[ \t\r\n]|%20)*/y;

export interface Gap {
  readonly end: number;
  /** The last line break in it, with the marks and indent that start the next line. */
  readonly joint?: string;
  readonly breaks: number;
}

/** The line breaks, marks and spaces at `at`. */
export function gapAt(text: string, at: number, lead: string): Gap {
  let gap: Gap = { end: at, breaks: 0 };
  for (let count = 0; count < 16; count++) {
    const joint = jointAt(text, gap.end, lead);
    if (!joint) break;
    gap = { end: gap.end + joint.text.length, joint: joint.text, breaks: gap.breaks + joint.breaks };
  }
  return { ...gap, end: skip(SPACES, text, gap.end) };
}

/** Where the Base64 starts when spaces have taken the place of all line breaks. */
function afterFlatHeaders(text: string, start: number, end: number): number {
  const words = [...text.slice(start, end).matchAll(/(?:(?!%20)\S)+/g)];
  const lastName = words.findLastIndex(([word]) => /(?::|%3A)$/.test(word));
  // The word after a name is its value, and so is each later one that is no line of Base64.
  const first = words.findIndex(([word], index) => {
    const next = words[index + 1]?.[0] ?? '';
    const isLast = next === '' || next.startsWith('=');
    const isLine = isLast || (word.length >= next.length && word.length % 4 === 0 && !isWordy(word));
    return index > lastName + 1 && /^(?:[A-Za-z\d+/=]|%[23][BDF])+$/.test(word) && isLine;
  });
  return first < 0 ? end : start + words[first].index;
}

/** Where the blank line that ends the headers is over, if there is one. */
function afterBlankLine(text: string, start: number, lead: string): Gap | undefined {
  for (let at = start; ; ) {
    const found = matchAt(NEXT_BREAK, text, at);
    if (!found || found[0].startsWith('-')) return undefined;
    const gap = gapAt(text, found.index, lead);
    // A blank line just before the END line parts nothing.
    if (gap.breaks > 1) return text.startsWith('----', gap.end) ? undefined : gap;
    at = Math.max(gap.end, found.index + 1);
  }
}

/** The gap before a block's Base64. `start` is where its BEGIN line ends. */
export function gapBeforeBody(text: string, start: number, lead: string): Gap {
  let gap = gapAt(text, start, lead);
  if (!matchAt(NAME, text, gap.end)) return gap;
  const indent = gap.joint?.length ?? 0;
  const blank = afterBlankLine(text, gap.end, lead);
  for (let goesOn = false; goesOn || matchAt(NAME, text, gap.end); ) {
    const found = matchAt(NEXT_BREAK, text, gap.end);
    if (!found || found[0].startsWith('-') || !gap.joint)
      return { end: afterFlatHeaders(text, gap.end, found?.index ?? text.length), breaks: 0 };
    const next = gapAt(text, found.index, lead);
    if (next.end <= gap.end) break;
    gap = next;
    // RFC 4716 continues a header with a backslash, and RFC 1421 with an indent.
    const isIndented = !!blank && gap.end < blank.end && (gap.joint?.length ?? 0) > indent;
    goesOn = text[found.index - 1] === '\\' || isIndented;
  }
  return gap;
}
