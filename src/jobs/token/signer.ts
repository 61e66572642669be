import { importJWK } from 'jose/key/import';
import type { NoteSink } from '../../core/notes.js';
import { utf8 } from '../../text/utf8.js';
import { shown } from './claims.js';
import { badKey, unusableKey } from './key-faults.js';
import type { Keys } from './keys.js';
import { segmentOf } from './parts.js';
import type { Key, KeyMaterial } from './types.js';

// The signing functions of `jose` serialise the header anew, which would round its numbers and reorder its
// keys. So `jose` only imports the key, and Web Crypto signs the segments as they are.

export type SigningKey = Key & Required<Pick<Key, 'forSigning'>>;

/** RFC 7518 §3.3. */
const LEAST_RSA_BITS = 2048;

/** The one key that can sign with `alg`. In a JWK Set whose keys have names, `kid` chooses it. */
export function chooseKey({ keys, isSet }: Keys, alg: string | undefined, kid: unknown): SigningKey {
  const signing = keys.filter((key): key is SigningKey => !!key.forSigning);
  if (signing.length === 0) throw badKey(`${keys[0].title} can only verify`, 'signing takes a private key');
  const isByName = isSet && kid !== undefined && signing.some(({ id }) => id !== undefined);
  const named = isByName ? signing.filter(({ id }) => id === kid) : signing;
  if (named.length === 0) throw badKey(`the JWK Set has no private key with the kid ${shown(kid)}`);
  const fitting = named.filter(({ algorithms }) => alg === undefined || algorithms.includes(alg));
  if (fitting.length === 0)
    throw badKey(
      `${named[0].title} cannot sign with ${/^\w{1,20}$/.test(`${alg}`) ? alg : shown(alg)}`,
      `it allows ${named[0].algorithms.join(', ')}`,
    );
  if (fitting.length > 1)
    throw badKey(
      `there are ${fitting.length} private keys to sign with`,
      `give the one to use by itself${isSet ? ', or name it by a "kid" in the header' : ''}`,
    );
  return fitting[0];
}

async function importForSigning(material: KeyMaterial, alg: string, hash: string): Promise<CryptoKey> {
  if (material instanceof Uint8Array)
    return crypto.subtle.importKey('raw', material, { name: 'HMAC', hash }, false, ['sign']);
  const key = 'algorithm' in material ? material : ((await importJWK(material, alg)) as CryptoKey);
  if ((key.algorithm as RsaKeyAlgorithm).modulusLength < LEAST_RSA_BITS)
    throw new RangeError(`${alg} takes a key of ${LEAST_RSA_BITS} bits or more`);
  return key;
}

/** The compact token whose first two segments are `input`. */
export async function withSignature(
  input: string,
  alg: string,
  { forSigning, title }: SigningKey,
  note: NoteSink,
): Promise<string> {
  // Ed25519 has no choice of hash, and Web Crypto ignores the parameters that an algorithm does not have.
  const hashSize = Number(alg.slice(2)) / 8;
  const hash = `SHA-${alg.slice(2)}`;
  let signature: ArrayBuffer;
  try {
    const key = await importForSigning(forSigning, alg, hash);
    signature = await crypto.subtle.sign(
      { name: key.algorithm.name, hash, saltLength: hashSize },
      key,
      utf8(input),
    );
  } catch (error) {
    throw unusableKey(title, error);
  }
  // RFC 7518 §3.2.
  if (forSigning instanceof Uint8Array && forSigning.length < hashSize)
    note({
      code: 'caution',
      message: `the secret is shorter than the ${hashSize} bytes that ${alg} asks for, and so easier to guess`,
    });
  return `${input}.${segmentOf(new Uint8Array(signature))}`;
}
