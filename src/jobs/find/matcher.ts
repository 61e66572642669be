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
    this.#isFound = this.#pattern.test(this.#text);
    this.#text = this.#text.slice(-OVERLAP);
  };

  finish(): boolean {
    if (this.#decoder) return this.#isFound || this.#pattern.test(this.#text + this.#decoder.decode());
    const whole = this.#start.view();
    return this.#pattern.test(startOfText(whole, textCharsetOf(whole, true)?.name, SAMPLE));
  }
}
