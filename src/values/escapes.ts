import { byteString, bytesOf, nameOf, nextIndex, skip } from '../text/byte-string.js';

export type EscapeKind = 'percent' | 'json' | 'xml' | 'invisible' | 'colour';

/** One character of Base64, or of whitespace, spelled another way. */
export interface Escape {
  readonly kind: EscapeKind;
  readonly length: number;
  readonly byte: number;
}

export const ESCAPE_NOTES: Readonly<Record<EscapeKind, string>> = {
  percent: 'undid percent-escapes, as in a URL',
  json: 'undid backslash escapes, as in a JSON string',
  xml: 'undid XML character references',
  invisible: 'removed non-breaking or zero-width spaces',
  colour: "left out a terminal's colour codes",
};

/** No escape has more characters than this, so a reader need hold back no more. */
export const LONGEST_ESCAPE = 32;

const TAB = 0x09;
const ESC = 0x1b;

const CODES_BY_NAME: Readonly<Record<string, number>> = {
  '/': 0x2f,
  // As in Java's properties files.
  '=': 0x3d,
  n: 0x0a,
  r: 0x0d,
  t: TAB,
  // A line continued, as in CSS or a shell.
  '\n': 0x0a,
  '\r': 0x0d,
  plus: 0x2b,
  sol: 0x2f,
  equals: 0x3d,
  nbsp: 0xa0,
  NewLine: 0x0a,
  Tab: TAB,
};

/** By the code of the first character: `%`, `\` or `&`. Twice-escaped forms such as `%253D` match too. */
const PATTERNS: Readonly<Record<number, readonly [EscapeKind, RegExp]>> = {
  37: ['percent', /^%(?:25)?(?<hex>[0-7][\da-f])/i],
  92: ['json', /^\\{1,4}(?:[ux](?<hex>(?<=u)[\da-fA-F]{4}|(?<=x)[\da-fA-F]{2})|(?<name>[/=nrt\r\n]))/],
  38: [
    'xml',
    /^&(?:amp;)?(?:#[xX](?<hex>[\da-fA-F]+)|#(?<decimal>\d+)|(?<name>plus|sol|equals|nbsp|NewLine|Tab));/,
  ],
};

/** What word processors, chat programs and web pages slip into long words. */
const INVISIBLE = /^[\u00a0\u00ad\u2007\u200b-\u200f\u2028\u2029\u202f\u2060\ufeff]/;

/** Sets a terminal's colours, resets them as `tput` does, or clears the rest of a line as `grep` does. A JSON log has its ESC as an escape. */
export const COLOUR_CODE = String.raw`(?:\x1b|\\u001[bB])(?:\[[\d;:]{0,24}[mK]|\(B)`;
const COLOUR_AT = new RegExp(COLOUR_CODE, 'y');

export function mayStartEscape(byte: number): boolean {
  return byte === ESC || byte === 0x25 || byte === 0x5c || byte === 0x26 || byte >= 0x80;
}

/** The escape at an offset in a byte string, if there is one. */
export function escapeAt(text: string, at: number): Escape | undefined {
  const first = text.charCodeAt(at);
  if (!mayStartEscape(first)) return undefined;
  if (first >= 0x80) {
    const isInvisible =
      (first === 0xc2 || first === 0xe2 || first === 0xef) &&
      INVISIBLE.test(nameOf(bytesOf(text.slice(at, at + 3))));
    // A tab, because unlike a space it can never be taken for a lost "+".
    return isInvisible ? { kind: 'invisible', length: first < 0xe0 ? 2 : 3, byte: TAB } : undefined;
  }
  const colourEnd = first === ESC || first === 0x5c ? skip(COLOUR_AT, text, at) : at;
  if (colourEnd > at) return { kind: 'colour', length: colourEnd - at, byte: TAB };
  if (first === ESC) return undefined;
  const [kind, pattern] = PATTERNS[first];
  const match = pattern.exec(text.slice(at, at + LONGEST_ESCAPE));
  if (!match?.groups) return undefined;
  const { hex, decimal, name } = match.groups;
  const code = name ? CODES_BY_NAME[name] : hex ? Number.parseInt(hex, 16) : Number(decimal);
  if (code < 0x80) return { kind, length: match[0].length, byte: code };
  return code <= 0xffff && INVISIBLE.test(String.fromCharCode(code))
    ? { kind, length: match[0].length, byte: TAB }
    : undefined;
}

/** The escape at the start of `text`, if there is one. */
export function readEscape(text: Uint8Array): Escape | undefined {
  return escapeAt(byteString(text.subarray(0, LONGEST_ESCAPE)), 0);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
const ESCAPE_START = /[%\\&\x1b\xc2\xe2\xef]/g;

export function hasNoWidth({ kind }: Escape): boolean {
  return kind === 'invisible' || kind === 'colour';
}

/** A byte string with its escapes undone. */
export function unescaped(text: string): string {
  let plain = '';
  let at = 0;
  for (let start = nextIndex(ESCAPE_START, text, 0); start < text.length; ) {
    const found = escapeAt(text, start);
    if (found) {
      plain += text.slice(at, start) + (hasNoWidth(found) ? '' : String.fromCharCode(found.byte));
      at = start + found.length;
    }
    start = nextIndex(ESCAPE_START, text, Math.max(at, start + 1));
  }
  return plain + text.slice(at);
}

/** The same for a text that may be only the start of a longer one. Its end is dropped: an escape may be cut there. */
export function unescapedStart(text: string, isWhole: boolean): string {
  return isWhole ? unescaped(text) : unescaped(text.slice(0, -LONGEST_ESCAPE)).slice(0, -LONGEST_ESCAPE);
}
