import { peekBytes } from '../digits.js';

/** Stands for a digit that is not known, such as one that a stray character took the place of. */
export const UNKNOWN_DIGIT = '?';

const isControl = (byte: number): boolean =>
  byte < 0x20 ? byte !== 0x09 && byte !== 0x0a && byte !== 0x0d : byte >= 0x7f && byte < 0xa0;

/** Latin letters in UTF-16 have a zero in every other byte. */
function isUtf16(bytes: Uint8Array): boolean {
  const zeros = Number(bytes[0] !== 0);
  for (let at = 0; at < bytes.length; at++)
    if ((at & 1) === zeros ? bytes[at] !== 0 : isControl(bytes[at])) return false;
  // One letter beyond ASCII shows nothing.
  return bytes.length > 3 || (bytes.length > zeros && bytes.every((byte) => byte < 0x80));
}

/**
 * How many bytes of text some digits give; -1 if they give something else. They start at a group's edge, but may
 * start and end inside a character.
 */
export function textLengthOf(digits: string): number {
  const unknown = digits.lastIndexOf(UNKNOWN_DIGIT, 3);
  const bytes = peekBytes(unknown < 0 ? digits : digits.slice(4));
  if (isUtf16(bytes)) return bytes.length;
  /** How many more bytes the last UTF-8 character has; -1 before the first whole one. */
  let due = -1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte >= 0x80 && byte < 0xc0) {
      if (due === 0 || (due < 0 && at > 2) || (bytes[at - 1] === 0xc2 && isControl(byte))) return -1;
      if (due > 0) due--;
    } else if (due > 0 || isControl(byte) || byte === 0xc0 || byte === 0xc1 || byte > 0xf4) return -1;
    else due = byte < 0x80 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
  }
  return bytes.length;
}

/** Whether the digits start as a JSON object with a key does. */
export function opensJson(digits: string): boolean {
  return /^(?:eyJ|W3si)/.test(digits);
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function givesUuid(digits: string): boolean {
  return digits.length === 48 && UUID.test(String.fromCharCode(...peekBytes(digits)));
}

/** Whether the last bytes of a value, in `digits` from a group's edge on, could close a JSON document. */
export function closesJson(digits: string): boolean {
  const last = peekBytes(digits).findLast((byte) => byte > 0x20);
  return last === undefined || last === 0x7d || last === 0x5d;
}

/** How many digits a value has by its own word, if it starts as a long DER sequence does; otherwise 0. */
export function statedCountOf(digits: string): number {
  const [tag, form, high, low] = digits.startsWith('MI') ? peekBytes(digits.slice(0, 8)) : [];
  return tag === 0x30 && form === 0x82 ? ((4 + high * 256 + low) * 4) / 3 : 0;
}
