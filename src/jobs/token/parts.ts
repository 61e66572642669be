import { decode } from '../../codecs/base64/decode.js';
import { encode } from '../../codecs/base64/encode.js';
import { SextetError } from '../../core/errors.js';
import { compressionOf, hasLiteralPayload, headerOf, type Members } from '../../formats/jwt/header.js';
import { utf8 } from '../../text/utf8.js';

/** What a token says: its header and payload, decoded and inflated. */
export interface TokenParts {
  readonly header: Uint8Array;
  readonly payload: Uint8Array;
}

/** The three segments of a compact token. The signature of one that stops after its payload is empty. */
export function splitToken(token: string): [header: string, payload: string, signature: string] {
  const segments = token.split('.', 6);
  if (segments.length === 2 || segments.length === 3) return [segments[0], segments[1], segments[2] ?? ''];
  throw new SextetError(
    'invalid-envelope',
    segments.length === 5
      ? 'the token is encrypted (JWE), and not signed'
      : 'the input is not a token, which has three segments with dots between them',
  );
}

export function segmentOf(bytes: Uint8Array): string {
  return encode(bytes, { alphabet: 'base64url', padding: false });
}

function decodeSegment(segment: string, name: string): Uint8Array {
  try {
    return decode(segment);
  } catch (cause) {
    if (!(cause instanceof SextetError)) throw cause;
    // Its place is in the segment, and would be taken for one in the input.
    throw new SextetError(cause.code, `in the token's ${name}, ${cause.message}`, { cause });
  }
}

/** The bytes that were signed, which may be compressed. */
export function signedPayloadOf(token: string): Uint8Array {
  const [, payload] = splitToken(token);
  return hasLiteralPayload(token) ? utf8(payload) : decodeSegment(payload, 'payload');
}

/** Undoes any compression that the header names. An empty payload is one that was left out. */
export async function inflated(header: Members, payload: Uint8Array, maxSize?: number): Promise<Uint8Array> {
  const name = compressionOf(header);
  if (name === undefined || payload.length === 0) return payload;
  return (await import('../../formats/jwt/compression.js')).inflatePayload(name, payload, maxSize);
}

/** Nothing is verified. `maxSize` limits what is inflated. */
export async function readParts(token: string, maxSize?: number): Promise<TokenParts> {
  return {
    header: decodeSegment(splitToken(token)[0], 'header'),
    payload: await inflated(headerOf(token), signedPayloadOf(token), maxSize),
  };
}
