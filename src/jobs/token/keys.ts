import type { JWK } from 'jose';
import { OptionError } from '../../core/options.js';
import { type Data, toBytes } from '../../text/data.js';
import { readBom } from '../../text/unicode-forms.js';
import { ALGORITHMS_BY_KIND, HMAC_ALGORITHMS, PSS_ALGORITHMS } from './algorithms.js';
import { badKey, KEY_KINDS } from './key-faults.js';
import { readPemKeys } from './pem-keys.js';
import type { Key, KeyOptions } from './types.js';

/** The keys that were given. Only in a JWK Set does a token's `kid` choose among them. */
export interface Keys {
  /** At least one. */
  readonly keys: readonly Key[];
  readonly isSet: boolean;
}

export function isPlainObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function textOf(data: Data): string {
  const bytes = toBytes(data);
  return new TextDecoder(readBom(bytes)?.charset.name).decode(bytes);
}

function fromSecret(secret: Data): Key {
  // A copy, which is also never a view of shared memory: Web Crypto refuses those.
  const bytes = Uint8Array.from(toBytes(secret));
  if (bytes.length === 0) throw badKey('the secret is empty');
  // Anyone who has the public key could sign with it as a secret.
  if (
    /-----BEGIN [A-Z\d ]*(?:KEY|CERTIFICATE)-----|"kty"\s*:\s*"(?:RSA|EC|OKP)"|^ssh-(?:rsa|ed25519) /.test(
      textOf(bytes),
    )
  )
    throw badKey(
      'the secret is a key or a certificate, which must never serve as an HMAC secret',
      'give it with --key',
    );
  return { title: 'the secret', algorithms: HMAC_ALGORITHMS, forSigning: bytes, forVerifying: bytes };
}

/** The key, or why it is not one for tokens. */
function fromJwk(jwk: JWK, only?: readonly string[]): Key | Error {
  const { kty, crv, alg, use, key_ops: uses, kid, n, e, x, y, ...privateParts } = Object(jwk) as JWK;
  if (kty === 'oct')
    return badKey(
      'the key is an HMAC secret',
      'give its bytes with --secret-file; sextet decode FILE --pick /k writes them',
    );
  if (typeof kty !== 'string')
    return badKey('the key is JSON, but no JWK or JWK Set', 'a JWK has "kty", and a set "keys"');
  const kind = kty === 'RSA' ? kty : crv;
  const possible = only ?? ALGORITHMS_BY_KIND.get(kind);
  if (!possible) return badKey('the key is of a kind that cannot be used for tokens', KEY_KINDS);
  const algorithms = possible.filter((name) => alg === undefined || name === alg);
  if (algorithms.length === 0 || (use !== undefined && use !== 'sig'))
    return badKey('the key is not for signatures, by its own "use" or "alg"');
  const may = (action: string): boolean => !Array.isArray(uses) || uses.includes(action);
  const publicParts = kty === 'RSA' ? { kty, n, e } : { kty, crv, x, y };
  return {
    title: `the ${kind} key`,
    id: typeof kid === 'string' ? kid : undefined,
    algorithms,
    forSigning: privateParts.d !== undefined && may('sign') ? { ...privateParts, ...publicParts } : undefined,
    forVerifying: may('verify') || may('sign') ? publicParts : undefined,
  };
}

/** RFC 7517 §5: keys that are not understood are passed over, as long as one is. */
function usable(found: readonly (Key | Error)[], isSet: boolean): Keys {
  const keys = found.filter((key): key is Key => !(key instanceof Error));
  if (keys.length === 0) throw found[0] ?? badKey('the JWK Set is empty');
  return { keys, isSet };
}

function fromJson(json: { keys?: unknown }): Keys {
  const isSet = Array.isArray(json.keys);
  return usable(
    ((isSet ? json.keys : [json]) as JWK[]).map((jwk) => fromJwk(jwk)),
    isSet,
  );
}

async function fromText(text: string): Promise<Keys> {
  if (/^\s*\{/.test(text)) return fromJson(parsed(text));
  if (!text.includes('-----BEGIN '))
    throw badKey('the key is not PEM, a JWK or a JWK Set', 'an HMAC secret is given with --secret-file');
  const found = await readPemKeys(text);
  return usable(
    found.map(({ jwk, isForPssOnly }) => fromJwk(jwk, isForPssOnly ? PSS_ALGORITHMS : undefined)),
    false,
  );
}

function parsed(text: string): object {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message would quote the key.
    throw badKey('the key is not valid JSON', 'sextet encode --json FILE shows where');
  }
}

export async function readKeys({ key, secret }: KeyOptions): Promise<Keys> {
  if ((key === undefined) === (secret === undefined))
    throw new OptionError(
      'key',
      'a token takes either a key or a secret',
      'give --key, or --secret-file for HMAC',
    );
  if (secret !== undefined) return { keys: [fromSecret(secret)], isSet: false };
  return isPlainObject(key) ? fromJson(key as object) : fromText(textOf(key as Data));
}
