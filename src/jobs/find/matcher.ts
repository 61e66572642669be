import { KIB, MIB } from '../../core/limits.js';
import { textCharsetOf } from '../../identify/text.js';

/** A longer value is searched in windows of this size, which overlap by the longest match that is sure to be found. */
const WINDOW = 4 * MIB;
const OVERLAP = 64 * KIB;

/** Searches decoded bytes as they come: as UTF-16 if they are that, and otherwise as UTF-8. */
export class Matcher {
  #isFound = false;
  #text = '';
  #decoder?: TextDecoder;
  readonly #pattern: RegExp;

  constructor(pattern: RegExp) {
    // Those two flags make a pattern remember where it was.
    this.#pattern =
      pattern.global || pattern.sticky ? new RegExp(pattern, pattern.flags.replace(/[gy]/g, '')) : pattern;
  }

  readonly push = (chunk: Uint8Array): void => {
    if (this.#isFound) return;
    this.#decoder ??= new TextDecoder(textCharsetOf(chunk.subarray(0, 4 * KIB), false)?.name);
    this.#text += this.#decoder.decode(chunk, { stream: true });
    if (this.#text.length < WINDOW) return;
    this.#isFound = this.#pattern.test(this.#text);
    this.#text = this.#text.slice(-OVERLAP);
  };

  finish(): boolean {
    return this.#isFound || this.#pattern.test(this.#text + (this.#decoder?.decode() ?? ''));
  }
}
