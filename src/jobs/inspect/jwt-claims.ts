/** What a person asks first of a token. Dates are ISO 8601, in UTC. */
export interface JwtFacts {
  readonly algorithm?: string;
  readonly issuedAt?: string;
  readonly notBefore?: string;
  readonly expiresAt?: string;
  /** Absent when the token has no `exp`. */
  readonly isExpired?: boolean;
}

/** Parsed only to be described; the claims that are shown come from the token's own text. */
function membersOf(json: Uint8Array): Record<string, unknown> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(json)));
  } catch {
    // A JWS may sign any bytes, and then has no claims.
    return {};
  }
}

/** RFC 7519 §2: seconds since 1970. */
function dateOf(seconds: unknown): string | undefined {
  const date = new Date(typeof seconds === 'number' ? seconds * 1000 : Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace('.000Z', 'Z');
}

export function describeJwt(header: Uint8Array, payload: Uint8Array, now = Date.now()): JwtFacts {
  const { alg } = membersOf(header);
  const { iat, nbf, exp } = membersOf(payload);
  return {
    algorithm: typeof alg === 'string' ? alg : undefined,
    issuedAt: dateOf(iat),
    notBefore: dateOf(nbf),
    expiresAt: dateOf(exp),
    isExpired: typeof exp === 'number' ? now >= exp * 1000 : undefined,
  };
}
