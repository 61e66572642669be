import { runCoder } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import type { Note } from '../../core/notes.js';
import { fault } from '../../core/wording.js';
import { minify } from '../../json/format.js';
import { byteString, matchAt } from '../../text/byte-string.js';
import { isUnlocated } from '../../text/position.js';
import { utf8 } from '../../text/utf8.js';
import { peekBytes } from '../../values/digits.js';
import { DECLARED, LIKELY, NO_EVIDENCE } from '../../values/evidence.js';
import { Repairer } from '../../values/repairer.js';
import type { Site, Spelling } from '../../values/site.js';
import { AS_WRITTEN, wholeDecoder } from '../../values/spelling.js';
import type { Scan } from '../scan.js';
import { labelAfter } from '../text/context.js';

export const BEARER = /\s*(?:(?:Authorization[ \t]*:[ \t]*)?Bearer[ \t]+)?/iy;

export const UNVERIFIED: Note = {
  code: 'unverified',
  message: 'the signature was not verified; anyone could have written these claims',
};

const SIGNED = ['header', 'payload', 'signature'];
const ENCRYPTED = ['header', 'key', 'iv', 'ciphertext', 'tag'];

/** RFC 7515 §2 has no padding, which `strict` allows only when it knows that this is base64url. */
const SEGMENT: Spelling = { spaces: 'whitespace', alphabet: 'base64url' };

/** The start of a header's JSON. */
export function headerOf(token: string): string {
  return byteString(peekBytes(token.slice(0, 1024).replace(/\s/g, '')));
}

/** RFC 7797: the payload is not encoded. */
export function hasLiteralPayload(header: string): boolean {
  return /"b64"\s*:\s*false/.test(header);
}

/** A site for each segment of a signed token, or of an encrypted one. `token` starts at the offset `start`. */
export function segmentsOf(token: string, start: number): Site[] {
  const texts = token.split('.', 6);
  const names = texts.length === ENCRYPTED.length ? ENCRYPTED : SIGNED;
  const isLiteral = hasLiteralPayload(headerOf(token));
  let at = start;
  return texts.map(({ length }, index) => {
    const isAsWritten = isLiteral && names[index] === 'payload';
    at += length + 1;
    return {
      ...{ key: names[index], noun: 'segment', standing: 'item', envelope: 'jwt', isSigned: true },
      ...{ start: at - length - 1, end: at - 1 },
      spelling: isAsWritten ? AS_WRITTEN : SEGMENT,
      evidence: isAsWritten || length === 0 ? NO_EVIDENCE : DECLARED,
    };
  });
}

export function encryptedToken(offset: number, token: string, key?: string): SextetError {
  const header = headerOf(token);
  const methods = ['alg', 'enc'].flatMap((name) => {
    const value = new RegExp(`"${name}"\\s*:\\s*"([\\w+-]{1,40})"`).exec(header)?.[1];
    return value ? [`${name} ${value}`] : [];
  });
  return fault(
    offset,
    `five segments make an encrypted token (JWE)${methods.length > 0 ? `, with ${methods.join(' and ')}` : ''}`,
    `it cannot be read without its key; decode --pick ${key ? `${key}/` : ''}header shows its header`,
  );
}

function asJson(bytes: Uint8Array, { key, start }: Site): string {
  try {
    return minify(bytes);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    throw fault(
      start,
      `the JWT's ${key} is not JSON: ${error.message}`,
      `--pick ${key} gives its bytes`,
      error.code,
    );
  }
}

/** The signature is decoded but not shown: a damaged one is a fault in the token. */
export function showToken([header, payload]: readonly Site[], decoded: readonly Uint8Array[]): Uint8Array {
  return utf8(`{"header":${asJson(decoded[0], header)},"payload":${asJson(decoded[1], payload)}}\n`);
}

/** A token inside other text gives its header and payload, as a token alone does. */
const WHOLE_TOKEN: Spelling = {
  createDecoder: (note) =>
    wholeDecoder((written, emit) => {
      const segments = segmentsOf(byteString(written), 0);
      const decoded = segments.map(({ start, end, spelling }) => {
        const text = written.subarray(start, end);
        try {
          return spelling === AS_WRITTEN
            ? text
            : runCoder(new Repairer({ spaces: 'whitespace' }, { isNamed: false }, note), text);
        } catch (error) {
          throw isUnlocated(error) ? Object.assign(error, { offset: start + error.offset }) : error;
        }
      });
      emit(showToken(segments, decoded));
      note(UNVERIFIED);
    }),
};

/** A header is a JSON object, and Base64 that starts with `{` starts with `ew`, `ey` or `e3`. */
const TOKEN = /e[wy3][\w-]+={0,2}\.(?:(?:[\w-]*\.){3}[\w-]+|[\w-]*={0,2}\.[\w-]*={0,2})(?![\w+/-])/y;

/** Reports the token that starts `text`, at the offset `start`, and says where it ends; 0 if none is there. */
export function readToken(scan: Scan, start: number, text: string): number {
  const token = matchAt(TOKEN, text, 0)?.[0];
  const header = token ? headerOf(token) : '';
  // Flask's cookies have three segments too, the second of which is a time.
  if (!token || !/^\{\s*["}]/.test(header) || !(header.includes('"alg"') || /^[^.]*\.e[wy3]/.test(token)))
    return 0;
  const end = start + token.length;
  if (text.startsWith('..', token.length)) return 0;
  const key = labelAfter(scan.tape.behind(start));
  const segments = segmentsOf(token, start);
  const isEncrypted = segments.length > SIGNED.length;
  scan.site({
    ...{
      key: key ?? 'token',
      noun: 'token',
      standing: 'run',
      start,
      end,
      spelling: WHOLE_TOKEN,
      isSigned: true,
    },
    evidence: { rank: LIKELY },
    isToken: !isEncrypted,
    fault: isEncrypted ? encryptedToken(start, token, key) : undefined,
  });
  for (const segment of segments)
    scan.site({
      ...segment,
      key: key ? `${key}/${segment.key}` : segment.key,
      standing: 'aside',
      envelope: undefined,
      notes: [UNVERIFIED],
    });
  return end;
}
