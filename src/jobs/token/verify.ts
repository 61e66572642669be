import { compactVerify } from 'jose/jws/compact/verify';
import { decode, isValid } from '../../codecs/base64/decode.js';
import { INTEGER, parseDer } from '../../contents/der/elements.js';
import { type ErrorCode, SextetError } from '../../core/errors.js';
import { checkMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { checkBoolean, checkOption } from '../../core/options.js';
import {
  demandsLiteralPayload,
  hasLiteralPayload,
  headerOf,
  type Members,
} from '../../formats/jwt/header.js';
import { signatureFaultOf } from '../../formats/jwt/signature.js';
import { checkAlgorithm, HMAC_ALGORITHMS } from './algorithms.js';
import { checkClaims } from './claim-checks.js';
import { shown } from './claims.js';
import { badKey, unusableKey } from './key-faults.js';
import { type Keys, readKeys } from './keys.js';
import { inflated, splitToken } from './parts.js';
import type { Key, KeyMaterial, VerifySettings } from './types.js';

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
  if (verifying.length === 0) throw badKey('the key may not verify, by its own "key_ops" or usages');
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
  key: KeyMaterial,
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
function slipsOf(
  secret: Uint8Array<ArrayBuffer>,
): [meant: Uint8Array<ArrayBuffer>, how: string, hint: string][] {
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

/** OpenSSL and Java write an ECDSA signature as a DER sequence, where RFC 7518 §3.4 wants two bare numbers. */
function isDerSignature(alg: string, segment: string): boolean {
  if (!alg.startsWith('ES') || !isValid(segment)) return false;
  const { elements, fault } = parseDer(decode(segment));
  return !fault && !!elements[0]?.startsWith(INTEGER, INTEGER);
}

/** The cause that shows in the token itself, if a signature fails. */
function faultInToken(token: string, alg: string): SextetError | undefined {
  const [, payload, signature] = splitToken(token);
  if (isDerSignature(alg, signature))
    return refusal(
      'invalid-signature',
      `the signature is in DER form, but ${alg} takes its two numbers side by side`,
      'whatever signed it must write the raw form, also called IEEE P1363',
    );
  const fault = signatureFaultOf(token);
  if (fault)
    return refusal(
      'invalid-signature',
      `the signature is wrong: it is ${fault}`,
      'without a key, decode shows the claims, unverified',
    );
  if (payload === '')
    return refusal(
      'invalid-signature',
      'the signature cannot be checked: the payload is detached',
      'put the payload between the two dots, in base64url unless the header has "b64": false',
    );
  return undefined;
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

/** Throws unless one of the keys signed the token, and gives the bytes that it signed. */
export async function checkSignature(token: string, keys: Keys): Promise<Uint8Array> {
  const compact = splitToken(token).join('.');
  const header = headerOf(compact);
  const alg = checkHeader(header);
  if (hasLiteralPayload(compact) && !demandsLiteralPayload(header))
    throw refusal(
      'invalid-envelope',
      'the token\'s payload is unencoded, but its "crit" does not list "b64"',
    );
  let unusable: unknown;
  let tried: VerifyingKey | undefined;
  for (const key of candidatesFor(keys, alg, header.kid)) {
    try {
      const payload = await signedPayload(compact, alg, key.forVerifying, key.title);
      if (payload) return payload;
      tried ??= key;
    } catch (error) {
      // RFC 7517 §5: a key that cannot be used does not spoil the others in its set.
      if ((error as SextetError).code !== 'invalid-key') throw faultInToken(compact, alg) ?? error;
      unusable ??= error;
    }
  }
  if (!tried) throw unusable;
  throw faultInToken(compact, alg) ?? (await wrongSignature(compact, alg, tried));
}

function checkSettings({ ignoreDates, issuer, audience, algorithms, maxSize }: VerifySettings): void {
  checkBoolean(ignoreDates, 'ignoreDates');
  checkMaxSize(maxSize);
  const isList = (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string');
  for (const [option, value] of Object.entries({ issuer, audience }))
    checkOption(
      value === undefined || isList([value].flat()),
      option,
      'a string, or an array of one or more',
    );
  checkOption(algorithms === undefined || isList(algorithms), 'algorithms', 'an array of one or more names');
  for (const alg of algorithms ?? []) checkAlgorithm(alg, 'algorithms', 'verify');
}

/** Throws unless a compact token is valid, and gives its payload, inflated if it is compressed. */
export type Verifier = (token: string, note?: NoteSink) => Promise<Uint8Array>;

/** Reads the keys at once, so that a fault in them is not taken for one in the token. */
export async function createVerifier(settings: VerifySettings): Promise<Verifier> {
  checkSettings(settings);
  const keys = await readKeys(settings);
  const { algorithms, maxSize } = settings;
  return async (token, note = () => {}) => {
    const signed = await checkSignature(token, keys);
    const header = headerOf(token);
    if (algorithms && !algorithms.includes(header.alg as string))
      throw refusal(
        'invalid-signature',
        `the token's signature algorithm is ${shown(header.alg)}, not ${algorithms.join(' or ')}`,
        '--alg names the algorithms to accept',
      );
    const payload = await inflated(header, signed, maxSize);
    checkClaims(payload, settings, note);
    return payload;
  };
}
