import { validUtf8Length } from './utf8.js';

// A byte string has one character for each byte of some UTF-8, so that a regular expression's index is an offset.

const lenient = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

interface NodeBufferClass {
  readonly prototype: {
    latin1Slice?(this: Uint8Array): string;
    latin1Write?(this: Uint8Array, text: string, offset: number, length: number): number;
  };
}

/** Node's Latin-1 methods, if there are any. They work on any `Uint8Array`, not only on a `Buffer`. */
const natives = (): NodeBufferClass['prototype'] | undefined =>
  (globalThis as { Buffer?: NodeBufferClass }).Buffer?.prototype;

/** Below this length a loop is quicker than a call into Node. */
const WORTH_A_CALL = 256;

/** An engine takes only so many arguments in one call. */
const MOST_ARGUMENTS = 8192;

export function byteString(bytes: Uint8Array): string {
  const native = natives()?.latin1Slice;
  if (native) return native.call(bytes);
  let text = lenient.decode(bytes);
  if (text.length === bytes.length && !text.includes('\ufffd')) return text;
  text = '';
  for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + MOST_ARGUMENTS) as unknown as number[]);
  return text;
}

export function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  const native = text.length >= WORTH_A_CALL ? natives()?.latin1Write : undefined;
  for (let at = native?.call(bytes, text, 0, text.length) ?? 0; at < text.length; at++)
    bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** UTF-8 as a string, for a name or for text that was already checked. A bad byte becomes U+FFFD. */
export function nameOf(bytes: Uint8Array): string {
  return lenient.decode(bytes);
}

/** A piece of a byte string as text. It is a copy: a slice would keep the whole string alive. */
export function nameIn(piece: string): string {
  return /[\x80-\xff]/.test(piece) ? nameOf(bytesOf(piece)) : detached(piece);
}

/** A copy of a string. In V8 a slice keeps all of its parent in memory, and slicing a fresh join does not. */
export function detached(piece: string): string {
  return ` ${piece}`.slice(1);
}

/** Matches `pattern`, which must be sticky or global, from an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Where a match of the sticky `pattern` at `offset` ends; `offset` itself if there is none. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Where `pattern`, which must be global, next matches; the end of the text if nowhere. */
export function nextIndex(pattern: RegExp, text: string, offset: number): number {
  return matchAt(pattern, text, offset)?.index ?? text.length;
}

export function lineEnd(text: string, offset: number): number {
  return nextIndex(/[\r\n]/g, text, offset);
}

/** Where the text before `end` stops, ASCII whitespace aside. */
export function trimmedEnd(text: string, end = text.length, start = 0): number {
  let at = end;
  while (at > start && ' \t\n\f\r'.includes(text[at - 1])) at--;
  return at;
}

/** `trim` for a byte string. The built-in one also removes 0xA0, which is the last byte of "à". */
export function trimmed(text: string): string {
  return text.slice(skip(/[ \t\n\f\r]*/y, text, 0), trimmedEnd(text));
}

/** The same bytes with `_` for each that is not UTF-8, and where the first of those was (or -1). */
export function withoutBadUtf8(bytes: Uint8Array): { mended: Uint8Array; firstBad: number } {
  const firstBad = validUtf8Length(bytes);
  if (firstBad === bytes.length) return { mended: bytes, firstBad: -1 };
  const mended = new Uint8Array(bytes);
  for (let at = firstBad; at < mended.length; at += validUtf8Length(mended.subarray(at))) mended[at] = 0x5f;
  return { mended, firstBad };
}
