import { decodeQuickly } from './base64/natives.js';
import { type CodecName, codecNamed } from './list.js';

// Tells when text that was read as Base64 looks more like another codec. It only ever leads to a note or a hint.

/** This much of an input is enough to judge it. */
export const SAMPLE_LENGTH = 4096;

export interface Resemblance {
  readonly codec: CodecName;
  readonly title: string;
}

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const kindsOf = (text: string, pattern: RegExp): number => new Set(text.match(pattern)).size;

/** Base64 of zeros, of other repeats and of text keeps to few digits, and so fits the smaller alphabets by chance. */
function isLikelyBase64(digits: string): boolean {
  if (countOf(digits, /A/g) * 3 > digits.length || new Set(digits).size < Math.min(8, digits.length / 3 + 1))
    return true;
  const bytes = decodeQuickly(digits.slice(0, Math.min(256, digits.length & ~3)));
  return !!bytes?.every((byte) => (byte >= 0x20 && byte < 0x7f) || byte === 0 || (byte >= 9 && byte <= 13));
}

/** Eight digits of Base64 are all hex of one case three times in 100,000. */
function isHex(text: string, isCut: boolean): boolean {
  if (/^(?:(?:0x|\\x)?[\da-f]{2}(?:[:, -] *|(?=\\x)|$)){4,}.{0,3}$/i.test(text))
    return /[a-f]|x/i.test(text) || text.length > 16;
  const digits = text.replace(/^0x/, '');
  if (!/^(?:[\da-f]{8,}|[\dA-F]{8,})$/.test(digits) || (digits.length % 2 > 0 && !isCut)) return false;
  return digits !== text || !isLikelyBase64(digits);
}

/** Sixteen digits of Base64 are all Base32 of one case three times in 100,000. */
function base32Variant(text: string, isCut: boolean): CodecName | undefined {
  const joined = /^(?:\w{4}[ -]){2,}\w{1,4}=*$/.test(text) ? text.replace(/[ -]/g, '') : text;
  const [, digits, padding] = /^([\dA-Z]+|[\da-z]+)(=*)$/.exec(joined) ?? [];
  // No number of bytes gives a last group of 1, 3 or 6 digits.
  if (!digits || (!isCut && [1, 3, 6].includes(digits.length % 8))) return undefined;
  // Base64 never has three "=".
  const isPaddedSo = padding.length > 2 && joined.length % 8 === 0;
  if (padding && (joined.length % 8 > 0 || padding.length === 2)) return undefined;
  // Words have no figures, and a figure at the end is a count or a year.
  const isLong = digits.length >= 16 && /\d\D/.test(digits) && !isLikelyBase64(digits);
  if (!isPaddedSo && !isLong) return undefined;
  if (/^[A-Z2-7]+$/i.test(digits)) return 'base32';
  if (!isPaddedSo && digits.length < 20) return undefined;
  if (/^[\dA-V]+$/i.test(digits)) return 'base32hex';
  return !padding && !/[ILOU]/i.test(digits) ? 'crockford' : undefined;
}

/** Its digits are nearly all of Base64's, so the text must be long, or end as no Base64 does. */
function isBase58(text: string): boolean {
  if (!/^[1-9A-HJ-NP-Za-km-z]{25,}$/.test(text) || isLikelyBase64(text)) return false;
  const isMixed =
    countOf(text, /[a-z]/g) * 5 > text.length &&
    countOf(text, /[A-Z]/g) * 5 > text.length &&
    /\d\D/.test(text);
  // By length, the last digits that Base64 can have: those whose spare bits are zero.
  const lastDigits = [/./, /^$/, /[AQgw]$/, /[AEIMQUYcgkosw048]$/][text.length % 4];
  return isMixed && (text.length >= 100 || !lastDigits.test(text));
}

/** One line, or lines as long as wrapping makes them. Shorter ones are a list of values. */
function isWrappedAsOne(sample: string): boolean {
  const lines = sample.trim().split(/[\r\n]+/);
  return lines.slice(0, -1).every(({ length }) => length >= 60 && length === lines[0].length);
}

function isBase45(text: string, isCut: boolean): boolean {
  // The third digit of a group is at most W, or the group would be too large for two bytes.
  const fits =
    /^(?:[\dA-Z $%*+./:-]{2}[\dA-W]){5,}[\dA-Z $%*+./:-]{0,2}$/.test(text) &&
    (isCut || text.length % 3 !== 1);
  return (
    fits &&
    /\d/.test(text) &&
    /[$%*:.]/.test(text) &&
    kindsOf(text, /[^\dA-Z]/g) >= 3 &&
    !/%[23][BDF]/.test(text)
  );
}

/** A quarter of the digits are punctuation, of many kinds; a URL or a line of code has long words and few kinds. */
function base85Variant(text: string): CodecName | undefined {
  if (/^<~[!-uz\s]*(?:~>?)?$|^[!-uz\s]+~>$/.test(text)) return 'ascii85';
  const isDense = countOf(text, /[^\dA-Za-z]/g) * 7 >= text.length && kindsOf(text, /[^\w+/=.:-]/g) >= 6;
  if (
    text.length < 20 ||
    !isDense ||
    /[\w+/]{6}={1,2}(?:$|["&<])|data:|:\/\/|<\/\w+>/.test(text.slice(0, 100))
  )
    return undefined;
  const fitsAscii85 = /^[!-uz]+$/.test(text);
  const fitsZ85 = /^[\dA-Za-z.:+=^!/*?&<>()[\]{}@%$#-]+$/.test(text);
  // Where both fit, naming one would be a toss of a coin.
  return fitsAscii85 === fitsZ85 ? undefined : fitsZ85 ? 'z85' : 'ascii85';
}

/** The codec that some text, or its first `SAMPLE_LENGTH` characters, is more likely to be in than Base64. */
export function resembledCodec(sample: string): Resemblance | undefined {
  const isCut = sample.length >= SAMPLE_LENGTH;
  const unwrapped = sample.slice(0, SAMPLE_LENGTH).replace(/[\r\n]/g, '');
  const text = unwrapped.trim();
  const codec = isHex(text, isCut)
    ? 'hex'
    : (base32Variant(text, isCut) ??
      (isWrappedAsOne(sample) && isBase58(text)
        ? 'base58'
        : isBase45(unwrapped, isCut)
          ? 'base45'
          : base85Variant(text)));
  return codec && { codec, title: codecNamed(codec).title };
}
