// Keys in DER: SPKI (RFC 5280), PKCS #8 (RFC 5958), PKCS #1 (RFC 8017) and SEC 1 (RFC 5915).

import { decode } from '../../codecs/base64/decode.js';
import { joined } from '../../core/bytes.js';
import {
  BIT_STRING,
  type Element,
  FIELD_0,
  INTEGER,
  intact,
  OCTET_STRING,
  OID,
  parseDer,
  SEQUENCE,
  writeDer,
} from '../der/elements.js';
import { oidName, writeOid } from '../der/oids.js';
import type { Details, KeyDetails } from '../types.js';
import {
  dsaKey,
  ecKey,
  keyDetails,
  numbersIn,
  type PublicKey,
  plainKey,
  publicKeyInSpki,
  publicKeyOf,
  rsaKey,
} from './public-key.js';
import { privateFormatOf, SHORTEST_MODULUS } from './shapes.js';

const KEY_ALGORITHM = /^(?:rsaEncryption|RSA-PSS|ecPublicKey|DSA|DH|(?:Ed|X)\d+|ML-.*)$/;

/** Web Crypto can work out the public half of these, where a private key comes without it. */
const DERIVABLE = /^(?:Ed25519|X25519|P-256|P-384|P-521)$/;

async function derivePublic(
  name: string | undefined,
  identifier: Uint8Array,
  key: Element,
): Promise<Uint8Array | undefined> {
  if (!name || !DERIVABLE.test(name) || key.isCut) return undefined;
  const pkcs8 = writeDer(SEQUENCE, writeDer(INTEGER, [0]), identifier, writeDer(OCTET_STRING, key.whole));
  const algorithm = name.startsWith('P-') ? { name: 'ECDSA', namedCurve: name } : name;
  try {
    const imported = await crypto.subtle.importKey('pkcs8', pkcs8, algorithm, true, [
      name === 'X25519' ? 'deriveBits' : 'sign',
    ]);
    const { x = '', y } = await crypto.subtle.exportKey('jwk', imported);
    return y ? joined([[4], decode(x), decode(y)]) : decode(x);
  } catch {
    // The key is damaged or the runtime lacks its algorithm, so it is described without a fingerprint.
    return undefined;
  }
}

function inPkcs1(key: Element | undefined, identifier?: Element): PublicKey {
  const [, modulus, exponent] = numbersIn(key);
  return exponent ? rsaKey(modulus, exponent, identifier) : { facts: { algorithm: 'RSA' } };
}

async function inSec1(key: Element, identifier?: Element): Promise<PublicKey> {
  const field = (number: number): Element | undefined =>
    intact(key.children.find(({ tag }) => tag === FIELD_0 + number)?.children[0]);
  const parameters = identifier?.children[1] ?? field(0);
  const curve = oidName(parameters);
  const written = writeDer(SEQUENCE, writeOid('ecPublicKey') ?? [], parameters?.whole ?? []);
  const point = field(1)?.content.subarray(1) ?? (await derivePublic(curve, written, key));
  return ecKey(curve, point, parameters && parseDer(written).elements[0]);
}

async function inPkcs8({ children: [, identifier, wrapper] }: Element): Promise<PublicKey | undefined> {
  const key = wrapper?.unwrap().elements[0];
  const name = oidName(identifier.children[0]);
  if (name === 'rsaEncryption' || name === 'RSA-PSS') return inPkcs1(key, identifier);
  if (key && name === 'ecPublicKey') return inSec1(key, identifier);
  const derived = key && (await derivePublic(name, identifier.whole, key));
  return name && derived ? plainKey(name, derived, identifier) : publicKeyOf(identifier);
}

/** Two numbers are also a signature, or Diffie-Hellman's prime with its generator of 2 or 5. */
function isRsaPublicKey(key: Element): boolean {
  const [modulus, exponent] = numbersIn(key);
  if (key.children.length !== 2 || !exponent || modulus.length < SHORTEST_MODULUS) return false;
  return exponent.length <= 8 && exponent[exponent.length - 1] % 2 === 1 && exponent.join() !== '5';
}

export function describe(bytes: Uint8Array): Details | undefined | Promise<Details> {
  const { elements, fault: found } = parseDer(bytes);
  const [key] = elements;
  if (key?.tag !== SEQUENCE) return undefined;
  const fault =
    key.isCut || key.end === bytes.length
      ? found
      : { offset: key.end, message: 'other data follows the key' };
  const details = (format: KeyDetails['format'], isPrivate: boolean, publicKey?: PublicKey): Details =>
    keyDetails(publicKey, { format, isPrivate, fault });
  const format = privateFormatOf(key);
  if (format === 'PKCS #8') return inPkcs8(key).then((found) => details(format, true, found));
  if (format === 'SEC 1') return inSec1(key).then((found) => details(format, true, found));
  if (format)
    return details(format, true, format === 'OpenSSL' ? dsaKey(numbersIn(key).slice(1, 5)) : inPkcs1(key));
  if (isRsaPublicKey(key))
    return details('PKCS #1', false, rsaKey(key.children[0].content, key.children[1].content));
  const algorithm = (key.children[0]?.startsWith(OID) && oidName(key.children[0].children[0])) || '';
  if (/^pbe/i.test(algorithm) && (key.startsWith(SEQUENCE, OCTET_STRING) || key.isCut))
    return keyDetails(undefined, { format: 'PKCS #8', isPrivate: true, isEncrypted: true, fault });
  const isSpki = KEY_ALGORITHM.test(algorithm) && (key.startsWith(SEQUENCE, BIT_STRING) || key.isCut);
  return isSpki ? details('SPKI', false, publicKeyInSpki(key)) : undefined;
}
