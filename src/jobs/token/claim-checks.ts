import { type ErrorCode, SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import type { Members } from '../../formats/jwt/header.js';
import { dateOf, invalidDatesOf, membersOf, shown, startsAsObject } from './claims.js';
import type { VerifySettings } from './types.js';

function dateFault(code: ErrorCode, message: string): SextetError {
  return new SextetError(code, message, {
    hint: 'its signature holds; --ignore-dates leaves the dates unchecked',
    choices: [{ label: 'Check only the signature', options: { ignoreDates: true } }],
  });
}

/** RFC 7519 §4.1.4 and §4.1.5. */
function checkDates(claims: Members): void {
  for (const [name, value] of invalidDatesOf(claims))
    if (name !== 'iat')
      throw dateFault(
        'invalid-envelope',
        `the token's ${name} is ${value}, not a number of seconds since 1970`,
      );
  const { exp, nbf } = claims;
  const now = Date.now() / 1000;
  if (typeof exp === 'number' && now >= exp)
    throw dateFault('expired', `the token expired at ${dateOf(exp) ?? exp}`);
  if (typeof nbf === 'number' && now < nbf)
    throw dateFault('not-yet-valid', `the token is not yet valid: it starts at ${dateOf(nbf) ?? nbf}`);
}

/** RFC 7519 §4.1.1 and §4.1.3: names are compared exactly, and only `aud` may be a list. */
function checkParty(claims: Members, claim: 'iss' | 'aud', wanted: VerifySettings['issuer']): void {
  if (wanted === undefined) return;
  const names: unknown[] = [wanted].flat();
  const value = claims[claim];
  if ((claim === 'aud' && Array.isArray(value) ? value : [value]).some((name) => names.includes(name)))
    return;
  const title = `${claim === 'iss' ? 'issuer' : 'audience'} (${claim})`;
  const found = value === undefined ? `the token has no ${title}` : `the token's ${title} is ${shown(value)}`;
  throw new SextetError('refused', `${found}, but it must be ${names.map(shown).join(' or ')}`, {
    hint: 'its signature holds; names are compared exactly, letter case and any last slash included',
  });
}

/** Throws unless the claims in a payload whose signature holds are as the settings demand. */
export function checkClaims(payload: Uint8Array, settings: VerifySettings, note: NoteSink): void {
  const { issuer, audience, ignoreDates } = settings;
  if (ignoreDates && issuer === undefined && audience === undefined) return;
  const claims = membersOf(payload);
  // A JWS may sign any bytes, but claims that do not parse must not pass for claims with no dates.
  if (!claims && !ignoreDates && startsAsObject(payload))
    throw dateFault('invalid-json', "the token's dates cannot be checked: its claims are not valid JSON");
  checkParty(claims ?? {}, 'iss', issuer);
  checkParty(claims ?? {}, 'aud', audience);
  if (ignoreDates) return;
  if (claims) checkDates(claims);
  else note({ code: 'caution', message: 'the payload is no JSON object, so no dates were checked' });
}
