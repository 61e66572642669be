import { type ErrorDetails, SextetError } from '../core/errors.js';
import { placeAfter } from './position.js';

/** Unchecked: a lone surrogate becomes U+FFFD. For the project's own text, and where that is an error anyway. */
export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** A user's string as UTF-8. A lone surrogate has no UTF-8 form, so it is an error. */
export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  const offset = text.search(/\p{Cs}/u);
  if (offset < 0) return utf8(text);
  throw new SextetError('invalid-text', 'a lone surrogate has no UTF-8 form', {
    offset,
    ...placeAfter(utf8(text.slice(0, offset))),
    hint: 'the input may be cut inside an emoji',
  });
}

/** How many bytes the character that starts with `lead` has; 0 if none starts so. */
export function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  return lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** RFC 3629 §4: the second byte's range shuts out overlong forms, surrogates and values past U+10FFFF. */
export function isSecondByte(lead: number, byte: number): boolean {
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  return byte >= low && byte <= (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf);
}

/** The length of the longest start of `bytes` that is whole, valid UTF-8. */
export function validUtf8Length(bytes: Uint8Array): number {
  let at = 0;
  while (at < bytes.length) {
    const length = sequenceLength(bytes[at]);
    if (length === 0 || (length > 1 && !isSecondByte(bytes[at], bytes[at + 1]))) break;
    if ((length > 2 && bytes[at + 2] >> 6 !== 2) || (length > 3 && bytes[at + 3] >> 6 !== 2)) break;
    at += length;
  }
  return at;
}

/** The length of `bytes` less a last character that is cut short. */
export function wholeCharactersLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    if (sequenceLength(bytes[bytes.length - back]) > back) return bytes.length - back;
  }
  return bytes.length;
}

export function stringTooLong(): SextetError {
  return new SextetError('too-large', 'the result is too long for a string', {
    hint: 'use sextet/stream',
  });
}

/** UTF-8 as a string, exactly: a BOM stays, and a bad byte is an error, never U+FFFD. */
export function decodeUtf8(bytes: Uint8Array): string {
  let text = '';
  try {
    text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    // Engines throw alike for bad bytes and for too many; the check below tells which.
  }
  // Chromium answers an over-long result with an empty string.
  if (text || bytes.length === 0) return text;
  const offset = validUtf8Length(bytes);
  if (offset === bytes.length) throw stringTooLong();
  throw notUtf8({ offset, ...placeAfter(bytes.subarray(0, offset)) });
}

export function notUtf8(place: ErrorDetails): SextetError {
  const hint = 'if they are text in another charset, name it with --charset';
  return new SextetError('invalid-text', 'the bytes are not UTF-8 text', { ...place, hint });
}

/** How many UTF-16 code units this UTF-8 stands for. */
export function utf16Length(text: Uint8Array): number {
  let units = 0;
  for (let i = 0; i < text.length; i++) {
    if ((text[i] & 0xc0) !== 0x80) units += text[i] >= 0xf0 ? 2 : 1;
  }
  return units;
}
