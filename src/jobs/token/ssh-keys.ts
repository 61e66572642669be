import type { JWK } from 'jose';
import { byteString } from '../../text/byte-string.js';
import { hexOf } from '../../text/hex-string.js';
import { encryptedKey, unknownKind } from './key-faults.js';
import { segmentOf } from './parts.js';

// SSH writes a key as fields that each start with their length (RFC 4251 §5), the first of which names its type.

const PRIVATE_MAGIC = 'openssh-key-v1\0';
const CURVE_SIZES: Readonly<Record<string, number>> = { 256: 32, 384: 48, 521: 66 };
const ED25519_SIZE = 32;

export function isSshKey(bytes: Uint8Array): boolean {
  return /^(?:\0\0\0.(?:ssh-|ecdsa-sha2-|sk-)|openssh-key-v1\0)/s.test(byteString(bytes.subarray(0, 16)));
}

class Fields {
  constructor(private rest: Uint8Array) {}

  take(length: number): Uint8Array {
    if (length > this.rest.length) throw new RangeError('an SSH field is cut short');
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }

  next(): Uint8Array {
    return this.take(Number(numberOf(this.take(4))));
  }
}

function numberOf(bytes: Uint8Array): bigint {
  return BigInt(`0x0${hexOf(bytes)}`);
}

/** A JWK's numbers have no sign byte, and those of a curve have its size. */
function jwkNumber(value: bigint, size = 0): string {
  const hex = value.toString(16);
  const pairs = hex.padStart(Math.max(2 * size, hex.length + (hex.length % 2)), '0').match(/../g) ?? [];
  return segmentOf(Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)));
}

function readRsa(fields: Fields, isPrivate: boolean): JWK {
  const [first, second, d, qi, p, q] = Array.from({ length: isPrivate ? 6 : 2 }, () =>
    numberOf(fields.next()),
  );
  const numbers = isPrivate
    ? { n: first, e: second, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi }
    : { e: first, n: second };
  return {
    kty: 'RSA',
    ...Object.fromEntries(Object.entries(numbers).map(([name, n]) => [name, jwkNumber(n)])),
  };
}

function readKey(fields: Fields, isPrivate: boolean): JWK {
  const type = byteString(fields.next());
  if (type === 'ssh-rsa') return readRsa(fields, isPrivate);
  if (type === 'ssh-ed25519') {
    const x = segmentOf(fields.next());
    return {
      kty: 'OKP',
      crv: 'Ed25519',
      x,
      ...(isPrivate && { d: segmentOf(fields.next().subarray(0, ED25519_SIZE)) }),
    };
  }
  const bits = /^ecdsa-sha2-nistp(256|384|521)$/.exec(type)?.[1];
  if (!bits) throw unknownKind();
  const size = CURVE_SIZES[bits];
  // The curve's name comes again, and then a point: the byte 4, x and y.
  fields.next();
  const point = fields.next();
  const [x, y] = [point.subarray(1, 1 + size), point.subarray(1 + size)].map(segmentOf);
  return {
    kty: 'EC',
    crv: `P-${bits}`,
    x,
    y,
    ...(isPrivate && { d: jwkNumber(numberOf(fields.next()), size) }),
  };
}

/** Throws a `SextetError` for a key that is of no use, and some other error for one that is damaged. */
export function readSshKey(bytes: Uint8Array): JWK {
  const file = new Fields(bytes);
  if (bytes[0] === 0) return readKey(file, false);
  // The cipher, the key derivation and its options, the number of keys, the public key, and the private part.
  file.take(PRIVATE_MAGIC.length);
  if (byteString(file.next()) !== 'none') throw encryptedKey('ssh-keygen -p takes the passphrase off a copy');
  file.next();
  file.next();
  file.take(4);
  file.next();
  const part = new Fields(file.next());
  // Two numbers that check a passphrase.
  part.take(8);
  return readKey(part, true);
}
