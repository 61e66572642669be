import type { JWK } from 'jose';
import { decode } from '../../codecs/base64/decode.js';
import { SextetError } from '../../core/errors.js';
import {
  BIT_STRING,
  type Element,
  element,
  elementsOf,
  FIELD_0,
  INTEGER,
  OCTET_STRING,
  SEQUENCE,
} from './der.js';
import { badKey, KEY_KINDS } from './key-faults.js';

// Web Crypto reads only PKCS #8 and SPKI, and must be told what kind of key they hold.

// Object identifiers, each with its tag and length.
const RSA = [6, 9, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 1, 1];
const RSA_PSS = [6, 9, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 1, 10];
const ELLIPTIC = [6, 7, 0x2a, 0x86, 0x48, 0xce, 0x3d, 2, 1];
const NULL = [5, 0];

/** By the content of their AlgorithmIdentifier. */
const KINDS: readonly (readonly [number[], RsaHashedImportParams | EcKeyImportParams | Algorithm])[] = [
  [[...RSA, ...NULL], { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' }],
  [[...ELLIPTIC, 6, 8, 0x2a, 0x86, 0x48, 0xce, 0x3d, 3, 1, 7], { name: 'ECDSA', namedCurve: 'P-256' }],
  [[...ELLIPTIC, 6, 5, 0x2b, 0x81, 4, 0, 0x22], { name: 'ECDSA', namedCurve: 'P-384' }],
  [[...ELLIPTIC, 6, 5, 0x2b, 0x81, 4, 0, 0x23], { name: 'ECDSA', namedCurve: 'P-521' }],
  [[6, 3, 0x2b, 0x65, 0x70], { name: 'Ed25519' }],
];

/** A key out of its wrapping. */
interface BareKey {
  readonly isPrivate: boolean;
  /** The content of its AlgorithmIdentifier. */
  readonly kind: Iterable<number>;
  readonly bytes: Uint8Array;
}

function fromSpki([kind, bits]: Element[]): BareKey {
  return { isPrivate: false, kind: kind.content, bytes: bits.content.subarray(1) };
}

const UNWRAPPERS: Readonly<Record<string, (fields: Element[], der: Uint8Array) => BareKey>> = {
  'PRIVATE KEY': ([, kind, key]) => ({ isPrivate: true, kind: kind.content, bytes: key.content }),
  'RSA PRIVATE KEY': (_, bytes) => ({ isPrivate: true, kind: RSA, bytes }),
  'EC PRIVATE KEY': (fields, bytes) => {
    const curve = fields.find(({ tag }) => tag === FIELD_0)?.content ?? [];
    return { isPrivate: true, kind: [...ELLIPTIC, ...curve], bytes };
  },
  'PUBLIC KEY': fromSpki,
  'RSA PUBLIC KEY': (_, bytes) => ({ isPrivate: false, kind: RSA, bytes }),
  // RFC 5280 §4.1: the key follows any version, the serial number, algorithm, issuer, validity and subject.
  CERTIFICATE: ([body]) =>
    fromSpki(elementsOf(elementsOf(body.content).filter(({ tag }) => tag !== FIELD_0)[5].content)),
};

export interface PemKey {
  readonly jwk: JWK;
  readonly isForPssOnly: boolean;
}

async function imported({ isPrivate, kind, bytes }: BareKey): Promise<PemKey> {
  const given = [...kind];
  const startsWith = (id: number[]): boolean => id.every((byte, at) => given[at] === byte);
  const isForPssOnly = startsWith(RSA_PSS);
  const known = isForPssOnly || startsWith(RSA) ? KINDS[0] : KINDS.find(([id]) => startsWith(id));
  if (!known) throw badKey('the key is of a kind that cannot be used for tokens', KEY_KINDS);
  const id = element(SEQUENCE, known[0]);
  const der = isPrivate
    ? element(SEQUENCE, element(INTEGER, [0]), id, element(OCTET_STRING, bytes))
    : element(SEQUENCE, id, element(BIT_STRING, [0], bytes));
  const key = await crypto.subtle.importKey(isPrivate ? 'pkcs8' : 'spki', der, known[1], true, [
    isPrivate ? 'sign' : 'verify',
  ]);
  // The import had to name one algorithm and one use, which the PEM key does not.
  const { alg: _alg, key_ops: _uses, ...jwk } = await crypto.subtle.exportKey('jwk', key);
  return { jwk, isForPssOnly };
}

async function readBlock(label: string, body: string): Promise<PemKey> {
  try {
    // A key from a variable or a JSON field often has its line breaks as escapes.
    const der = decode(body.replace(/\\[rn]/g, ''));
    return await imported(UNWRAPPERS[label](elementsOf(elementsOf(der)[0].content), der));
  } catch (error) {
    if (error instanceof SextetError && error.code === 'invalid-key') throw error;
    throw badKey(
      `the key's ${label} block is damaged`,
      'it may be cut short, or have the wrong label',
      error,
    );
  }
}

/** The keys in PEM text. Of a chain of certificates only the first counts: the others are its issuers'. */
export async function readPemKeys(text: string): Promise<PemKey[]> {
  if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: *4, *ENCRYPTED/.test(text))
    throw badKey('the key is encrypted', 'give it decrypted, as with --key <(openssl pkey -in FILE)');
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z\d ]{1,40})-----([^-]*)-----END \1-----/g)];
  const leaf = blocks.find(([, label]) => label === 'CERTIFICATE');
  const usable = blocks.filter(
    (block) => Object.hasOwn(UNWRAPPERS, block[1]) && (block[1] !== 'CERTIFICATE' || block === leaf),
  );
  if (usable.length > 0) return Promise.all(usable.map(([, label, body]) => readBlock(label, body)));
  if (blocks.length === 0)
    throw badKey("the key's PEM block is damaged or has no END line", 'it may be cut short');
  throw badKey(
    `the key is a PEM block of the kind ${blocks[0][1]}`,
    `these can be read: ${Object.keys(UNWRAPPERS).join(', ')}`,
  );
}
