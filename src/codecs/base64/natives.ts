import { type Alphabet, flagOf, NOT_BASE64, PAD, VALUES } from './alphabet.js';
import { digitCount } from './digits.js';

// Short cuts for one-shot strings. Each gives up, with `undefined`, on input that it cannot vouch for.
// Runtime features are looked up at each call, so that a polyfill may load late.

interface NativeBytes {
  toBase64?(options?: { alphabet: Alphabet; omitPadding: boolean }): string;
}

interface NativeBytesClass {
  fromBase64?(text: string, options?: { alphabet: Alphabet }): Uint8Array<ArrayBuffer>;
}

/** Bundlers' stand-ins for `Buffer` lack `base64Slice`, and are slower than the plain coders. */
interface NodeBufferClass {
  readonly prototype: Partial<Record<`${Alphabet}Slice`, (this: Uint8Array) => string>>;
  allocUnsafeSlow(size: number): { buffer: ArrayBuffer; write(text: string, encoding: 'base64'): number };
}

function nodeBuffer(): NodeBufferClass | undefined {
  const { Buffer } = globalThis as unknown as { Buffer?: NodeBufferClass };
  return Buffer?.prototype.base64Slice && Buffer;
}

/** Unwrapped Base64 from the runtime. Throws only if the string would be too long. */
export function encodeNatively(bytes: Uint8Array, alphabet: Alphabet, padding: boolean): string | undefined {
  const native = bytes as NativeBytes;
  const isStandard = alphabet === 'base64';
  if (native.toBase64) {
    return isStandard && padding ? native.toBase64() : native.toBase64({ alphabet, omitPadding: !padding });
  }
  const buffer = nodeBuffer()?.prototype;
  const text = (isStandard ? buffer?.base64Slice : buffer?.base64urlSlice)?.call(bytes);
  if (padding === isStandard) return text;
  const count = digitCount(bytes.length, padding);
  return text?.padEnd(count, '=').slice(0, count);
}

/** Below this many characters, a call into the runtime costs more than a loop. */
const SHORT = 400;

/** The bytes that `Base64Decoder` would give without `strict`; `undefined` if it has to be asked. */
export function decodeQuickly(text: string, alphabet?: Alphabet): Uint8Array<ArrayBuffer> | undefined {
  const native = Uint8Array as NativeBytesClass;
  const isLong = text.length > SHORT;
  if (isLong && native.fromBase64) {
    try {
      return native.fromBase64(text, alphabet && { alphabet });
    } catch {
      return alphabet ? undefined : decodeQuickly(text, 'base64url');
    }
  }
  const Buffer = isLong && nodeBuffer();
  let end = text.length;
  while (Buffer && (text[end - 1] === '\n' || text[end - 1] === '\r')) end--;
  const padCount = text.charCodeAt(end - 1) === PAD ? (text.charCodeAt(end - 2) === PAD ? 2 : 1) : 0;
  const digits = end - padCount - (Buffer ? count(text, '\n', end) + count(text, '\r', end) : 0);
  if (digits % 4 === 1 || (padCount > 0 && (digits + padCount) % 4 > 0)) return;
  const size = (digits * 3) >>> 2;
  if (!Buffer) return decodeUnbroken(text, digits, size, alphabet);

  // Buffer takes a mix of the alphabets, reads only the low byte of a wide character, and skips stray ones,
  // which leaves the result short.
  const hasUrl = alphabet === 'base64url' || text.includes('-') || text.includes('_');
  if (hasUrl && (alphabet === 'base64' || text.includes('+') || text.includes('/'))) return;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: V8 answers this range at once for one-byte strings
  if (/[^\x00-\xff]/.test(text)) return;
  const bytes = Buffer.allocUnsafeSlow(size);
  return bytes.write(text, 'base64') === size ? new Uint8Array(bytes.buffer) : undefined;
}

function count(text: string, character: string, end: number): number {
  let found = 0;
  for (let at = text.indexOf(character); at >= 0 && at < end; at = text.indexOf(character, at + 1)) found++;
  return found;
}

function decodeUnbroken(
  text: string,
  digits: number,
  size: number,
  alphabet?: Alphabet,
): Uint8Array<ArrayBuffer> | undefined {
  const bytes = new Uint8Array(size);
  // A local, because the engine checks at each use that an import has been initialised.
  const values = VALUES;
  let flags = flagOf(alphabet);
  let from = 0;
  let to = 0;
  for (const last = digits - 3; from < last; from += 4, to += 3) {
    const a = values[text.charCodeAt(from)] ?? NOT_BASE64;
    const b = values[text.charCodeAt(from + 1)] ?? NOT_BASE64;
    const c = values[text.charCodeAt(from + 2)] ?? NOT_BASE64;
    const d = values[text.charCodeAt(from + 3)] ?? NOT_BASE64;
    flags |= a | b | c | d;
    // The alphabet flags need no mask: after these shifts they are still above the eight bits that are stored.
    bytes[to] = (a << 2) | (b >> 4);
    bytes[to + 1] = (b << 4) | (c >> 2);
    bytes[to + 2] = (c << 6) | d;
  }
  // In a last partial group, each digit but the first completes a byte.
  for (let bits = 0; from < digits; from++) {
    const value = values[text.charCodeAt(from)] ?? NOT_BASE64;
    flags |= value;
    bits = (bits << 6) | (value & 63);
    if (from & 3) bytes[to++] = bits >> (6 - 2 * (from & 3));
  }
  return flags < NOT_BASE64 ? bytes : undefined;
}
