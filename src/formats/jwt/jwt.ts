import { matchAt, skip } from '../../text/byte-string.js';
import { isWordy } from '../../values/oddness.js';
import type { Head } from '../scan.js';
import { type Envelope, MARKED, NO } from '../types.js';
import { BEARER, hasLiteralPayload, headerOf } from './token.js';

/** A header is a JSON object, and Base64 that starts with `{` starts with `ew`, `ey` or `e3`. */
const TOKEN_START = /e[wy3](?:[\w=-]|[ \t]{0,80}[\r\n][ \t]{0,80}){1,16384}\.(?!\.\.)/y;

/** Whether the input is one token and nothing else, however damaged. */
function isOneToken({ text, start, isWhole }: Head): boolean {
  const first = skip(BEARER, text, start);
  if (!matchAt(TOKEN_START, text, first)) return false;
  const token = text.slice(first).trim();
  const header = headerOf(token);
  // An unencoded payload may hold any words and syntax, but no dot.
  if (hasLiteralPayload(header) && /^[\w-]+\.[^.\r\n]*\.[\w-]*$/.test(token)) return true;
  const isFlaskCookie = !header.includes('"alg"') && /^[^.]*\.(?!e[wy3])[\w-]{6}\./.test(token);
  const isList = /\s(?:Bearer )?eyJ[\w-]+\.e[wy3]/.test(token) || (!isWhole && /\s/.test(token));
  const hasWords = [...token.slice(0, 65536).matchAll(/\S +(\S+)/g)].some(([, word]) => isWordy(word));
  const hasSyntax = /[,;&"']|\s\S*[:<>{}()]/.test(token.slice(0, 65536));
  return !isFlaskCookie && !isList && !hasWords && !hasSyntax;
}

export const jwt: Envelope<'jwt'> = {
  name: 'jwt',
  title: 'JWT',
  summary: 'a token, with or without Bearer; --key or --secret-file signs and verifies',
  reader: {
    detect: (head) => (isOneToken(head) ? MARKED : NO),
    load: async () => (await import('./scanner.js')).scanToken,
  },
};
