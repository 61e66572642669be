import {
  givesKnownType,
  givesText,
  givesWholeJson,
  hasTrailingBits,
  isOneAlphabet,
  isValidLength,
  SAMPLE_LENGTH,
  withoutPadding,
} from './digits.js';
import { hasWordShape, isHex, isRepetitive, isWordy, oddness } from './oddness.js';

export { isWordy };

// The one judge of whether some digits are Base64. Most short words are valid Base64, so validity is not enough.
// Throughout, `bits` is the digits' `oddness`: above zero they look encoded, and below it like a name. The bounds
// on it trade missed values against false ones.

// The ranks, from lowest to highest.
export const UNLIKELY = 0;
/** Counts only where nothing else is likely. */
export const POSSIBLE = 1;
export const LIKELY = 2;
/** Its name or a prefix says so. */
export const NAMED = 3;
/** The format, or a field beside it, says so. */
export const STATED = 4;

/** What shows that digits are Base64: their surroundings, what they decode to, or their own look. */
export type Basis = 'declared' | 'content' | 'form';

export interface Evidence {
  /** Among several values, `decode` takes those of the highest rank. */
  readonly rank: number;
  /** What shows that it is Base64. `find` lists the values that have one. */
  readonly basis?: Basis;
}

export const NO_EVIDENCE: Evidence = { rank: UNLIKELY };
export const DOUBTFUL: Evidence = { rank: POSSIBLE };
export const DECLARED: Evidence = { rank: NAMED, basis: 'declared' };

/** What a scanner has seen of a candidate. */
export interface Clues {
  /** Its first digits, up to `SAMPLE_LENGTH`, with their spelling undone and without padding. */
  readonly sample: string;
  /** How many digits it has; `Infinity` if its end was out of sight. */
  readonly count: number;
  readonly padding: number;
  readonly lastDigit: string;
  /** It has several lines. */
  readonly isWrapped?: boolean;
  /** Its pieces were joined across lost `+` signs, or from uneven or very short lines, as names in a row could be. */
  readonly isPieced?: boolean;
}

/** What a candidate's surroundings say of it. */
export interface Circumstances {
  /** The name that it goes by. */
  readonly label?: string;
  /** The text around it says that it is Base64. */
  readonly isDeclared?: boolean;
  /** Its place usually holds Base64, as a notebook's `image/png` does. */
  readonly isExpected?: boolean;
  /** Another value in its list or column is surely Base64. */
  readonly hasSibling?: boolean;
}

/** `digits` is a value, or with `isCut` its start. */
export function cluesOf(digits: string, isCut = false): Clues {
  const bare = withoutPadding(digits);
  return {
    sample: bare.slice(0, SAMPLE_LENGTH),
    count: isCut ? Infinity : bare.length,
    padding: digits.length - bare.length,
    lastDigit: bare.slice(-1),
  };
}

export const SAYS_BASE64 = /base_?64|b64/i;
const SAYS_PAYLOAD = /(content|data|body|payload|bytes|blob|file|image|attachment|document|raw|cert|key)s?$/i;

/** An alphabet written out, or one character repeated. A row of `A` is allowed, as it encodes zero bytes. */
const NO_DATA = /ABCDEFGHIJ|abcdefghij|0123456789|^([^A])\1*$/;

/** What C++, Rust and Swift compilers make of a name. */
const MANGLED_NAME = /^(?:_{1,3}[ZR]|_T0)[A-Z\d]\w*$/;

/** Oddness that no name reaches by chance. */
const SURELY_RANDOM = 12;

/** So many digits do not decode to text by chance. */
const SURELY_TEXT = 24;

/** Repeats are evidence only in so many digits, which no name has. */
const LONG_ARRAY = 128;

function isValid({ sample, count, padding }: Clues): boolean {
  return count >= 2 && (count === Infinity || isValidLength(count, padding)) && isOneAlphabet(sample);
}

function isCanonical({ count, lastDigit }: Clues): boolean {
  return count === Infinity || !hasTrailingBits(count, lastDigit);
}

function isText({ sample, count }: Clues): boolean {
  return givesText(sample, count === sample.length);
}

/** Whether the digits decode to a known file type or to text. The fewer they are, the more it takes. */
function hasContent(clues: Clues): boolean {
  const { sample, count, padding } = clues;
  if (count >= 16 && givesKnownType(sample)) return padding > 0 || isCanonical(clues) || count >= 64;
  if (count >= 10 && count < 12 && givesWholeJson(sample)) return isText(clues);
  if (count < (padding > 0 ? 6 : 12) || (padding === 0 && count < SURELY_TEXT && !isCanonical(clues)))
    return false;
  // A short name may decode to text by chance.
  const least = count >= 16 || (padding > 0 && count >= 10) ? -8 : -2;
  return (
    (count >= SURELY_TEXT || oddness(sample) > least) &&
    !isHex(sample) &&
    isText(clues) &&
    !/^(.{1,2})\1*$/.test(sample)
  );
}

/** The share of `sample` that is left once all that `pattern` matches is removed. */
function shareOf(pattern: RegExp, sample: string): number {
  return sample.replace(pattern, '').length / sample.length;
}

/** Whether the digits look like encoded binary data: both cases, random order, and padding or enough length. */
function hasForm(clues: Clues, bits: number): boolean {
  const { sample, count, padding, isWrapped, isPieced } = clues;
  const [upper, lower] = [shareOf(/[^A-Z]+/g, sample), shareOf(/[^a-z]+/g, sample)];
  // Zero bytes, which are common in binary data, encode as runs of A. DNA sequences have such runs too.
  const hasZeros =
    sample.includes('AAAA') &&
    (padding > 0 || /[^A-Z]/.test(sample)) &&
    !/^[ACGTUN]+$/i.test(sample.replace(/^A+$/, '.'));
  if (padding > 0) {
    const isMixed = upper > 0 && lower > 0;
    if (count >= 20)
      return (isMixed && bits > (isCanonical(clues) ? -4 : 4)) || (hasZeros && bits > -count / 2);
    return count >= 10 && isCanonical(clues) && (isMixed || hasZeros) && bits > 4;
  }
  // An array of numbers has few digits, in a pattern. A DNA sequence has fewer.
  if (count >= LONG_ARRAY && upper > 0 && lower > 0 && /[\d+/]/.test(sample) && new Set(sample).size > 10)
    if (isCanonical(clues) && isRepetitive(sample)) return true;
  const isSpread = (upper >= 0.15 && lower >= 0.15) || (hasZeros && lower > 0 && lower < upper);
  if (!isSpread || !isCanonical(clues) || bits < Math.max(SURELY_RANDOM, sample.length / 4)) return false;
  // One random base64url digit in 64 is "_". Many more than that mark a name.
  if (MANGLED_NAME.test(sample) || shareOf(/[^_]+/g, sample) > 0.06 + 3 / sample.length) return false;
  // Numerals are a sixth of random digits, and far more of a drawing's path.
  if (isPieced && (count < 32 || bits < sample.length / 2 || shareOf(/\D+/g, sample) > 1 / 3)) return false;
  if (isWrapped || count >= 64) return true;
  // Short random ids are common too. So it takes a "+", or the length of a key: 32 digits hold 24 bytes, and 43
  // hold 32.
  if (count % 4 === 0) return count >= 32 || (count >= 20 && sample.includes('+'));
  return count >= 43;
}

function basisOf(clues: Clues, { label = '', isExpected, hasSibling }: Circumstances): Basis | undefined {
  const { sample, count, padding } = clues;
  if (!isValid(clues)) return undefined;
  const isNamed = SAYS_BASE64.test(label) && count >= 4 && isCanonical(clues);
  if (hasContent(clues)) return isExpected || isNamed ? 'declared' : 'content';
  if (isHex(sample)) return undefined;
  const bits = oddness(sample);
  if (isExpected && (padding > 0 || bits > -count / 2)) return 'declared';
  if (NO_DATA.test(sample)) return undefined;
  if (isNamed && (bits > 2 || sample.includes('AAAA'))) return 'declared';
  const isLikeSibling = hasSibling && count >= 16 && isCanonical(clues) && bits > SURELY_RANDOM;
  return isLikeSibling || hasForm(clues, bits) ? 'form' : undefined;
}

/** The evidence for a stretch of text. */
export function judge(clues: Clues, circumstances: Circumstances = {}): Evidence {
  const { sample, count, padding } = clues;
  if (circumstances.isDeclared) return DECLARED;
  const basis = basisOf(clues, circumstances);
  if (basis) return { rank: LIKELY, basis };
  if (isHex(sample) || NO_DATA.test(sample)) return NO_EVIDENCE;
  const bits = oddness(sample);
  // A long value counts even if it does not decode, so that its damage is reported.
  if (count >= 16) return bits > 4 && /[A-Z]/.test(sample) && /[a-z]/.test(sample) ? DOUBTFUL : NO_EVIDENCE;
  if (!isValid(clues) || !isCanonical(clues)) return NO_EVIDENCE;
  // `KEY=` is a name, though it decodes to text.
  if (padding === 1 && hasWordShape(sample) && isWordy(sample)) return NO_EVIDENCE;
  if (padding > 0) return bits > 0 || (bits > -4 && isText(clues)) ? DOUBTFUL : NO_EVIDENCE;
  return count >= 4 && bits > -1 && /.[A-Z]/.test(sample) && isText(clues) ? DOUBTFUL : NO_EVIDENCE;
}

/** Encoded bytes have many capitals. Names and paths do not, except for names such as `API_KEY`. */
function hasManyCapitals(sample: string): boolean {
  return !isHex(sample) && shareOf(/[^A-Z]+/g, sample) >= 0.25 && !/^[A-Z]+([_-][A-Z\d]+)+$/.test(sample);
}

/** A program wrote the field, so its name and its padding count for more than they do in free text. */
function rankOfField(clues: Clues, label = ''): number {
  const { sample, count, padding } = clues;
  const length = count + padding;
  if (SAYS_BASE64.test(label) && !/^(true|false|\d+)$/i.test(sample)) return NAMED;
  // A plain word or number may decode to text by chance: "file" gives "~)^".
  if (padding === 0 && /^(?:[A-Z]?[a-z]+|\d+)$/.test(sample)) return UNLIKELY;
  if (padding === 0 && count >= SURELY_TEXT && isHex(sample)) return UNLIKELY;
  const isPayload = SAYS_PAYLOAD.test(label);
  // So that the damage is reported, rather than that nothing was found.
  if (!isValid(clues)) return isPayload && length >= 32 && hasManyCapitals(sample) ? POSSIBLE : UNLIKELY;
  const isReadable = isText(clues);
  if ((padding > 0 && length <= SAMPLE_LENGTH) || (isReadable && length >= 12)) return LIKELY;
  const isRandom = hasManyCapitals(sample);
  if (isPayload && (isReadable || isRandom)) return length >= 8 ? LIKELY : POSSIBLE;
  if (length >= 64 && isRandom) return LIKELY;
  return isReadable || (length >= 16 && isRandom) ? POSSIBLE : UNLIKELY;
}

/** The evidence for all of a JSON string, a variable or a parameter. */
export function judgeField(clues: Clues, circumstances: Circumstances = {}): Evidence {
  if (clues.count === 0 && clues.padding === 0) return NO_EVIDENCE;
  const judged = clues.count >= SURELY_TEXT ? judge(clues, circumstances) : undefined;
  if (judged?.basis === 'content') return judged;
  const rank = rankOfField(clues, circumstances.label);
  if (rank === UNLIKELY && clues.count < 12 && !circumstances.isExpected) return NO_EVIDENCE;
  const { basis } = judged ?? judge(clues, circumstances);
  return { rank: basis ? Math.max(rank, POSSIBLE) : rank, basis };
}

/** What programs print where a value should be. */
const PLACEHOLDER = /^(?:null|n\/a|none|true|undefined|redacted|masked|hidden|changeme|todo|x{4,})$/i;

/** Whether valid Base64 is more likely a word, or words such as kubectl's `DATA+OMITTED`. */
export function isPlaceholder(digits: string): boolean {
  const words = digits.replace(/(?<=[A-Z]{4})\+(?=[A-Z]{4})/, '_');
  const isWordShaped = /^[A-Za-z_-]{3,}$/.test(words) && (/^[a-z]{4,}$/.test(words) || oddness(words) < -6);
  return PLACEHOLDER.test(digits) || (isWordShaped && !isHex(digits) && !givesText(digits));
}

/** A damaged value counts if it is long and looks encoded, so that its damage is reported. */
export function judgeDamaged(clues: Clues, circumstances: Circumstances): Evidence {
  const { rank } = judge(clues, circumstances);
  return rank > UNLIKELY ? { rank } : clues.count >= 16 && oddness(clues.sample) > 0 ? DOUBTFUL : NO_EVIDENCE;
}

/** Whether digits are a value of their own by what they hold, and not a word that happens to decode. */
export function standsAlone(digits: string): boolean {
  return (
    judge(cluesOf(digits)).basis === 'content' ||
    (digits.length < 12 && !isWordy(digits) && givesText(digits))
  );
}
