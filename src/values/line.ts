import { NOT_BASE64, PAD, VALUES } from '../codecs/base64/alphabet.js';
import { matchAt, skip } from '../text/byte-string.js';
import { AHEAD, OVERLAP } from '../text/tape.js';
import { escapeAt } from './escapes.js';

/** One unbroken stretch of digits. */
export interface Line {
  /** With their escapes undone, and a stand-in for any damage. */
  readonly digits: string;
  readonly padding: number;
  /** An index in the text that it was read from. */
  readonly end: number;
  /** A character in it is no digit, and no space either. */
  readonly isDamaged?: boolean;
}

const DIGITS = /[\w+/-]*/y;

export function isDigit(code: number): boolean {
  return VALUES[code] < NOT_BASE64;
}

/** Whether a digit stands at `at`, escaped or not. */
export function hasDigitAt(text: string, at: number): boolean {
  return isDigit(text.charCodeAt(at)) || isDigit(escapeAt(text, at)?.byte ?? 0);
}

/** Whether the line reaches the edge of the text that a scanner can see, and so may go on beyond it. */
export function isCut({ end }: Line): boolean {
  return end > AHEAD - OVERLAP;
}

/** The line's digits with their padding. */
export function padded({ digits, padding }: Line): string {
  return digits + '='.repeat(padding);
}

/** Where each of up to three `=` ends. */
function paddingEnds(text: string, start: number): number[] {
  const ends: number[] = [];
  for (let at = start; ends.length < 3; ends.push(at)) {
    const escaped = escapeAt(text, at);
    if ((escaped?.byte ?? text.charCodeAt(at)) !== PAD) break;
    at += escaped?.length ?? 1;
  }
  return ends;
}

/** Reads the digits and padding at `start`. `countBefore` is how many digits the value's earlier lines had. */
export function lineIn(text: string, start: number, countBefore = 0): Line {
  let digits = '';
  let end = start;
  for (;;) {
    const stop = skip(DIGITS, text, end);
    digits += text.slice(end, stop);
    end = stop;
    const escaped = escapeAt(text, end);
    if (!escaped) break;
    if (isDigit(escaped.byte)) digits += String.fromCharCode(escaped.byte);
    else if (escaped.kind !== 'invisible' || !digits || !hasDigitAt(text, end + escaped.length)) break;
    end += escaped.length;
  }
  // Hyphens are digits, so a PEM boundary or the end of a comment would be read as data.
  const hyphens =
    ' %>'.includes(text[end]) &&
    matchAt(/(?<=(-----(?:BEGIN|END)(?=[ %])|----(?= BEGIN | END )|--(?=>)))/y, text, end)?.[1];
  if (hyphens && hyphens.length <= digits.length)
    return { digits: digits.slice(0, -hyphens.length), padding: 0, end: end - hyphens.length };

  const ends = paddingEnds(text, end);
  if (ends.length === 0) return { digits, padding: 0, end };
  // With data after it, "=" is padding only as far as the length asks for it.
  const wanted = [0, 0, 2, 1][(countBefore + digits.length) % 4];
  const isFollowed = hasDigitAt(text, ends[ends.length - 1]);
  const padding = !isFollowed ? ends.length : ends.length >= wanted ? wanted : 0;
  return { digits, padding, end: ends[padding - 1] ?? end };
}

/** The line less the `+` that psql puts at its end. */
export function withoutPlusMark(text: string, line: Line): Line {
  const hasMark = line.padding === 0 && line.digits.endsWith('+') && /[\r\n|]/.test(text[line.end]);
  return hasMark ? { digits: line.digits.slice(0, -1), padding: 0, end: line.end - 1 } : line;
}
