import { SextetError } from '../core/errors.js';
import { matchAt, skip } from '../text/byte-string.js';
import type { Scanning } from '../text/tape.js';
import { DECLARED, isWordy } from '../values/evidence.js';
import { isOneValue } from '../values/segmenter/whole.js';
import { HEADER_LIMIT, noteHiddenBytes, noteLength } from './cautions.js';
import { CANONICAL } from './media-fields.js';
import type { Head, Scan } from './scan.js';
import { type Format, MARKED, NO, type Writer } from './types.js';

const PREFIX = 'Authorization: Basic ';
const SCHEME = /(?:(?:Proxy-)?Authorization[ \t]*:[ \t]*)?Basic[ \t]+/iy;

function isOnlyCredentials({ text, start, isWhole }: Head): boolean {
  const scheme = matchAt(SCHEME, text, start)?.[0];
  if (!scheme) return false;
  const rest = text.slice(start + scheme.length).trim();
  if (/\s/.test(rest)) return isOneValue(rest, isWhole);
  return (
    !/[,;"']/.test(rest) && (scheme.includes(':') || !isWordy(rest.slice(0, 64)) || rest.length % 4 === 0)
  );
}

function* scanCredentials(scan: Scan): Scanning {
  const { tape } = scan;
  const text = yield* tape.look(tape.start);
  const start = tape.start + skip(SCHEME, text, skip(/\s*/y, text, 0));
  const end = yield* tape.drain();
  const spelling = { settledBy: 'basic-auth' };
  scan.site({
    key: 'credentials',
    standing: 'item',
    format: 'basic-auth',
    start,
    end,
    spelling,
    evidence: DECLARED,
  });
}

export const basicAuthWriter: Writer = {
  fields: {},
  fixed: CANONICAL,
  extension: 'txt',
  frame(part, settings, note) {
    if (!part.head.includes(0x3a)) {
      throw new SextetError('refused', 'Basic credentials need a colon between the user and the password', {
        hint: 'write user:password; for a token with no password, end it with a colon',
      });
    }
    if (
      !noteHiddenBytes(part, 'the credential', note) &&
      part.head.some((byte) => byte < 0x20 || byte === 0x7f)
    ) {
      note({
        code: 'caution',
        message: 'the credential has a newline or another control character, which RFC 7617 forbids',
      });
    }
    noteLength(part, settings, PREFIX, HEADER_LIMIT, 'which many servers refuse in a header', note);
    return { before: PREFIX, after: '' };
  },
};

export const basicAuth: Format<'basic-auth'> = {
  name: 'basic-auth',
  title: 'Basic credentials',
  summary: 'Authorization: Basic ..., from user:password (RFC 7617)',
  writer: basicAuthWriter,
  reader: { detect: (head) => (isOnlyCredentials(head) ? MARKED : NO), load: () => scanCredentials },
};
