import { SextetError } from '../../core/errors.js';
import { formatSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { fault, quoted } from '../../core/wording.js';
import { nameIn, nextIndex } from '../../text/byte-string.js';
import { givesText, isComplete, isDecodable, withoutPadding } from '../digits.js';
import { unescaped } from '../escapes.js';
import { isWordy } from '../oddness.js';
import { type Spaces, waysWithSpaces } from '../repairer.js';
import type { Spelling } from '../site.js';
import { USUAL_WIDTHS } from './prices.js';

// A space inside Base64 is either whitespace or a "+" that a URL or a form has turned into one. The two give
// different bytes, so both are tried and compared. The search has already set the value's bounds. This choice is made by
// rules, because prices turned about one in a hundred of the rules' right answers into wrong ones.

/** One way to read the spaces in a value, and what speaks for it. */
interface Interpretation {
  readonly spaces: Spaces;
  readonly digits: string;
  readonly isValid: boolean;
  /** An encoder could have written it. */
  readonly isComplete: boolean;
  /** It is complete, and its last group has all four characters. */
  readonly isFull: boolean;
  readonly isText: boolean;
}

function interpret(spaces: Spaces, digits: string, isWhole: boolean): Interpretation {
  // Padding in the middle means several values joined, and each is checked alone.
  const pieces = withoutPadding(digits).includes('=') ? digits.split(/(?<==)(?!=)/) : [digits];
  const last = pieces[pieces.length - 1];
  const isValid = pieces.every((piece) =>
    isDecodable(isWhole || piece !== last ? piece : piece.slice(0, piece.length & ~3)),
  );
  const complete = isValid && (!isWhole || isComplete(last));
  const isFull = complete && (!isWhole || last.length % 4 === 0);
  return {
    spaces,
    digits,
    isValid,
    isComplete: complete,
    isFull,
    isText: isValid && pieces.slice(-64).every((piece) => givesText(piece, isWhole)),
  };
}

const WHITESPACE = /[ \t\n\f\r]+/g;

function asWhitespace(text: string, isWhole: boolean): Interpretation {
  return interpret('whitespace', text.replace(WHITESPACE, ''), isWhole);
}

/** Reads the spaces as `+`. Those at a line's ends are included only if that completes the last group. */
function asPluses(text: string, isWhole: boolean): Interpretation {
  const restored = (lines: string): string =>
    lines
      .replace(/(?<==) +/g, '')
      .replaceAll(' ', '+')
      .replace(WHITESPACE, '');
  const trimmed = text.split(/[\t\n\f\r]/).map((line) => line.trim());
  const inner = interpret('inner-plus', restored(trimmed.join('\n')), isWhole);
  if (inner.isFull) return inner;
  const all = interpret('all-plus', restored(text), isWhole);
  return all.isFull ? all : inner;
}

/** The digits of a value with spaces in it, in the likelier reading, for the judge. */
export function digitsIn(text: string, isWhole: boolean): string {
  const skipped = asWhitespace(text, isWhole);
  if (!text.includes(' ') || !mayHaveLostPluses(text) || skipped.isText) return skipped.digits;
  const restored = asPluses(text, isWhole);
  return restored.isFull && (/\S +\S/.test(text) || !skipped.isComplete) ? restored.digits : skipped.digits;
}

/** The width of the groups and the number of gaps, if the spaces fall as they do when lines are joined by them. */
function evenGapsIn(text: string): { width: number; gaps: number } | undefined {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim().split(/ +/));
  const width = lines.find((groups) => groups.length > 1)?.[0].length ?? 0;
  const gaps = lines.reduce((sum, groups) => sum + groups.length - 1, 0);
  const fits = (group: string, index: number, groups: string[]): boolean =>
    index < groups.length - 1 ? group.length === width : group.length <= width;
  const isEven = (gaps > 1 || width % 4 === 0) && lines.every((groups) => groups.every(fits));
  return isEven ? { width, gaps } : undefined;
}

/** Where `+` became a space, every one did; and base64url has none to lose. */
function mayHaveLostPluses(text: string): boolean {
  return !/[+_-]/.test(text);
}

/** The clearly better of two valid interpretations, if there is one. Text decides first, then even gaps and length. */
function weigh(text: string, skipped: Interpretation, restored: Interpretation): Interpretation | undefined {
  if (skipped.isText !== restored.isText) return skipped.isText ? skipped : restored;
  const even = evenGapsIn(text);
  const isPlusLikely = mayHaveLostPluses(text) && restored.isFull;
  if (!isPlusLikely) return even || (skipped.isFull && !restored.isFull) ? skipped : undefined;
  if (!even || !skipped.isComplete) return restored;
  if (skipped.isFull || (even.gaps > 1 && even.width % 4 === 0)) return skipped;
  return even.gaps > 1 || USUAL_WIDTHS.includes(even.width) ? undefined : restored;
}

/** For spaces only at the ends of lines. Editors leave those too, so it takes more to show a lost `+`. */
function judgeEdges(text: string, skipped: Interpretation, restored: Interpretation, note: NoteSink): Spaces {
  const mayBePlus = !skipped.isFull && restored.isFull && mayHaveLostPluses(text);
  const isIndented = /\n +\S/.test(text) && !/\n\S/.test(text);
  if (!mayBePlus || (skipped.isValid && (isIndented || / {3}/.test(text)))) return 'whitespace';
  // Base64 that leaves out its padding seldom has the standard alphabet's "/".
  if (!skipped.isComplete || (!skipped.isText && text.includes('/'))) return restored.spaces;
  if (restored.isText || !skipped.isText) {
    const message =
      'skipped a space at the edge; if it was a "+", the bytes are wrong, and --from query restores it';
    note({ code: 'caution', message });
  }
  return 'whitespace';
}

/**
 * Whether the spaces in a value are whitespace or lost `+` signs. `written` is the value or its start, as a byte
 * string. Throws if both readings are valid and neither is evident.
 */
export function judgeSpaces(written: string, isWhole: boolean, spelling: Spelling, note: NoteSink): Spaces {
  const unspaced = spelling.spaces === 'plus' ? 'inner-plus' : 'unexpected';
  if (!written.includes(' ') && !/%20|&#|\\u0020/.test(written)) return unspaced;
  const text = unescaped(written);
  const hasGap = /[\w+/-] +[\w+/-]/.test(text);
  if (!text.includes(' ') || (!hasGap && !isWhole)) return unspaced;
  const restored = asPluses(text, isWhole);
  if (spelling.spaces === 'plus') return restored.spaces;
  const skipped = asWhitespace(text, isWhole);
  if (!hasGap) return judgeEdges(text, skipped, restored, note);

  const offset = written.search(/[\w+/;-](?: |%20)/) + 1;
  if (!skipped.isText && !restored.isText && isWordy(text.trim().slice(0, 512).replace(/\s+/g, '-'))) {
    const hint = 'these look like words; did you mean to encode them?';
    const first = Math.min(offset, nextIndex(/[^\w+/=\s%\\&-]/g, written, 0));
    const [character] = nameIn(written.slice(first, first + 4));
    throw fault(first, `${quoted(character)} is not Base64`, hint, 'invalid-character');
  }
  if (!skipped.isValid) return restored.isValid ? restored.spaces : 'whitespace';
  // A browser skips the spaces in a data URI.
  const isEscapedInUri = spelling.settledBy === 'data-uri' && !written.includes(' ') && skipped.isComplete;
  const winner = !restored.isValid || isEscapedInUri ? skipped : weigh(text, skipped, restored);
  if (winner === skipped && !skipped.isText && !(evenGapsIn(text) && (skipped.isFull || !restored.isFull)))
    note({ code: 'repair', message: 'skipped the spaces between the digits' });
  if (winner) return winner.spaces;

  const size = ({ digits }: Interpretation): string =>
    isWhole ? ` (${formatSize(Math.floor((withoutPadding(digits).length * 3) / 4))})` : '';
  const message = `the spaces could be whitespace${size(skipped)} or lost "+" signs${size(restored)}`;
  throw new SextetError('ambiguous', message, { offset, ...waysWithSpaces(spelling.settledBy) });
}
