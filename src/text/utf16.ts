import type { Coder, Sink } from '../core/coder.js';

/** A coder from some charset to UTF-8. It stops at the first bad byte and says so in `failed`. */
export interface Transcoder extends Coder {
  readonly failed: boolean;
}

/** Bytes converted at a time. */
const WINDOW = 32768;

/** Written out, because `TextDecoder` cannot say where its input went wrong. */
export class Utf16Transcoder implements Transcoder {
  failed = false;
  #firstByte = -1;
  #highSurrogate = 0;
  #output = new Uint8Array();

  constructor(private readonly bigEndian: boolean) {}

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length && !this.failed; at += WINDOW) {
      emit(this.#convert(chunk.subarray(at, at + WINDOW)));
    }
  }

  finish(): void {
    this.failed ||= this.#firstByte >= 0 || this.#highSurrogate > 0;
  }

  #convert(bytes: Uint8Array): Uint8Array {
    if (this.#output.length < bytes.length * 2 + 4) this.#output = new Uint8Array(bytes.length * 2 + 4);
    const output = this.#output;
    let to = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (this.#firstByte < 0) {
        this.#firstByte = bytes[at];
        continue;
      }
      const unit = this.bigEndian ? (this.#firstByte << 8) | bytes[at] : this.#firstByte | (bytes[at] << 8);
      const high = this.#highSurrogate;
      this.#firstByte = -1;
      // A low surrogate must follow a high one, and nothing else may.
      this.failed = ((unit & 0xfc00) === 0xdc00) !== high > 0;
      if (this.failed) break;
      this.#highSurrogate = (unit & 0xfc00) === 0xd800 ? unit : 0;
      if (this.#highSurrogate) continue;
      const point = high ? 0x10000 + ((high & 0x3ff) << 10) + (unit & 0x3ff) : unit;
      if (point < 0x80) {
        output[to++] = point;
        continue;
      }
      const more = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      // The low byte of this shift is UTF-8's lead mark: 0xC0, 0xE0 or 0xF0.
      output[to++] = (0xff80 >> more) | (point >> (6 * more));
      for (let shift = 6 * more - 6; shift >= 0; shift -= 6) output[to++] = 0x80 | ((point >> shift) & 63);
    }
    return output.subarray(0, to);
  }
}
