import type { Coder, Sink } from '../core/coder.js';
import { notUtf8, validUtf8Length, wholeCharactersLength } from './utf8.js';

/** Passes UTF-8 on, and fails at the first byte that is not. */
export class Utf8Checker implements Coder {
  #offset = 0;
  /** A character that a chunk's edge has cut. */
  #held = new Uint8Array();

  push(chunk: Uint8Array, emit: Sink): void {
    const text = new Uint8Array(this.#held.length + chunk.length);
    text.set(this.#held);
    text.set(chunk, this.#held.length);
    const whole = wholeCharactersLength(text);
    const valid = validUtf8Length(text);
    if (valid < whole) throw notUtf8({ offset: this.#offset + valid });
    this.#offset += whole;
    this.#held = text.slice(whole);
    emit(text.subarray(0, whole));
  }

  finish(): void {
    if (this.#held.length > 0) throw notUtf8({ offset: this.#offset });
  }
}
