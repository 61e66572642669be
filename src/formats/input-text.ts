import { isWhitespace } from '../codecs/base64/alphabet.js';
import { type ErrorCode, SextetError } from '../core/errors.js';
import { validUtf8Length } from '../text/utf8.js';
import type { Content, Input } from './types.js';

const lenient = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** One character a byte, for regular expressions whose indices must be offsets. Only ASCII keeps its meaning. */
export function byteString(bytes: Uint8Array): string {
  const text = lenient.decode(bytes);
  if (text.length === bytes.length) return text;
  const ascii = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) ascii[at] = bytes[at] < 0x80 ? bytes[at] : 0x7f;
  return lenient.decode(ascii);
}

/** A name or key as text. A byte that is not UTF-8 shows as U+FFFD. */
export function nameOf(bytes: Uint8Array): string {
  return lenient.decode(bytes);
}

/** Matches `pattern`, which must be sticky or global, from an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Where `pattern`, which must be global, next matches; the end of the text if nowhere. */
export function nextIndex(pattern: RegExp, text: string, offset: number): number {
  return matchAt(pattern, text, offset)?.index ?? text.length;
}

export function lineEnd(text: string, offset: number): number {
  return nextIndex(/[\r\n]/g, text, offset);
}

/** Where the bytes before `end` stop, whitespace aside. */
export function trimmedEnd(bytes: Uint8Array, end = bytes.length, start = 0): number {
  let at = end;
  while (at > start && isWhitespace(bytes[at - 1])) at--;
  return at;
}

/** A stretch of the input that is a value as it stands. */
export function span(input: Input, start: number, end: number): Content {
  return { encoded: input.bytes.subarray(start, end), offsetOf: (index) => start + index };
}

/** Bytes that were worked out from the input at `offset`. */
export function derived(encoded: Uint8Array, offset: number): Content {
  return { encoded, offsetOf: () => offset };
}

/** A user's text for a message: in quotes, escaped, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}…` : text);
}

export function fault(
  offset: number,
  message: string,
  hint: string,
  code: ErrorCode = 'invalid-envelope',
): SextetError {
  return new SextetError(code, message, { offset, hint });
}

/** The same bytes with `_` for each that is not UTF-8, and where the first of those was (or -1). */
export function withoutBadUtf8(bytes: Uint8Array): { mended: Uint8Array; firstBad: number } {
  const firstBad = validUtf8Length(bytes);
  if (firstBad === bytes.length) return { mended: bytes, firstBad: -1 };
  const mended = new Uint8Array(bytes);
  for (let at = firstBad; at < mended.length; at += validUtf8Length(mended.subarray(at))) mended[at] = 0x5f;
  return { mended, firstBad };
}

/** All but RFC 3986's unreserved characters as `%XX`. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** A JSON Pointer may leave out its first "/", unless it would then be an item's number, which counts from 1. */
export function isPickedBy(pick: string, key: string): boolean {
  return key === pick || (key === `/${pick}` && !/^\d+$/.test(pick));
}
