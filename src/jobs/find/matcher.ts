import { ByteCollector } from '../../core/bytes.js';
import { KIB, MIB } from '../../core/limits.js';
import { startOfText, textCharsetOf } from '../../identify/text.js';

/** A longer value is searched in windows of this size, which overlap by the longest match that is sure to be found. */
const WINDOW = 4 * MIB;
const OVERLAP = 64 * KIB;

/** The charset is told from this much, however the chunks are cut. */
const SAMPLE = 4 * KIB;

/** Searches decoded bytes as they come: as UTF-16 if they are that, and otherwise as UTF-8. */
export class Matcher {
  #isFound = false;
  readonly #start = new ByteCollector();
  #text = '';
  /** Where the search goes on. The text before it is kept only for `^`, `\b` and lookbehinds to see. */
  #from = 0;
  #decoder?: TextDecoder;
  readonly #pattern: RegExp;

  constructor(pattern: RegExp) {
    // Those two flags make a pattern remember where it was.
    this.#pattern =
      pattern.global || pattern.sticky ? new RegExp(pattern, pattern.flags.replace(/[gy]/g, '')) : pattern;
  }

  readonly push = (chunk: Uint8Array): void => {
    if (this.#isFound) return;
    if (!this.#decoder) {
      this.#start.add(chunk);
      if (this.#start.length <= SAMPLE) return;
      this.#decoder = new TextDecoder(textCharsetOf(this.#start.view().subarray(0, SAMPLE), false)?.name);
      this.#text = this.#decoder.decode(this.#start.view(), { stream: true });
    } else this.#text += this.#decoder.decode(chunk, { stream: true });
    if (this.#text.length < WINDOW) return;
    // A match that starts in the overlap waits for the next window, or `$` would match where this one is cut.
    this.#isFound = this.#firstMatch() < this.#text.length - OVERLAP;
    this.#text = this.#text.slice(-2 * OVERLAP);
    this.#from = OVERLAP;
  };

  finish(): boolean {
    if (this.#decoder) {
      this.#text += this.#decoder.decode();
      return this.#isFound || this.#firstMatch() < Infinity;
    }
    const whole = this.#start.view();
    return this.#pattern.test(startOfText(whole, textCharsetOf(whole, true)?.name, SAMPLE));
  }

  /** Where the first match in the window starts; `Infinity` if there is none. */
  #firstMatch(): number {
    const pattern = new RegExp(this.#pattern, `${this.#pattern.flags}g`);
    pattern.lastIndex = this.#from;
    return pattern.exec(this.#text)?.index ?? Infinity;
  }
}
