import { matchAt } from '../../text/byte-string.js';
import type { Tape } from '../../text/tape.js';
import { givesText, hasTrailingBits, SAMPLE_LENGTH } from '../digits.js';
import { gapsAt } from './gaps.js';
import { has, LONGEST_LEAD, leadAt, runAt, View } from './lexer.js';
import { KNOWN_PREFIX, pieceOf } from './pieces.js';
import { NARROWEST_LINE, Reading } from './reading.js';
import { isHopeless } from './search.js';

// Most values in a log or in XML have a label or a tag before them, and an end that nothing can follow. No other
// reading comes near theirs, so they need no search.

/** Digits after a label or a tag, which end in padding, at a closing tag or with their line. */
const PLAIN_VALUE =
  /(?<=(?:^|[\s&?;])[a-z_]{3,32}(?:=|: )"?|\w"?(?<!<br)>)([\w+/-]{16,1024})(?:={1,2}(?![\w+/=%\\&-])|(?=<\/|\r?\n))/y;

/** Shorter binary data with no padding counts only beside its siblings, which the search finds. */
const SHORTEST_ALONE = 32;

export function plainValueAt({ text, base }: Tape, at: number, isLoose: boolean): Reading | undefined {
  const start = at - base;
  const [plain, digits] = matchAt(PLAIN_VALUE, text, start) ?? [];
  if (!plain || plain.length % 4 > 0 || hasTrailingBits(digits.length, digits.slice(-1))) return undefined;
  const mayBePath = /[/_-]/.test(digits) && pieceOf(runAt(digits.slice(0, NARROWEST_LINE), 0)).price > 0;
  if (mayBePath || has(KNOWN_PREFIX, text, start)) return undefined;
  if (plain === digits && digits.length < SHORTEST_ALONE && !givesText(digits)) return undefined;
  const value = new Reading(isLoose);
  value.start = at;
  value.end = at + plain.length;
  value.sample = digits.slice(0, SAMPLE_LENGTH);
  value.count = digits.length;
  value.padding = plain.length - digits.length;
  value.lineLength = plain.length;
  value.tail = digits.slice(-4 - (digits.length % 4));
  value.lead = leadAt(text, start);
  const end = start + plain.length;
  if (value.padding > 0 || text[end] === '<') return value;
  const after = new View(text.slice(end, end + 2 * LONGEST_LEAD)).text;
  const gaps = gapsAt(after, 0, new View(value.lead).text);
  return gaps.every((gap) => isHopeless(after, value, gap)) ? value : undefined;
}
