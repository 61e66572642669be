import type { JWK } from 'jose';
import { OptionError } from '../../core/options.js';
import { type Data, toBytes } from '../../text/data.js';
import { ALGORITHMS, ALGORITHMS_BY_KIND, HMAC_ALGORITHMS } from './algorithms.js';
import { badKey, unknownKind } from './key-faults.js';
import { jsonKeyReader, keyReader, noKeyIn, noKeyInJson } from './key-forms.js';
import type { FoundKey, Key, KeyOptions } from './types.js';

/** The keys that were given. Only in a JWK Set does a token's `kid` choose among them. */
export interface Keys {
  /** At least one. */
  readonly keys: readonly Key[];
  readonly isSet: boolean;
}

/** What the names of a `CryptoKey`'s algorithms start with, where its hash completes them. */
const FAMILIES: Readonly<Record<string, string>> = { HMAC: 'HS', 'RSASSA-PKCS1-v1_5': 'RS', 'RSA-PSS': 'PS' };

/** The tag, unlike `instanceof`, also knows objects from another realm. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function isPlainObject(value: unknown): value is object {
  return tagOf(value) === 'Object';
}

const isCryptoKey = (value: unknown): value is CryptoKey => tagOf(value) === 'CryptoKey';

/** Anyone who has the public key could sign with it as a secret. */
const keyAsSecret = (): Error =>
  badKey(
    'the secret is a key or a certificate, which must never serve as an HMAC secret',
    'give it with --key',
  );

function fromSecret(secret: Data): Key {
  // A copy, which is also never a view of shared memory: Web Crypto refuses those.
  const bytes = Uint8Array.from(toBytes(secret));
  if (bytes.length === 0) throw badKey('the secret is empty');
  if (keyReader(bytes)) throw keyAsSecret();
  return { title: 'the secret', algorithms: HMAC_ALGORITHMS, forSigning: bytes, forVerifying: bytes };
}

/** It was made for one algorithm and for the uses that it lists. */
function fromCryptoKey(key: CryptoKey): Key {
  const { name, hash, namedCurve } = key.algorithm as Partial<RsaHashedKeyAlgorithm & EcKeyAlgorithm> &
    KeyAlgorithm;
  const algorithms = Object.hasOwn(FAMILIES, name)
    ? [`${FAMILIES[name]}${hash?.name.slice('SHA-'.length)}`].filter((alg) => ALGORITHMS.includes(alg))
    : ALGORITHMS_BY_KIND.get(name === 'ECDSA' ? namedCurve : name);
  if (!algorithms?.length) throw unknownKind();
  return {
    title: `the ${name} key`,
    algorithms,
    forSigning: key.usages.includes('sign') ? key : undefined,
    forVerifying: key.usages.includes('verify') ? key : undefined,
  };
}

/** The key, or why it is not one for tokens. */
function fromJwk({ jwk, only }: FoundKey): Key | Error {
  const { kty, crv, alg, use, key_ops: uses, kid, n, e, x, y, ...privateParts } = Object(jwk) as JWK;
  const kind = kty === 'RSA' ? kty : crv;
  const possible = only ?? ALGORITHMS_BY_KIND.get(kind);
  if (!possible) return unknownKind();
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

async function fromWritten(key: Data | object): Promise<Keys> {
  const isJson = isPlainObject(key);
  const read = isJson ? jsonKeyReader(key) : keyReader(toBytes(key as Data));
  if (!read) throw isJson ? noKeyInJson(key) : noKeyIn(toBytes(key as Data));
  const { found, isSet } = await read();
  const all = found.map((one) => (one instanceof Error ? one : fromJwk(one)));
  // RFC 7517 §5: keys that are not understood are passed over, as long as one is.
  const keys = all.filter((one): one is Key => !(one instanceof Error));
  if (keys.length === 0) throw all[0];
  return { keys, isSet };
}

export async function readKeys({ key, secret }: KeyOptions): Promise<Keys> {
  if ((key === undefined) === (secret === undefined))
    throw new OptionError(
      'key',
      'a token takes either a key or a secret',
      'give --key, or --secret-file for HMAC',
    );
  if (isCryptoKey(secret) && secret.type !== 'secret') throw keyAsSecret();
  const given = key ?? secret;
  if (isCryptoKey(given)) return { keys: [fromCryptoKey(given)], isSet: false };
  return key === undefined ? { keys: [fromSecret(given as Data)], isSet: false } : fromWritten(key);
}
