import { overMaxSize } from '../../core/limits.js';
import { fault } from '../../core/wording.js';
import { matchAt, skip, trimmedEnd } from '../../text/byte-string.js';
import type { Scanning } from '../../text/tape.js';
import { isWordy } from '../../values/oddness.js';
import type { Site } from '../../values/site.js';
import type { Head, Scan } from '../scan.js';
import { scanText } from '../text/text.js';
import { type Envelope, MARKED, NO } from '../types.js';
import { encryptedToken, hasLiteralPayload, headerOf, segmentsOf, showToken, UNVERIFIED } from './token.js';

const BEARER = /\s*(?:(?:Authorization[ \t]*:[ \t]*)?Bearer[ \t]+)?/iy;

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

function* scanToken(scan: Scan): Scanning {
  const { tape, settings } = scan;
  if (!(yield* tape.hold(settings.maxSize)))
    throw overMaxSize('this jwt input, which must be read whole,', settings.maxSize);
  const first = skip(BEARER, tape.text, 0);
  const last = Math.max(first, trimmedEnd(tape.text));
  const token = tape.text.slice(first, last);
  const segments = segmentsOf(token, tape.base + first);
  if (segments.length !== 3 && segments.length !== 5) {
    const hint =
      segments.length < 3 ? 'it may be cut short, or be another kind of token' : 'two tokens may be joined';
    scan.fault(
      fault(segments[3]?.start ?? tape.base + last, 'a JWT has three segments, with dots between them', hint),
      true,
    );
    return yield* scanText(scan);
  }
  for (const segment of segments) scan.site(segment);
  if (segments.length === 5) return scan.fault(encryptedToken(tape.base + first, token), true);
  scan.note(UNVERIFIED);
  async function render(bytesOf: (site: Site) => Promise<Uint8Array>): Promise<Uint8Array> {
    const decoded: Uint8Array[] = [];
    for (const segment of segments) decoded.push(await bytesOf(segment));
    return showToken(segments, decoded);
  }
  scan.document({ name: 'jwt.json', isJson: true, render });
}

export const jwt: Envelope<'jwt'> = {
  name: 'jwt',
  title: 'JWT',
  summary: 'a token, with or without Bearer; --key or --secret-file signs and verifies',
  reader: { detect: (head) => (isOneToken(head) ? MARKED : NO), load: () => scanToken },
};
