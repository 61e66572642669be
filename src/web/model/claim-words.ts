// What the standard members of a token mean: RFC 7515 §4.1, RFC 7519 §4.1, RFC 8693 and OpenID Connect Core.

import { shortDate } from './dates.js';

const MEANINGS = new Map(
  Object.entries({
    alg: 'how it is signed',
    typ: 'what kind of token it is',
    cty: 'what its payload is',
    kid: 'which key signed it',
    jku: 'where its keys are published',
    jwk: 'the key that it claims signed it',
    x5c: 'the signer’s certificates',
    x5t: 'the signer’s certificate, by SHA-1',
    x5u: 'where the signer’s certificate is',
    crit: 'what a verifier must understand',
    zip: 'how its payload is compressed',
    iss: 'who issued it',
    sub: 'whom it is about',
    aud: 'whom it is meant for',
    exp: 'when it expires',
    nbf: 'when it becomes valid',
    iat: 'when it was issued',
    jti: 'its unique ID',
    azp: 'the client that it was issued to',
    client_id: 'the client that asked for it',
    scope: 'what it allows',
    nonce: 'ties it to one request',
    sid: 'its session',
    auth_time: 'when the user signed in',
    acr: 'how strong the sign-in was',
    amr: 'how the user signed in',
    at_hash: 'ties it to an access token',
    cnf: 'the key that its holder must have',
    act: 'who acts for the subject',
  }),
);

/** A few words on a member of the header or the claims. `value` is the JSON that follows it on its line. */
export function meaningOf(name: string, value: string): string | undefined {
  const meaning = MEANINGS.get(name);
  const time =
    meaning?.startsWith('when') && /^\d{1,11}(?:\.\d+)?\s*,?\s*$/.test(value) && Number.parseFloat(value);
  return time ? `${meaning}: ${shortDate(time * 1000)}` : meaning;
}
