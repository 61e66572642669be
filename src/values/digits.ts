import { NOT_BASE64, VALUES } from '../codecs/base64/alphabet.js';
import { isReadableText } from '../identify/readable.js';
import { hasSignature } from '../identify/signatures.js';

// Questions about a string of digits, with or without padding, whose spelling has been undone.

/** How much of a value is judged. A multiple of four. */
export const SAMPLE_LENGTH = 512;

export function withoutPadding(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '=') end--;
  return digits.slice(0, end);
}

/** All are digits of one alphabet. */
export function isOneAlphabet(digits: string): boolean {
  const { length } = withoutPadding(digits);
  let flags = 0;
  for (let at = 0; at < length; at++) flags |= VALUES[Math.min(digits.charCodeAt(at), 0xff)];
  return flags < NOT_BASE64 && digits.length - length <= 2;
}

/** Whether the decoder would take this many digits and padding signs. */
export function isValidLength(count: number, padding: number): boolean {
  return padding > 0 ? padding <= 2 && (count + padding) % 4 === 0 : count % 4 !== 1;
}

/** Whether a last digit has bits set that belong to no byte. An encoder leaves them at zero. */
export function hasTrailingBits(count: number, lastDigit: string): boolean {
  // The mask is the last digit's spare bits, by how many digits its group has.
  return (VALUES[lastDigit.charCodeAt(0)] & [0, 63, 15, 3][count % 4]) > 0;
}

export function isDecodable(digits: string): boolean {
  const { length } = withoutPadding(digits);
  return isValidLength(length, digits.length - length) && isOneAlphabet(digits);
}

/** Whether an encoder could have written them, with or without padding. */
export function isComplete(digits: string): boolean {
  const { length } = withoutPadding(digits);
  return length > 0 && isDecodable(digits) && !hasTrailingBits(length, digits[length - 1]);
}

const scratch = /* @__PURE__ */ new Uint8Array((SAMPLE_LENGTH / 4) * 3);

/** Decodes the first digits into a buffer that the next call overwrites. It stops at a bad digit and throws nothing. */
export function peekBytes(digits: string): Uint8Array {
  return scratch.subarray(0, peek(digits));
}

/** Fills `scratch`, and says how far. */
function peek(digits: string): number {
  const count = Math.min(digits.length, SAMPLE_LENGTH);
  let length = 0;
  for (let at = 0, bits = 0; at < count; at++) {
    const value = VALUES[digits.charCodeAt(at)];
    if (!(value < NOT_BASE64)) break;
    bits = (bits << 6) | (value & 63);
    if (at & 3) scratch[length++] = bits >> (6 - 2 * (at & 3));
  }
  return length;
}

/** Whether the digits decode to readable text. Unless `isWhole`, its last character may be cut. */
export function givesText(digits: string, isWhole = true): boolean {
  const length = peek(digits);
  let at = 0;
  while (at < length && scratch[at] >= 0x20 && scratch[at] < 0x7f) at++;
  // Most text is printable ASCII, which needs no further test.
  return (
    (at > 0 && at === length) ||
    isReadableText(scratch.subarray(0, length), isWhole && digits.length < SAMPLE_LENGTH)
  );
}

export function givesKnownType(digits: string): boolean {
  return hasSignature(peekBytes(digits.slice(0, 16)));
}

/** Whether the digits decode to what looks like a closed JSON object or array, so that no more can follow. */
export function givesWholeJson(digits: string): boolean {
  // These are the usual first two digits of "{" and "[".
  if (!/^(?:e[wy3]|W[ywz31])/.test(digits)) return false;
  const last = peekBytes(digits.slice(Math.max(0, digits.length - 8) & ~3)).findLast((byte) => byte > 0x20);
  if (last !== 0x7d && last !== 0x5d) return false;
  // Setting the bit 0x20 turns square brackets into braces.
  const depthOf = (depth: number, byte: number): number =>
    depth + Number((byte | 0x20) === 0x7b) - Number((byte | 0x20) === 0x7d);
  return digits.length > SAMPLE_LENGTH || peekBytes(digits).reduce(depthOf, 0) === 0;
}
