import type { Coder, Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { hexDigit, hexValue } from '../text/hex.js';
import type { Codec } from './codec.js';

const PERCENT = 0x25;

/** Bytes converted at a time. */
const WINDOW = 32768;

/** By byte, 1 for what RFC 3986 §2.3 leaves unreserved: letters, digits and `-._~`. */
const IS_UNRESERVED = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w.~-]/.test(String.fromCharCode(byte))),
);

function writeEscapes(chunk: Uint8Array, emit: Sink): void {
  const text = new Uint8Array(Math.min(chunk.length, WINDOW) * 3);
  for (let start = 0; start < chunk.length; start += WINDOW) {
    let to = 0;
    for (let at = start; at < Math.min(chunk.length, start + WINDOW); at++) {
      const byte = chunk[at];
      text[to++] = IS_UNRESERVED[byte] ? byte : PERCENT;
      if (IS_UNRESERVED[byte]) continue;
      text[to++] = hexDigit(byte >> 4, true);
      text[to++] = hexDigit(byte & 15, true);
    }
    emit(text.subarray(0, to));
  }
}

class PercentDecoder implements Coder {
  #offset = 0;
  /** Hex digits still owed by the last `%`. */
  #owed = 0;
  #value = 0;

  push(chunk: Uint8Array, emit: Sink): void {
    const bytes = new Uint8Array(chunk.length);
    let to = 0;
    for (let at = 0; at < chunk.length; at++, this.#offset++) {
      const byte = chunk[at];
      if (this.#owed > 0) {
        if (hexValue(byte) < 0) this.finish();
        this.#value = (this.#value << 4) | hexValue(byte);
        if (--this.#owed === 0) bytes[to++] = this.#value;
      } else if (byte === PERCENT) this.#owed = 2;
      else if (byte !== 0x0a && byte !== 0x0d) bytes[to++] = byte;
    }
    emit(bytes.subarray(0, to));
  }

  finish(): void {
    if (this.#owed === 0) return;
    throw new SextetError('invalid-character', '"%" must be followed by two hex digits', {
      offset: this.#offset - 3 + this.#owed,
      hint: 'a percent sign itself is %25',
    });
  }
}

/** Every reserved byte as `%XX`. The decoder leaves `+` alone, and drops line breaks, which are never written. */
export const percent: Codec = {
  name: 'percent',
  createEncoder: () => ({ push: writeEscapes, finish() {} }),
  createDecoder: () => new PercentDecoder(),
};
