import { matchAt, skip } from '../../text/byte-string.js';
import type { Head } from '../scan.js';
import { type Format, MARKED, NO } from '../types.js';
import { isWholeWithoutSignature, unbrokenToken } from './bounds.js';
import { hasLiteralPayload, headerOf } from './header.js';
import { hasWholeSignature } from './signature.js';
import { BEARER } from './token.js';

/** A header is a JSON object, and Base64 that starts with `{` starts with `ew`, `ey` or `e3`. */
const TOKEN_START = /e[wy3](?:[\w=-]|[ \t]{0,80}[\r\n][ \t]{0,80}){1,16384}\.(?!\.\.)/y;

/** What a log or a report writes for the part of a signature that it leaves out: "...", "…", "***", "<redacted>". */
const LEFT_OUT = /^(?:\.\.\.|\xe2\x80\xa6|\*\*|[<[])/;

/** Whether spaces are where a wrapped token's lines ended, and not between words. */
function isWrappedAtSpaces(token: string): boolean {
  const segments = token.split('.', 6);
  if (segments.length === 5) return 'enc' in headerOf(token);
  if (segments.length !== 3) return false;
  return hasWholeSignature(token) || (segments[1].includes(' ') && isWholeWithoutSignature(token));
}

/** Whether the input is one token and nothing else, however damaged. */
function isOneToken({ text, start, isWhole }: Head): boolean {
  const first = skip(BEARER, text, start);
  if (!matchAt(TOKEN_START, text, first)) return false;
  const token = text.slice(first).trim();
  // An unencoded payload may hold any words and syntax, but no dot.
  if (hasLiteralPayload(token) && /^[\w-]+\.[^.\r\n]*\.[\w-]*$/.test(token)) return true;
  const isFlaskCookie = !('alg' in headerOf(token)) && /^[^.]*\.(?!e[wy3])[\w-]{6}\./.test(token);
  const isList = /\s(?:Bearer )?eyJ[\w-]+\.e[wy3]/.test(token) || (!isWhole && /\s/.test(token));
  const sample = token.slice(0, 65536);
  const hasWords = /\S +\S/.test(sample) && !isWrappedAtSpaces(token);
  const hasSyntax = /[,;&"']|\\[\r\n]|\s\S*[:<>{}()]/.test(sample);
  const isAbridged = LEFT_OUT.test(sample.slice(unbrokenToken(sample)?.length ?? 0));
  return !isFlaskCookie && !isList && !hasWords && !hasSyntax && !isAbridged;
}

export const jwt: Format<'jwt'> = {
  name: 'jwt',
  title: 'JWT',
  summary: 'a token, with or without Bearer; --key or --secret-file signs and verifies',
  reader: {
    detect: (head) => (isOneToken(head) ? MARKED : NO),
    load: async () => (await import('./scanner.js')).scanToken,
  },
};
