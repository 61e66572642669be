import { type Element, INTEGER, OCTET_STRING, OID, SEQUENCE } from '../der/elements.js';
import type { KeyDetails } from '../types.js';

/** In bytes. RSA and DSA keys have had 512 bits or more since they were first stored so. */
export const SHORTEST_MODULUS = 64;

/** In bytes: the scalar of the smallest curve in use. */
const SHORTEST_SCALAR = 14;

/** OpenSSL's own form of a DSA key has so many numbers, where RSA's has nine. */
const DSA_NUMBERS = 6;

/** The format of the unencrypted private key that this element starts as, even if the rest is lost. */
export function privateFormatOf(key: Element): KeyDetails['format'] | undefined {
  if (!key.startsWith(INTEGER)) return undefined;
  const [version, second] = key.children;
  if (!second || version.content.length !== 1 || version.content[0] > 1) return undefined;
  const isAtLeast = (length: number): boolean => second.isCut || second.content.length >= length;
  if (second.startsWith(OID) && (key.startsWith(INTEGER, SEQUENCE, OCTET_STRING) || key.isCut))
    return 'PKCS #8';
  if (second.tag === OCTET_STRING && version.content[0] === 1 && isAtLeast(SHORTEST_SCALAR)) return 'SEC 1';
  if (second.tag !== INTEGER || !isAtLeast(SHORTEST_MODULUS)) return undefined;
  return key.children.length === DSA_NUMBERS && !key.isCut ? 'OpenSSL' : 'PKCS #1';
}
