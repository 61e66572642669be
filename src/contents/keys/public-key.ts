// The public half of a key, from the numbers that any format gives.

import { sha256 } from '@noble/hashes/sha2.js';
import { encode } from '../../codecs/base64/encode.js';
import { joined } from '../../core/bytes.js';
import { hexOf } from '../../text/hex-string.js';
import { utf8 } from '../../text/utf8.js';
import {
  BIT_STRING,
  type Element,
  INTEGER,
  intact,
  NULL,
  parseDer,
  SEQUENCE,
  writeDer,
} from '../der/elements.js';
import { oidName, writeOid } from '../der/oids.js';
import type { KeyDetails, KeyFacts } from '../types.js';
import { keyInWords, shortName } from '../wording.js';

export interface PublicKey {
  readonly facts: KeyFacts;
  /** Its type and fields in SSH's format, if SSH has such keys. */
  readonly ssh?: readonly Uint8Array[];
}

export function fingerprintOf(bytes: Uint8Array): string {
  return hexOf(sha256(bytes), ':').toUpperCase();
}

/** A number as DER and SSH both write it: no needless zero in front, and no first bit that would make it negative. */
function positive(number: Uint8Array): Uint8Array {
  const digits = number.subarray(Math.max(0, number.findIndex(Boolean)));
  return digits[0] >= 0x80 ? joined([[0], digits]) : digits;
}

function bitsOf(number: Uint8Array): number {
  const digits = positive(number);
  return Math.max(0, 8 * digits.length - (Math.clz32(digits[0]) - 24));
}

const integer = (number: Uint8Array): Uint8Array => writeDer(INTEGER, positive(number));

/** SPKI's identifier of an algorithm with these parameters; nothing if a part is unknown. */
function identifierOf(...parts: (Uint8Array | undefined)[]): Uint8Array | undefined {
  return parts.every((part) => !!part) ? writeDer(SEQUENCE, ...parts) : undefined;
}

function hashes(identifier: Uint8Array | undefined, key: Uint8Array, canonical = key): KeyFacts {
  return {
    fingerprint: identifier && fingerprintOf(writeDer(SEQUENCE, identifier, writeDer(BIT_STRING, [0], key))),
    pairId: hexOf(sha256(canonical)),
  };
}

export function rsaKey(modulus: Uint8Array, exponent: Uint8Array, identifier?: Element): PublicKey {
  const key = writeDer(SEQUENCE, integer(modulus), integer(exponent));
  const algorithm = oidName(identifier?.children[0]) === 'RSA-PSS' ? 'RSA-PSS' : 'RSA';
  const written = identifier?.whole ?? identifierOf(writeOid('rsaEncryption'), writeDer(NULL));
  return {
    facts: { algorithm, bits: bitsOf(modulus), ...hashes(written, key) },
    ssh: [utf8('ssh-rsa'), positive(exponent), positive(modulus)],
  };
}

/** The numbers are p, q, g and, if it is known, y. */
export function dsaKey(numbers: readonly Uint8Array[]): PublicKey {
  const parameters = writeDer(SEQUENCE, ...numbers.slice(0, 3).map(integer));
  const y = numbers.at(3);
  return {
    facts: {
      ...{ algorithm: 'DSA', bits: numbers[0] && bitsOf(numbers[0]) },
      ...(y && hashes(identifierOf(writeOid('DSA'), parameters), integer(y))),
    },
    ssh: y && [utf8('ssh-dss'), ...numbers.map(positive)],
  };
}

const UNCOMPRESSED = 4;

export function ecKey(
  curve: string | undefined,
  point: Uint8Array | undefined,
  identifier?: Element,
): PublicKey {
  const size = curve && /^(?:P-|secp|brainpoolP)(\d{3})/.exec(curve)?.[1];
  const facts = { algorithm: 'EC', bits: size ? Number(size) : undefined, curve };
  if (!point) return { facts };
  // A point may be written with its y or with only the last bit of that.
  const isFull = point[0] === UNCOMPRESSED;
  const compressed = isFull
    ? joined([[2 + (point[point.length - 1] & 1)], point.subarray(1, (point.length + 1) / 2)])
    : point;
  const written = identifier?.whole ?? identifierOf(writeOid('ecPublicKey'), writeOid(curve ?? ''));
  const isInSsh = isFull && /^P-(?:256|384|521)$/.test(curve ?? '');
  return {
    facts: { ...facts, ...hashes(written, point, compressed) },
    ssh: isInSsh ? [utf8(`ecdsa-sha2-nistp${size}`), utf8(`nistp${size}`), point] : undefined,
  };
}

/** A key that is one string of bytes, as Ed25519's is. */
export function plainKey(algorithm: string, key: Uint8Array | undefined, identifier?: Element): PublicKey {
  const bits = /^(?:Ed|X)25519$/.test(algorithm) ? 256 : undefined;
  const curve = /^(?:Ed|X)(?:25519|448)$/.test(algorithm) ? algorithm : undefined;
  return {
    facts: {
      algorithm,
      bits,
      curve,
      ...(key && hashes(identifier?.whole ?? identifierOf(writeOid(algorithm)), key)),
    },
    ssh: key && algorithm === 'Ed25519' ? [utf8('ssh-ed25519'), key] : undefined,
  };
}

/** The numbers that an element starts with, as far as they are whole. */
export function numbersIn(element: Element | undefined): Uint8Array[] {
  return (element?.children ?? [])
    .filter(({ tag, isCut }) => tag === INTEGER && !isCut)
    .map(({ content }) => content);
}

/** From SPKI's two fields. Without the second, it gives what the first says. */
export function publicKeyOf(identifier: Element, bits?: Uint8Array): PublicKey | undefined {
  const [type, parameters] = identifier.children;
  const name = oidName(type);
  if (name === 'ecPublicKey') return ecKey(oidName(parameters), bits, identifier);
  const inner = bits && parseDer(bits).elements[0];
  if (name === 'DSA') return dsaKey([...numbersIn(parameters), ...(inner ? [inner.content] : [])]);
  if (name !== 'rsaEncryption' && name !== 'RSA-PSS')
    return name ? plainKey(name, bits, identifier) : undefined;
  const [modulus, exponent] = numbersIn(inner);
  return exponent ? rsaKey(modulus, exponent, identifier) : { facts: { algorithm: 'RSA' } };
}

export function publicKeyInSpki(spki: Element | undefined): PublicKey | undefined {
  const [identifier, bits] = spki?.children ?? [];
  return identifier && publicKeyOf(identifier, intact(bits)?.content.subarray(1));
}

function sshFingerprintOf(fields: readonly Uint8Array[]): string {
  const lengthOf = ({ length }: Uint8Array): number[] => [length >> 24, length >> 16, length >> 8, length];
  const blob = joined(fields.flatMap((field) => [lengthOf(field), field]));
  return `SHA256:${encode(sha256(blob)).replace('=', '')}`;
}

type Storage = Pick<KeyDetails, 'format' | 'isPrivate' | 'fault' | 'id' | 'thumbprint'> & {
  isEncrypted?: boolean;
};

export function keyDetails(key: PublicKey | undefined, storage: Storage): KeyDetails {
  const { format, isPrivate, isEncrypted = false, fault, id } = storage;
  const sshFingerprint = key?.ssh && sshFingerprintOf(key.ssh);
  const words = [
    fault && 'damaged',
    isEncrypted && 'encrypted',
    key && shortName(keyInWords(key.facts)),
    isPrivate ? 'private key' : 'public key',
    id && `(${shortName(id)})`,
  ];
  return {
    ...{ kind: 'key', summary: words.filter(Boolean).join(' '), ...key?.facts, ...storage, isEncrypted },
    fingerprint: format === 'OpenSSH' ? sshFingerprint : key?.facts.fingerprint,
    sshFingerprint,
  };
}
