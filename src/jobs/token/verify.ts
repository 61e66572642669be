import type { JWK } from 'jose';
import { compactVerify } from 'jose/jws/compact/verify';
import { decode, isValid } from '../../codecs/base64/decode.js';
import { type ErrorCode, SextetError } from '../../core/errors.js';
import { checkBoolean } from '../../core/options.js';
import { startOfText } from '../../identify/text.js';
import { HMAC_ALGORITHMS } from './algorithms.js';
import {
  dateOf,
  invalidDatesOf,
  type Members,
  membersOf,
  membersOfSegment,
  NO_MEMBERS,
  shown,
} from './claims.js';
import { badKey, unusableKey } from './key-faults.js';
import { type Keys, readKeys } from './keys.js';
import type { Key, VerifySettings } from './types.js';

type VerifyingKey = Key & Required<Pick<Key, 'forVerifying'>>;

function refusal(code: ErrorCode, message: string, hint?: string): SextetError {
  return new SextetError(code, message, { hint });
}

/** The header's algorithm. Its `jwk`, `jku`, `x5c` and `x5u` are never looked at: a forger would write those too. */
function checkHeader({ alg, crit }: Members): string {
  if (typeof alg !== 'string')
    throw refusal('invalid-envelope', 'the input is not a token: it has no header with an "alg"');
  if (alg.toLowerCase() === 'none')
    throw refusal(
      'invalid-signature',
      `the token has no signature: its algorithm is ${shown(alg)}`,
      'anyone could have written it',
    );
  // RFC 7797's `b64` is the one extension that is understood.
  const unknown = Array.isArray(crit) ? crit.find((name) => name !== 'b64') : undefined;
  if (unknown !== undefined)
    throw refusal('refused', `the token's "crit" header demands the unknown extension ${shown(unknown)}`);
  return alg;
}

function candidatesFor({ keys, isSet }: Keys, alg: string, kid: unknown): VerifyingKey[] {
  const named = isSet && kid !== undefined ? keys.filter(({ id }) => id === kid) : keys;
  if (named.length === 0) {
    const ids = keys.flatMap(({ id }) => (id === undefined ? [] : [shown(id)]));
    throw refusal(
      'invalid-signature',
      `the signature cannot be checked: the JWK Set has no signing key with the token's kid, ${shown(kid)}`,
      `it has ${ids.slice(0, 10).join(', ') || 'none with a kid'}; the keys may have been rotated`,
    );
  }
  const verifying = named.filter((key): key is VerifyingKey => !!key.forVerifying);
  if (verifying.length === 0) throw badKey('the key is not for signatures, by its own "key_ops"');
  const fitting = verifying.filter(({ algorithms }) => algorithms.includes(alg));
  if (fitting.length > 0) return fitting;
  const allowed = [...new Set(verifying.flatMap(({ algorithms }) => algorithms))];
  const owner = verifying.length > 1 ? 'the set of keys' : verifying[0].title;
  const isOtherKind = HMAC_ALGORITHMS.includes(alg) !== HMAC_ALGORITHMS.includes(allowed[0]);
  throw refusal(
    'invalid-signature',
    `the token's signature algorithm is ${shown(alg)}, but ${owner} allows only ${allowed.join(', ')}`,
    isOtherKind ? '--secret-file is for HS256, HS384 and HS512, and --key for all others' : undefined,
  );
}

/** The payload, if the signature is right. */
async function signedPayload(
  token: string,
  alg: string,
  key: JWK | Uint8Array,
  title: string,
): Promise<Uint8Array | undefined> {
  try {
    return (await compactVerify(token, key, { algorithms: [alg] })).payload;
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (code === 'ERR_JWS_SIGNATURE_VERIFICATION_FAILED') return undefined;
    throw code === 'ERR_JWS_INVALID'
      ? refusal('invalid-envelope', `the token is damaged: ${message}`)
      : unusableKey(title, error);
  }
}

/** Common mistakes with a secret. For each: the secret that was meant, the words for the error, and a hint. */
function slipsOf(secret: Uint8Array): [meant: Uint8Array, how: string, hint: string][] {
  const newline = secret.at(-1) !== 0x0a ? 0 : secret.at(-2) === 0x0d ? 2 : 1;
  const none = new Uint8Array();
  return [
    [
      newline ? secret.subarray(0, -newline) : none,
      "without the secret's last newline",
      'a secret is used byte for byte; write it with printf, not echo',
    ],
    [
      isValid(secret) ? decode(secret) : none,
      "with the secret's Base64 decoded",
      'decode it first, as with --secret-file <(sextet decode FILE)',
    ],
  ];
}

async function wrongSignature(
  token: string,
  alg: string,
  { forVerifying, title }: VerifyingKey,
): Promise<SextetError> {
  for (const [meant, how, hint] of forVerifying instanceof Uint8Array ? slipsOf(forVerifying) : []) {
    if (meant.length > 0 && (await signedPayload(token, alg, meant, title)))
      return refusal('invalid-signature', `the signature is wrong, but would hold ${how}`, hint);
  }
  return refusal(
    'invalid-signature',
    `the signature is wrong for ${title}`,
    'the token was changed, or signed with another key',
  );
}

/** RFC 7519 §4.1.4 and §4.1.5. */
function checkDates(payload: Uint8Array): void {
  const claims = membersOf(payload);
  const refuse = (code: ErrorCode, message: string): never => {
    throw new SextetError(code, message, {
      hint: 'its signature holds; --ignore-dates checks only that',
      choices: [{ label: 'Check only the signature', options: { ignoreDates: true } }],
    });
  };
  // A JWS may sign any bytes, but claims that do not parse must not pass for claims with no dates.
  if (claims === NO_MEMBERS && /^\s*\{/.test(startOfText(payload, 'utf-8', 256)))
    refuse('invalid-json', "the token's dates cannot be checked: its claims are not valid JSON");
  for (const [name, value] of invalidDatesOf(claims))
    if (name !== 'iat')
      refuse('invalid-envelope', `the token's ${name} is ${value}, not a number of seconds since 1970`);
  const { exp, nbf } = claims;
  const now = Date.now() / 1000;
  if (typeof exp === 'number' && now >= exp) refuse('expired', `the token expired at ${dateOf(exp) ?? exp}`);
  if (typeof nbf === 'number' && now < nbf)
    refuse('not-yet-valid', `the token is not yet valid: it starts at ${dateOf(nbf) ?? nbf}`);
}

/** Throws unless a compact token is valid, and gives the payload that was signed. */
export type Verifier = (token: string) => Promise<Uint8Array>;

/** Reads the keys at once, so that a fault in them is not taken for one in the token. */
export async function createVerifier(settings: VerifySettings): Promise<Verifier> {
  checkBoolean(settings.ignoreDates, 'ignoreDates');
  const keys = await readKeys(settings);
  return async (token) => {
    const segments = token.split('.', 6);
    if (segments.length !== 3) {
      const message =
        segments.length === 5
          ? 'the token is encrypted (JWE), and not signed'
          : 'the input is not a token, which has three segments with dots between them';
      throw refusal('invalid-envelope', message);
    }
    const header = membersOfSegment(segments[0]);
    const alg = checkHeader(header);
    const candidates = candidatesFor(keys, alg, header.kid);
    for (const { forVerifying, title } of candidates) {
      const payload = await signedPayload(token, alg, forVerifying, title);
      if (!payload) continue;
      if (!settings.ignoreDates) checkDates(payload);
      return payload;
    }
    throw await wrongSignature(token, alg, candidates[0]);
  };
}
