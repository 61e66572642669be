import { decode } from '../../codecs/base64/decode.js';
import { SextetError } from '../../core/errors.js';
import { detached } from '../../text/byte-string.js';

// The one reading of a token's header, so that what is shown is what is verified.

/** A JSON object, parsed only to be judged. What is shown comes from the token's own text. */
export type Members = Readonly<Record<string, unknown>>;

/** The members of some bytes, or of a segment that is still in base64url; `undefined` unless it is a JSON object. */
export function membersOfSegment(segment: string | Uint8Array): Members | undefined {
  try {
    const bytes = typeof segment === 'string' ? decode(segment) : segment;
    const json = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return /^\s*\{/.test(json) ? JSON.parse(json) : undefined;
  } catch (error) {
    if (error instanceof SextetError || error instanceof SyntaxError || error instanceof TypeError)
      return undefined;
    throw error;
  }
}

/** The tokens in a log mostly share one header. */
let latest: { segment: string; members: Members } = { segment: '', members: {} };

/** The header of a compact token. It has no members if it cannot be read. */
export function headerOf(token: string): Members {
  const [segment] = token.split('.', 1);
  if (segment !== latest.segment)
    latest = { segment: detached(segment), members: membersOfSegment(segment) ?? {} };
  return latest.members;
}

/** RFC 7797 §6: `b64` counts only where `crit` lists it. */
export function demandsLiteralPayload({ b64, crit }: Members): boolean {
  return b64 === false && Array.isArray(crit) && crit.includes('b64');
}

/** Whether the payload is not encoded. Without `crit` that is believed only of one that cannot be Base64. */
export function hasLiteralPayload(token: string): boolean {
  const header = headerOf(token);
  return demandsLiteralPayload(header) || (header.b64 === false && !/^[^.]*\.[\w\s=-]*(?:\.|$)/.test(token));
}

/** How the payload is compressed, if it is. Older versions of the JJWT library write `calg` for `zip`. */
export function compressionOf({ zip, calg }: Members): string | undefined {
  const name = zip ?? calg;
  return name === undefined || typeof name === 'string' ? name : JSON.stringify(name);
}
