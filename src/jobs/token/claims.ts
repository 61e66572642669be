import { SextetError } from '../../core/errors.js';
import { compressionOf, headerOf, type Members } from '../../formats/jwt/header.js';
import { type SignatureFault, signatureFaultOf } from '../../formats/jwt/signature.js';
import { startOfText } from '../../identify/text.js';
import { minify } from '../../json/format.js';
import { readParts } from './parts.js';

/** What a person asks first of a token. Dates are ISO 8601, in UTC. */
export interface JwtFacts {
  readonly algorithm?: string;
  readonly issuedAt?: string;
  readonly notBefore?: string;
  readonly expiresAt?: string;
  /** Absent when the token has no `exp`, or one that is not a number. */
  readonly isExpired?: boolean;
  /** Those of `iat`, `nbf` and `exp` that are there but are not numbers, each as JSON. */
  readonly invalidDates?: Readonly<Partial<Record<DateClaim, string>>>;
  /** Why its claims cannot be read. Its dates are then unknown, and not absent. */
  readonly unreadableClaims?: string;
  /** How its payload is compressed: the header's `zip`. */
  readonly compression?: string;
  /** Present when no key could verify it. */
  readonly signatureFault?: SignatureFault;
  /** Present when its signature was checked against a key. */
  readonly isVerified?: true;
}

export type DateClaim = 'iat' | 'nbf' | 'exp';

/** `undefined` unless the bytes are a JSON object. A JWS may sign any bytes, and then has no claims. */
export function membersOf(json: Uint8Array): Members | undefined {
  try {
    // `minify` comes first, so that what counts as JSON here is what `decode` shows as JSON, BOM and all.
    const text = minify(json);
    return text.startsWith('{') ? JSON.parse(text) : undefined;
  } catch (error) {
    if (error instanceof SextetError && error.code !== 'too-deep') return undefined;
    throw error;
  }
}

/** Whether some bytes are meant to be a JSON object, be they valid or not. */
export function startsAsObject(payload: Uint8Array): boolean {
  return /^\s*\{/.test(startOfText(payload, 'utf-8', payload.length));
}

/** RFC 7519 §2: seconds since 1970. */
export function dateOf(seconds: unknown): string | undefined {
  const date = new Date(typeof seconds === 'number' ? seconds * 1000 : Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace('.000Z', 'Z');
}

/** A value from a token, short and in quotes, for a message. */
export function shown(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > 60 ? `${json.slice(0, 59)}…` : json;
}

export function invalidDatesOf(claims: Members): [DateClaim, string][] {
  return (['iat', 'nbf', 'exp'] as const)
    .filter((name) => claims[name] !== undefined && typeof claims[name] !== 'number')
    .map((name) => [name, shown(claims[name])]);
}

function datesOf(claims: Members): JwtFacts {
  const { iat, nbf, exp } = claims;
  const invalid = invalidDatesOf(claims);
  return {
    issuedAt: dateOf(iat),
    notBefore: dateOf(nbf),
    expiresAt: dateOf(exp),
    isExpired: typeof exp === 'number' ? Date.now() >= exp * 1000 : undefined,
    ...(invalid.length > 0 && { invalidDates: Object.fromEntries(invalid) }),
  };
}

async function factsOfClaims(token: string, maxSize: number | undefined): Promise<JwtFacts> {
  try {
    const { payload } = await readParts(token, maxSize);
    const claims = membersOf(payload);
    if (claims) return datesOf(claims);
    return {
      unreadableClaims: `the payload is ${payload.length > 0 ? 'no JSON object' : 'detached or empty'}`,
    };
  } catch (error) {
    if (error instanceof SextetError) return { unreadableClaims: error.message };
    throw error;
  }
}

/** `token` is in the compact form. `maxSize` limits what its claims inflate to. */
export async function factsOfToken(token: string, maxSize?: number): Promise<JwtFacts> {
  const header = headerOf(token);
  const compression = compressionOf(header);
  const signatureFault = signatureFaultOf(token);
  return {
    algorithm: typeof header.alg === 'string' ? header.alg : undefined,
    ...(await factsOfClaims(token, maxSize)),
    ...(compression !== undefined && { compression }),
    ...(signatureFault && { signatureFault }),
  };
}
