import { hasAt } from '../core/bytes.js';

// These are asked of every value that `find` lists. They are quick, and spare a kind from being loaded in vain.

function hasAnyAt(bytes: Uint8Array, at: number, texts: readonly string[]): boolean {
  for (const text of texts) if (hasAt(bytes, at, text)) return true;
  return false;
}

/** Where text starts, after any BOM and whitespace. */
function textStart(bytes: Uint8Array): number {
  let at = hasAt(bytes, 0, '\xef\xbb\xbf') ? 3 : 0;
  while (bytes[at] === 0x20 || bytes[at] === 0x0a || bytes[at] === 0x0d || bytes[at] === 0x09) at++;
  return at;
}

const IMAGE_STARTS = ['\x89PNG', '\xff\xd8\xff', 'GIF8', 'II*\0', 'MM\0*', '\0\0\x01\0', '8BPS'];
const IMAGE_BRANDS = ['WEBP', 'avif', 'avis', 'heic', 'heix', 'mif1'];

export function mayBeImage(bytes: Uint8Array): boolean {
  const isBitmap = hasAt(bytes, 0, 'BM') && hasAt(bytes, 15, '\0\0\0');
  return (
    bytes.length >= 22 && (isBitmap || hasAnyAt(bytes, 0, IMAGE_STARTS) || hasAnyAt(bytes, 8, IMAGE_BRANDS))
  );
}

/** A sequence, or the wrapper of a Kerberos or SPNEGO token, whose length is in a long form or is that of the bytes. */
export function mayBeDer(bytes: Uint8Array): boolean {
  // The parameters that OpenSSL writes before an EC key are only the curve's identifier.
  if (bytes[0] === 0x06) return bytes[1] === bytes.length - 2;
  if (bytes[0] !== 0x30 && bytes[0] !== 0x60) return false;
  return bytes[1] >= 0x80
    ? bytes[1] <= 0x84
    : bytes[1] === bytes.length - 2 || bytes[2] === 0x02 || bytes[2] === 0x30;
}

const PEM_STARTS = ['-----BEGIN ', '#', 'Bag Attributes', 'Certificate', 'subject='];

/** A comment and a block take more than the longest random key does, which may start with "#" too. */
const SHORTEST_COMMENTED = 65;

export function mayBePem(bytes: Uint8Array): boolean {
  const at = textStart(bytes);
  return hasAnyAt(bytes, at, PEM_STARTS) && (bytes[at] !== 0x23 || bytes.length >= SHORTEST_COMMENTED);
}

export const SSH_PRIVATE_KEY = 'openssh-key-v1\0';
const SSH_TYPES = ['ssh-', 'ecdsa-sha2-', 'sk-ssh-', 'sk-ecdsa-'];

export function mayBeSshKey(bytes: Uint8Array): boolean {
  return (
    hasAnyAt(bytes, bytes[0] === 0 ? 4 : textStart(bytes), SSH_TYPES) || hasAt(bytes, 0, SSH_PRIVATE_KEY)
  );
}

/** A key's type may come after its other members, which a chain of certificates makes this long. */
const JWK_REACH = 16384;

export function mayBeJwk(bytes: Uint8Array): boolean {
  if (bytes[textStart(bytes)] !== 0x7b) return false;
  const end = Math.min(bytes.length, JWK_REACH);
  for (let at = 1; at < end; at++) if (bytes[at] === 0x6b && hasAt(bytes, at - 1, '"kty"')) return true;
  return false;
}

export function mayBeXml(bytes: Uint8Array): boolean {
  return bytes[textStart(bytes)] === 0x3c || hasAt(bytes, 0, '\xff\xfe<\0') || hasAt(bytes, 0, '\xfe\xff\0<');
}

/** An array, a map or a tag. */
export function mayBeCbor(bytes: Uint8Array): boolean {
  return bytes[0] > 0x80 && bytes[0] <= 0xd9;
}

/** A bit for each wire type that is in use. */
const WIRE_TYPES = 0b100111;

/** A first field from 1 to 15, and soon a control or a high byte, which a line of text would not have. */
export function mayBeProtobuf(bytes: Uint8Array): boolean {
  if (!(bytes[0] >= 8 && bytes[0] < 0x80 && (WIRE_TYPES >> (bytes[0] & 7)) & 1)) return false;
  for (let at = Math.min(bytes.length, 16) - 1; at >= 0; at--)
    if (bytes[at] < 0x20 ? at < bytes.length - 1 || bytes[at] !== 0x0a : bytes[at] >= 0x80) return true;
  return false;
}
