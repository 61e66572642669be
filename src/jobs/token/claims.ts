import { decode } from '../../codecs/base64/decode.js';
import { SextetError } from '../../core/errors.js';
import { minify } from '../../json/format.js';
import type { Data } from '../../text/data.js';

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
  /** Present when its signature was checked against a key. */
  readonly isVerified?: true;
}

export type DateClaim = 'iat' | 'nbf' | 'exp';

export type Members = Readonly<Record<string, unknown>>;

/** What stands for the members of bytes that are not JSON. */
export const NO_MEMBERS: Members = {};

/** Parsed only to be judged; the claims that are shown come from the token's own text. */
export function membersOf(json: Data): Members {
  try {
    // `minify` comes first, so that what counts as JSON here is what `decode` shows as JSON, BOM and all.
    return Object(JSON.parse(minify(json)));
  } catch (error) {
    // A JWS may sign any bytes, and then has no claims.
    if (error instanceof SextetError && error.code !== 'too-deep') return NO_MEMBERS;
    throw error;
  }
}

/** The members of a segment that is still in base64url. */
export function membersOfSegment(segment = ''): Members {
  try {
    return membersOf(decode(segment));
  } catch (error) {
    if (error instanceof SextetError) return NO_MEMBERS;
    throw error;
  }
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

/** `token` is in the compact form. */
export function describeToken(token: string): JwtFacts {
  const [header, claims] = token.split('.', 2).map((segment) => membersOfSegment(segment));
  const { iat, nbf, exp } = claims ?? {};
  const invalid = invalidDatesOf(claims ?? {});
  return {
    algorithm: typeof header.alg === 'string' ? header.alg : undefined,
    issuedAt: dateOf(iat),
    notBefore: dateOf(nbf),
    expiresAt: dateOf(exp),
    isExpired: typeof exp === 'number' ? Date.now() >= exp * 1000 : undefined,
    ...(invalid.length > 0 && { invalidDates: Object.fromEntries(invalid) }),
  };
}
