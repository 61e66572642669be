/** What stands before a data URI in HTML, CSS, Markdown and code. */
const MARK = String.raw`&(?:quot|apos|#3[49]|#x2[27]);|srcset=["']|\]:|,(?=\s)|\\?["']|[(=<\x60]`;
export const MARK_BEHIND = new RegExp(String.raw`(?<=(?<!\\|srcset=(?=["']))(${MARK})\s{0,64})`, 'iy');

/** An optional media type, and the `;` or `,` after it. Each sign may be escaped. */
const TYPE = String.raw`(?:[\w.+-]{1,127}(?:\\{0,3}/|%2[Ff]|&#\w{2,4};)(?:[\w.+-]|&#\w{2,4};|\\u002[Bb]|%2[Bb]){1,127})?(?:[;,]|%3[Bb]|%2[Cc])`;
export const START = `(?:data|DATA|Data)(?::|%3[Aa])${TYPE}`;

/** It starts with the scheme and looks back for the mark, so that the engine can skip to each "data:". */
const EMBEDDED = new RegExp(String.raw`data:(?<=(?:${MARK})\s{0,64}data:)${TYPE}`, 'i');

export function hasEmbeddedDataUri(text: string): boolean {
  return EMBEDDED.test(text);
}

export function characterOf(code: number): string {
  return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
}

/** The error for markup that holds no value. */
export const NO_DATA_URI = [
  'there is no data URI or other Base64 in this text',
  'did you mean to encode it?',
] as const;
