import { quoted } from '../../core/wording.js';
import { trimmedEnd } from '../../text/byte-string.js';
import { scanWhole, Tape } from '../../text/tape.js';
import { givesText, givesWholeJson, isComplete, SAMPLE_LENGTH } from '../digits.js';
import { unescapedStart } from '../escapes.js';
import { isPlaceholder, standsAlone } from '../evidence.js';
import { isWordy, oddness } from '../oddness.js';
import { abridged } from './abridged.js';
import { nextRun, RAILS_SIGNATURE, runAt } from './lexer.js';
import { KNOWN_PREFIX, pieceOf } from './pieces.js';
import { PRICES } from './prices.js';
import { NARROWEST_LINE } from './reading.js';
import { type Segment, Segmenter } from './segmenter.js';

// Whether all of a stretch is one value, which is then decoded as it stands. A whole input, a field and a header's
// value are asked the same question.

const AFFIX = new RegExp(String.raw`^\s*${KNOWN_PREFIX.source}|[\w=]${RAILS_SIGNATURE.source}\s*$`);

/** The hex digits of SHA-1, SHA-256, SHA-384 and SHA-512. */
const DIGEST_LENGTHS = [40, 64, 96, 128];
const HYPHEN = 0x2d;
const UNDERSCORE = 0x5f;

/** A quick and looser form of `hasKnownAffix`, for a line of bytes. */
export function mayHaveAffix(text: Uint8Array, start: number, end: number): boolean {
  // A prefix is five small letters or more, or three and a number, as in `sha256`.
  let at = start;
  while (text[at] >= 0x61) at++;
  const letters = at - start;
  while (text[at] >= 0x30 && text[at] <= 0x39) at++;
  const isWord = letters >= 5 || (letters >= 3 && at > start + letters);
  if (isWord && (text[at] === HYPHEN || text[at] === UNDERSCORE)) return true;
  for (const length of DIGEST_LENGTHS) {
    const digest = end - length;
    if (digest - 2 > start && text[digest - 1] === HYPHEN && text[digest - 2] === HYPHEN) return true;
  }
  return false;
}

/** Whether a known prefix or a signature touches the digits. That overrides even canonical Base64. */
export function hasKnownAffix(text: string): boolean {
  return AFFIX.test(text.length > 512 ? text.slice(0, 256) + text.slice(-256) : text);
}

/** The lines, without the whitespace around each. */
const linesOf = (text: string): string[] => text.match(/\S(?:[^\t\n\f\r]*\S)?/g) ?? [];

/** All are as long as the first, but the last may be shorter. */
const isEven = (lines: readonly string[]): boolean =>
  lines.every(
    ({ length }, index) =>
      length === lines[0].length || (length < lines[0].length && index === lines.length - 1),
  );

/** The first pieces that each end in padding. */
const paddedPiecesOf = (digits: string): string[] => digits.split(/(?<==)(?!=)/, 64);

/**
 * A rule, and no price: what an encoder writes decodes as that, however it looks. So does text in any layout. Not so
 * text whose last line is none, or the indented lines of a table.
 */
function isCanonical(text: string, isWhole: boolean): boolean {
  if (/[^\w+/=\s-]/.test(text)) return false;
  const lines = linesOf(text);
  const joined = lines.join('').replaceAll(' ', '');
  const digits = isWhole ? joined : joined.slice(0, joined.length & ~3);
  const pieces = paddedPiecesOf(digits);
  if (pieces.every((piece) => isComplete(piece) && givesText(piece, isWhole)) && digits.length < 512)
    return true;
  if (/\S +\S/.test(text)) return false;
  const width = lines[0]?.length ?? 0;
  if (!isEven(lines) || !isComplete(digits)) return false;
  // Writers of the standard alphabet pad, so without padding a slash may be a path's.
  if (lines.length === 1) return digits.length % 4 === 0 || !digits.includes('/');
  const lastLine = lines[lines.length - 1].length;
  const tail = digits.slice(Math.max(0, digits.length - lastLine - 12) & ~3);
  const isSpoiledText =
    lastLine < width &&
    width >= 12 &&
    givesText(lines[0], false) &&
    !givesText(tail.slice(0, 512), false) &&
    givesText(tail.slice(0, 12), false) &&
    lastLine < 16;
  return (
    !isSpoiledText &&
    !lines.some((line) => /^[+-]{4,}$/.test(line)) &&
    !/^[ \t]+\S+\+$/m.test(text.slice(0, 256))
  );
}

/** Whether spaces part the digits into three or more groups of one length, which are no words. */
function isInGroups(groups: readonly string[]): boolean {
  return groups.length > 2 && isEven(groups) && !isWordy(groups.join('').slice(0, SAMPLE_LENGTH));
}

/** A count or a status above a longer line, or below one that is padded or too short for a wrap. */
const BESIDE_STATUS = /^\s*(?:\d{1,4}|OK)\s+[\w+/-]{7}|(?:=|^\s*[\w+/-]{8,59})\s+(?:\d{1,4}|OK)\s*$/;

/**
 * A rule too: lines that all look like data are one value however they end. If they do not decode, the error is then
 * the answer, and not the part that does.
 */
function isAllData(text: string): boolean {
  if (/[^\w+/=\s-]|=[\w+/-]/.test(text)) return false;
  const lines = text.match(/\S+/g) ?? [];
  // Padded pieces are what `cat` makes of several files, and `echo` then turns their line breaks into spaces.
  const hasPieces = /=\s+\S/.test(text);
  const hasSpaces = /\S[ \t]+\S/.test(text);
  if ((hasPieces || hasSpaces) && !paddedPiecesOf(lines.join('')).every(isComplete)) return false;
  if (hasSpaces && !hasPieces && lines.every(({ length }) => length >= NARROWEST_LINE)) return false;
  if (hasSpaces && !hasPieces && isInGroups(lines)) return true;
  const isMarked =
    lines.slice(0, -1).every((line) => line.endsWith('+')) ||
    lines.every((line) => /^(?:[+-]|\/\/)/.test(line));
  const isData = (line: string): boolean =>
    /[A-Za-z\d]|^==?$/.test(line) && pieceOf(runAt(line, 0)).price < (line.endsWith('=') ? PRICES.word : 0);
  const asked = hasPieces || hasSpaces ? lines : [...lines.slice(0, 2), ...lines.slice(-2)];
  return !isMarked && asked.every(isData) && !BESIDE_STATUS.test(text);
}

/** The first value in a text that is known to hold one or none. */
function firstValueIn(text: string, isLoose = true): Segment | undefined {
  const segmenter = new Segmenter(new Tape(0, text, true), isLoose);
  const at = nextRun(text, 0);
  return at < text.length && scanWhole(segmenter.valueAt(at, 0)) ? scanWhole(segmenter.finish()) : undefined;
}

/** Where a text is cut off, its last lines cannot be told from words. */
const UNSURE_END = 1024;

/** Nothing, or one character that is no delimiter and so is damage. */
const NO_CONTEXT = /^(?:[^\s\w+/,;:|.&$?#@<>()[\]{}"'`\\\x80-\xff-]|[\xc0-\xe1\xe3-\xff][\x80-\xbf]{0,3})?$/;

/** Source code and most documents show at once that they are no value, which saves undoing their escapes. */
const FULL_OF_SYNTAX = /^(?:[^(){}<>*,:"']{0,512}[(){}<>*,:"']){16}/;

/** One stray character may be damage. Two are syntax, and the text scanner looks between them. */
const TWO_STRAYS = /^(?:[\w+/=\s-]*[^\w+/=\s-][\x80-\xbf]{0,3}(?![\x80-\xbf])){2}/;

/** A name or a number and a tab, or lines that each start with a short cell. Those would pass for a few more digits. */
const ROWS =
  /^\s*(?:[a-z\d_-]{1,15}\t[\w+/=-]{16}|\d{1,9}\t|(?:\d{1,9} +|[\w-]{1,15}\t)[\w+/=-]{16}.*\r?\n *(?:\d{1,9} |[\w-]{1,15}\t))/;

/** `written` is a byte string. Unless `isWhole`, it is only the start of the text. */
export function isOneValue(written: string, isWhole: boolean): boolean {
  if (FULL_OF_SYNTAX.test(written)) return false;
  const text = unescapedStart(abridged(written), isWhole);
  if (hasKnownAffix(text) || TWO_STRAYS.test(text)) return false;
  if (isCanonical(text, isWhole) || trimmedEnd(text) === 0) return true;
  if (ROWS.test(text)) return false;
  const value = firstValueIn(text);
  // The scanner's error names the line.
  if (isWhole && value?.lostAt !== undefined) return false;
  if (isAllData(text)) return true;
  if (!value || value.joints) return false;
  const isAll = isWhole
    ? NO_CONTEXT.test(text.slice(value.end, trimmedEnd(text)))
    : text.length - value.end < UNSURE_END;
  return isAll && NO_CONTEXT.test(text.slice(0, value.start).trimStart());
}

/** Whether digits that start as a value, as a data URI's do, have words after them. */
export function endsInWords(written: string): boolean {
  const text = unescapedStart(abridged(written), true);
  if (!/\S\s+\S/.test(text) || isCanonical(text, true)) return false;
  const at = nextRun(text, 0);
  const segmenter = new Segmenter(new Tape(0, text, true), true);
  if (at === text.length || !scanWhole(segmenter.valueAt(at, 0, true))) return false;
  return /^\s+[\w\s=+/-]+$/.test(text.slice(scanWhole(segmenter.finish()).end).trimEnd());
}

/** For one line of valid Base64: what else it looks like. */
export function cautionOnLine(line: string): string | undefined {
  if (isPlaceholder(line)) return `${quoted(line)} is valid Base64, but looks like a word or a placeholder`;
  const prefix = /^(?:[a-z]{2,8}_){1,3}(?=[A-Za-z\d]{16,}$)/.exec(line)?.[0];
  if (prefix && oddness(prefix) < -6)
    return `all of it was decoded, but ${quoted(prefix)} looks like a prefix`;
  const padded = line.replace(/_{1,2}$/, (marks) => '='.repeat(marks.length));
  if (padded !== line && isComplete(padded) && givesWholeJson(padded))
    return 'the last "_" was decoded as data, but may stand for padding, as it does in CloudFront\'s URLs';
  return undefined;
}

const decodedToo = (word: string): string =>
  `the last line, ${quoted(word)}, was decoded too, but looks like a word`;

/** For the end of a stream, which was taken for one value by its start. */
export function cautionOnEnd(text: string): string | undefined {
  const word = /\n([A-Za-z\d]{2,15})\s*$/.exec(text)?.[1];
  return word && pieceOf(runAt(word, 0)).price > PRICES.word && !givesText(word)
    ? decodedToo(word)
    : undefined;
}

/** For text that has a caution. Lines of one length may be a list, of keys too short to be listed alone. */
export function rivalOfLines(text: string): Segment['rival'] {
  const lines: string[] = text.match(/\S+/g) ?? [];
  return lines.length > 1 && lines.every(({ length }) => length === lines[0].length)
    ? { message: 'the bounds of this value are a close call: each line may be a value of its own' }
    : undefined;
}

function cautionOnGroups(text: string): string | undefined {
  if (givesText(text.replace(/\s+/g, ''))) return undefined;
  const value = firstValueIn(text, false);
  const isPart = value && (value.start > text.search(/\S/) || value.end < trimmedEnd(text));
  return isPart ? 'the groups were joined, but may be values or words of their own' : undefined;
}

/** For text that is decoded as one value: the other reading, if that is cheaper or nearly as cheap. */
export function cautionOn(text: string, isWhole: boolean): string | undefined {
  const lines = linesOf(text);
  if (lines.length === 0 || /[^\w+/=\s-]/.test(text)) return undefined;
  if (/\S +\S/.test(text)) return isWhole ? cautionOnGroups(text) : undefined;
  const [first] = lines;
  const caution = lines.length === 1 ? cautionOnLine(first) : undefined;
  if (caution || (lines.length === 1 && !/[/_-]/.test(first))) return caution;
  const value = firstValueIn(text, false);
  if (value?.joints?.[0].startsWith('+'))
    return 'each line but the last ends in "+", as in a table; those marks were decoded as data';
  if (value?.joints)
    return `each line starts with "${first[0]}", as in a diff; those marks were decoded as data`;
  if (!isWhole || givesText(lines.join(''))) return undefined;
  const start = text.search(/\S/);
  if (value?.isInPath) {
    const words = text.slice(start, value.start) || text.slice(value.end).trim();
    return `all of it was decoded, but ${quoted(words)} looks like a path or a name`;
  }
  if (!value || lines.length === 1) return undefined;
  const rest = text.slice(value.end).trim();
  if (/^[A-Za-z\d]{1,15}$/.test(rest) && !standsAlone(rest)) return decodedToo(rest);
  return rest ? 'the lines were joined, but may be values of their own; --lines reads them so' : undefined;
}
