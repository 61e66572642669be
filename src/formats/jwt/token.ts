import { decode } from '../../codecs/base64/decode.js';
import { runCoder } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import type { Note, NoteSink } from '../../core/notes.js';
import { fault } from '../../core/wording.js';
import { minify } from '../../json/format.js';
import { byteString } from '../../text/byte-string.js';
import { isUnlocated } from '../../text/position.js';
import { utf8 } from '../../text/utf8.js';
import { DECLARED, LIKELY, NO_EVIDENCE } from '../../values/evidence.js';
import { Repairer } from '../../values/repairer.js';
import type { Site, Spelling, ValueDecoder } from '../../values/site.js';
import { AS_WRITTEN, wholeDecoder } from '../../values/spelling.js';
import type { Scan } from '../scan.js';
import { labelAfter } from '../text/context.js';
import { tokenAt } from './bounds.js';
import { compressionOf, hasLiteralPayload, headerOf } from './header.js';
import { signatureFaultOf, unverifiedNote } from './signature.js';

export const BEARER = /\s*(?:(?:Authorization[ \t]*:[ \t]*)?Bearer[ \t]+)?/iy;

/** A segment of a token that stands inside other text. */
interface InnerSegment extends Site {
  readonly whole?: Site;
}

const SIGNED = ['header', 'payload', 'signature'];
const ENCRYPTED = ['header', 'key', 'iv', 'ciphertext', 'tag'];

/** RFC 7515 §2 has no padding, which `strict` allows only when it knows that this is base64url. */
const SEGMENT: Spelling = { spaces: 'whitespace', alphabet: 'base64url' };

/** A signature that stops inside a group of digits gives the bytes that are whole. */
const CUT_SEGMENT: Spelling = {
  createDecoder: () =>
    wholeDecoder((written, emit) => {
      const digits = byteString(written).replace(/[\s=]/g, '');
      emit(decode(digits.length % 4 === 1 ? digits.slice(0, -1) : digits));
    }),
};

/** Plain claims show their own end. Compressed ones show it only when they are inflated. */
const MAY_BE_CUT: Note = {
  code: 'caution',
  message: 'no dot follows, so the compressed bytes may be cut short',
};

function spellingOf(name: string, token: string, text: string): Spelling {
  if (name === 'payload' && hasLiteralPayload(token)) return AS_WRITTEN;
  const isCut = name === 'signature' && signatureFaultOf(token) === 'cut short';
  return isCut && text.replace(/\s/g, '').length % 4 > 0 ? CUT_SEGMENT : SEGMENT;
}

/**
 * A site for each segment of a signed token, or of an encrypted one. `token` starts at the offset `start`, and has
 * spaces for any `joints`. One that stops after its payload gets an empty signature.
 */
export function segmentsOf(token: string, start: number, joints?: readonly string[]): Site[] {
  const texts = token.split('.', 6);
  const stopsEarly = texts.length === 2;
  if (stopsEarly) texts.push('');
  const names = texts.length === ENCRYPTED.length ? ENCRYPTED : SIGNED;
  let next = 0;
  return texts.map((text, index) => {
    const key = names[index];
    const own = joints ? text.trim() : text;
    const at = start + Math.min(next, token.length) + text.indexOf(own);
    next += text.length + 1;
    const spelling = spellingOf(key, token, text);
    return {
      ...{ key, keySuffix: `/${key}`, noun: 'segment', standing: 'item', format: 'jwt', isSigned: true },
      ...{ start: at, end: at + own.length },
      spelling: joints ? { ...spelling, joints } : spelling,
      evidence: spelling === AS_WRITTEN || own === '' ? NO_EVIDENCE : DECLARED,
      ...(stopsEarly && key === 'payload' && compressionOf(headerOf(token)) && { notes: [MAY_BE_CUT] }),
    };
  });
}

export function encryptedToken(offset: number, token: string, key?: string): SextetError {
  const header = headerOf(token);
  const methods = ['alg', 'enc'].flatMap((name) => {
    const value = header[name];
    return typeof value === 'string' && /^[\w+-]{1,40}$/.test(value) ? [`${name} ${value}`] : [];
  });
  return fault(
    offset,
    `five segments make an encrypted token (JWE)${methods.length > 0 ? `, with ${methods.join(' and ')}` : ''}`,
    `it cannot be read without its key; decode --pick ${key ? `${key}/` : ''}header shows its header`,
  );
}

/** Gives the payload as it is shown. */
export type Inflate = (payload: Uint8Array) => Uint8Array;

/** The decompressor is loaded only for a token whose header asks for it. */
export async function loadInflate(name: string | undefined, maxSize: number): Promise<Inflate> {
  if (name === undefined) return (payload) => payload;
  const { inflatePayload } = await import('./compression.js');
  return (payload) => inflatePayload(name, payload, maxSize);
}

function asJson(bytes: Uint8Array, { key, start }: Site, inflate?: Inflate): string {
  const hint = `--pick ${key} gives its bytes`;
  let json: Uint8Array | undefined;
  try {
    json = inflate?.(bytes) ?? bytes;
    return minify(json);
  } catch (error) {
    if (!(error instanceof SextetError) || error.code === 'too-large') throw error;
    throw fault(
      start,
      json ? `the JWT's ${key} is not JSON: ${error.message}` : error.message,
      hint,
      error.code,
    );
  }
}

/** The signature is decoded but not shown: a damaged one is a fault in the token. */
export function showToken(
  [header, payload]: readonly Site[],
  decoded: readonly Uint8Array[],
  inflate: Inflate,
): Uint8Array {
  const shownHeader = asJson(decoded[0], header);
  if (decoded[1].length === 0)
    throw fault(
      payload.start,
      "the JWT's payload is detached, or empty",
      'a detached payload travels apart from its token; --pick header gives the header',
      'invalid-json',
    );
  return utf8(`{"header":${shownHeader},"payload":${asJson(decoded[1], payload, inflate)}}\n`);
}

/** A token inside other text gives its header and payload, as a token alone does. */
function createTokenDecoder(inflate: Inflate, note: NoteSink): ValueDecoder {
  return wholeDecoder((written, emit) => {
    const token = byteString(written);
    const segments = segmentsOf(token, 0);
    const decoded = segments.map(({ start, end, spelling }) => {
      const text = written.subarray(start, end);
      try {
        // Neither an unencoded payload nor a cut signature has anything to repair.
        return spelling === SEGMENT
          ? runCoder(new Repairer({ spaces: 'whitespace' }, { isNamed: false }, note), text)
          : text;
      } catch (error) {
        throw isUnlocated(error) ? Object.assign(error, { offset: start + error.offset }) : error;
      }
    });
    emit(showToken(segments, decoded, inflate));
    note(unverifiedNote(signatureFaultOf(token)));
  });
}

/** Apart from `readToken`, so that a site does not keep the text around it in memory. */
function wholeTokenSpelling(
  compression: string | undefined,
  maxSize: number,
  joints?: readonly string[],
): Spelling {
  return {
    joints,
    createDecoder: async (note) => createTokenDecoder(await loadInflate(compression, maxSize), note),
  };
}

/** Reports the token that starts `text`, at the offset `start`, and says where it ends; 0 if none is there. */
export function readToken(scan: Scan, start: number, text: string): number {
  const written = tokenAt(text);
  if (!written) return 0;
  const { text: token, joints } = written;
  const end = start + token.length;
  const key = labelAfter(scan.tape.behind(start));
  const segments = segmentsOf(token, start, joints);
  const isEncrypted = segments.length > SIGNED.length;
  const unverified = unverifiedNote(isEncrypted ? undefined : signatureFaultOf(token));
  const whole: Site = {
    ...{ key: key ?? 'token', noun: 'token', hasSegments: true, standing: 'run', start, end, isSigned: true },
    spelling: wholeTokenSpelling(compressionOf(headerOf(token)), scan.settings.maxSize, joints),
    evidence: { rank: LIKELY },
    isToken: !isEncrypted,
    fault: isEncrypted ? encryptedToken(start, token, key) : undefined,
  };
  scan.site(whole);
  for (const segment of segments) {
    const inner: InnerSegment = {
      ...segment,
      key: key ? `${key}/${segment.key}` : segment.key,
      standing: 'aside',
      format: undefined,
      notes: [unverified, ...(segment.notes ?? [])],
      whole,
    };
    scan.site(inner);
  }
  return end;
}

/** The signed token inside other text that this site is, or is a segment of. */
export function tokenSiteOf(site: InnerSegment): Site | undefined {
  return [site, site.whole].find((candidate) => candidate?.isToken);
}
