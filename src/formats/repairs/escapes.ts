export type EscapeKind = 'percent' | 'json' | 'xml' | 'invisible';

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
};

/** The longest escape. */
export const LONGEST_ESCAPE = 16;

const TAB = 0x09;

const NAMED: Readonly<Record<string, number>> = {
  '/': 0x2f,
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

/** Each has a group for a hex number, a decimal one or a name. Text that was escaped twice is taken too. */
const PATTERNS: Readonly<Record<number, readonly [EscapeKind, RegExp]>> = {
  37: ['percent', /^%(?:25)?(?<hex>[0-7][\da-f])/i],
  92: ['json', /^\\{1,3}(?:u(?<hex>[\da-fA-F]{4})|(?<name>[/nrt\r\n]))/],
  38: [
    'xml',
    /^&(?:amp;)?(?:#[xX](?<hex>[\da-fA-F]+)|#(?<decimal>\d+)|(?<name>plus|sol|equals|nbsp|NewLine|Tab));/,
  ],
};

/** What word processors, chat programs and web pages slip into long words. */
const INVISIBLE = /^[\u00a0\u00ad\u2007\u200b-\u200f\u2028\u2029\u202f\u2060\ufeff]/;

export function mayStartEscape(byte: number): boolean {
  return byte in PATTERNS || byte >= 0x80;
}

/** The escape at the start of `text`, if there is one. */
export function readEscape(text: Uint8Array): Escape | undefined {
  const start = text.subarray(0, LONGEST_ESCAPE);
  if (start[0] >= 0x80) {
    const character = new TextDecoder('utf-8', { ignoreBOM: true }).decode(start);
    // A tab, because unlike a space it can never be taken for a lost "+".
    return INVISIBLE.test(character)
      ? { kind: 'invisible', length: start[0] < 0xe0 ? 2 : 3, byte: TAB }
      : undefined;
  }
  const [kind, pattern] = PATTERNS[start[0]];
  const match = pattern.exec(String.fromCharCode.apply(null, start as unknown as number[]));
  if (!match?.groups) return undefined;
  const { hex, decimal, name } = match.groups;
  const code = name ? NAMED[name] : hex ? Number.parseInt(hex, 16) : Number(decimal);
  if (code < 0x80) return { kind, length: match[0].length, byte: code };
  return code <= 0xffff && INVISIBLE.test(String.fromCharCode(code))
    ? { kind, length: match[0].length, byte: TAB }
    : undefined;
}
