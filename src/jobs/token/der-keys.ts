import {
  BIT_STRING,
  type Element,
  FIELD_0,
  INTEGER,
  intact,
  OCTET_STRING,
  parseDer,
  SEQUENCE,
  writeDer,
} from '../../contents/der/elements.js';
import { writeOid } from '../../contents/der/oids.js';
import { byteString } from '../../text/byte-string.js';
import { PSS_ALGORITHMS } from './algorithms.js';
import { badKey, encryptedKey, unknownKind } from './key-faults.js';
import type { FoundKey } from './types.js';

// Web Crypto reads only PKCS #8 and SPKI, and must be told what kind of key they hold.

const idOf = (name: string): number[] => [...(writeOid(name) ?? [])];

const [RSA, RSA_PSS, ELLIPTIC, ED25519] = ['rsaEncryption', 'RSA-PSS', 'ecPublicKey', 'Ed25519'].map(idOf);
const NULL = [5, 0];

/** By the content of their AlgorithmIdentifier. */
const KINDS: readonly (readonly [
  readonly number[],
  RsaHashedImportParams | EcKeyImportParams | Algorithm,
])[] = [
  [[...RSA, ...NULL], { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' }],
  ...['P-256', 'P-384', 'P-521'].map(
    (namedCurve) => [[...ELLIPTIC, ...idOf(namedCurve)], { name: 'ECDSA', namedCurve }] as const,
  ),
  [ED25519, { name: 'Ed25519' }],
];

/** A key out of its wrapping. */
interface BareKey {
  readonly isPrivate: boolean;
  /** The content of its AlgorithmIdentifier. */
  readonly kind: Iterable<number>;
  readonly bytes: Uint8Array;
}

type Unwrap = (fields: Element[], der: Uint8Array) => BareKey;

function fromSpki([kind, bits]: Element[]): BareKey {
  return { isPrivate: false, kind: kind.content, bytes: bits.content.subarray(1) };
}

/** RFC 5280 §4.1: the key follows any version, the serial number, algorithm, issuer, validity and subject. */
function fromCertificate([body]: Element[]): BareKey {
  return fromSpki(body.children.filter(({ tag }) => tag !== FIELD_0)[5].children);
}

function fromSec1(fields: Element[], bytes: Uint8Array): BareKey {
  const curve = fields.find(({ tag }) => tag === FIELD_0)?.content ?? [];
  return { isPrivate: true, kind: [...ELLIPTIC, ...curve], bytes };
}

function refuse(error: Error): never {
  throw error;
}

/** Each wrapping, by the tags that its fields start with. DER has no label, so these are all that tells them apart. */
const WRAPPINGS: Readonly<Record<string, readonly [tags: number[], Unwrap]>> = {
  spki: [[SEQUENCE, BIT_STRING], fromSpki],
  certificate: [[SEQUENCE, SEQUENCE, BIT_STRING], fromCertificate],
  pkcs8: [
    [INTEGER, SEQUENCE, OCTET_STRING],
    ([, kind, key]) => ({ isPrivate: true, kind: kind.content, bytes: key.content }),
  ],
  sec1: [[INTEGER, OCTET_STRING], fromSec1],
  pkcs1: [[INTEGER, INTEGER], (fields, bytes) => ({ isPrivate: fields.length > 2, kind: RSA, bytes })],
  encryptedPkcs8: [[SEQUENCE, OCTET_STRING], () => refuse(encryptedKey())],
  pkcs12: [
    [INTEGER, SEQUENCE, SEQUENCE],
    () =>
      refuse(
        badKey(
          'the key is in a PKCS #12 file',
          'take it out, as with --key <(openssl pkcs12 -nodes -in FILE)',
        ),
      ),
  ],
};

/** How to take the key out of the DER that starts `bytes`; `undefined` if that has no key's shape. */
function unwrapperOf(bytes: Uint8Array): (() => BareKey) | undefined {
  const key = bytes[0] === SEQUENCE ? intact(parseDer(bytes).elements[0]) : undefined;
  const found = Object.values(WRAPPINGS).find(([tags]) => key?.startsWith(...tags));
  return key && found && (() => found[1](key.children, key.whole));
}

const holds = (bytes: Uint8Array, id: number[]): boolean =>
  byteString(bytes).includes(String.fromCharCode(...id));

/** Whether the bytes are a key or certificate of any kind, or enough of one to name its algorithm. */
export function isDerKey(bytes: Uint8Array): boolean {
  return !!unwrapperOf(bytes) || [RSA, RSA_PSS, ELLIPTIC, ED25519].some((id) => holds(bytes, id));
}

/** RFC 4055 §3.1: an RSA-PSS key that has parameters is for their hash alone, which by default is SHA-1. */
function pssAlgorithmsOf(kind: number[]): readonly string[] {
  const [, parameters] = parseDer(Uint8Array.from(kind)).elements;
  if (parameters?.tag !== SEQUENCE) return PSS_ALGORITHMS;
  const hash = parameters.children.find(({ tag }) => tag === FIELD_0);
  const allowed = PSS_ALGORITHMS.filter((alg) => hash && holds(hash.content, idOf(alg.replace('PS', 'sha'))));
  if (allowed.length > 0) return allowed;
  throw badKey(
    'the RSA-PSS key is bound to a hash that tokens do not use',
    'they use SHA-256, SHA-384 or SHA-512',
  );
}

/** Throws a `SextetError` for a key that is of no use, and some other error for one that is damaged. */
export async function readDerKey(der: Uint8Array): Promise<FoundKey> {
  const { isPrivate, kind, bytes } = unwrapperOf(der)?.() ?? refuse(new RangeError('the DER holds no key'));
  const given = [...kind];
  const startsWith = (id: readonly number[]): boolean => id.every((byte, at) => given[at] === byte);
  const only = startsWith(RSA_PSS) ? pssAlgorithmsOf(given) : undefined;
  const known = only || startsWith(RSA) ? KINDS[0] : KINDS.find(([id]) => startsWith(id));
  if (!known) throw unknownKind();
  const id = writeDer(SEQUENCE, known[0]);
  const wrapped = isPrivate
    ? writeDer(SEQUENCE, writeDer(INTEGER, [0]), id, writeDer(OCTET_STRING, bytes))
    : writeDer(SEQUENCE, id, writeDer(BIT_STRING, [0], bytes));
  const key = await crypto.subtle.importKey(isPrivate ? 'pkcs8' : 'spki', wrapped, known[1], true, [
    isPrivate ? 'sign' : 'verify',
  ]);
  // The import had to name one algorithm and one use, which the key itself does not.
  const { alg: _alg, key_ops: _uses, ...jwk } = await crypto.subtle.exportKey('jwk', key);
  return { jwk, only };
}
