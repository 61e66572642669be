import { NOT_BASE64, PAD, VALUES } from '../../codecs/base64/alphabet.js';
import { KIB } from '../../core/limits.js';
import { isValidLength } from '../../values/digits.js';
import type { Site } from '../../values/site.js';
import type { OpenedInput } from '../reading/opened-input.js';

/** Up to this length, setting up a reader that can repair a value takes longer than decoding it. */
const LONGEST = 2 * KIB;

/** Making a buffer costs more than filling it, so many values share one. No part that was given out is written again. */
const SLAB_LENGTH = 16 * KIB;

/** Decodes the values that a log has by the million: short, on one line, and with nothing to undo. */
export class ShortValues {
  #slab = new Uint8Array();
  #used = 0;

  constructor(private readonly input: OpenedInput) {}

  /** `undefined` for any other value, which is left to the full reader. */
  decode({ start, end, spelling, fault }: Site): Uint8Array | undefined {
    if (end - start > LONGEST || fault || spelling.cover || spelling.joints || spelling.createDecoder)
      return undefined;
    const text = this.input.text.view(start, end);
    if (!text) return undefined;
    let count = text.length;
    while (text[count - 1] === PAD) count--;
    if (count === 0 || !isValidLength(count, text.length - count)) return undefined;
    if (this.#used + count > this.#slab.length) {
      this.#slab = new Uint8Array(SLAB_LENGTH);
      this.#used = 0;
    }
    const [slab, from] = [this.#slab, this.#used];
    let flags = 0;
    let to = from;
    for (let at = 0, bits = 0; at < count; at++) {
      const value = VALUES[text[at]];
      flags |= value;
      bits = (bits << 6) | (value & 63);
      // Each digit of a group but the first completes a byte.
      if (at & 3) slab[to++] = bits >> (6 - 2 * (at & 3));
    }
    if ((flags & NOT_BASE64) === NOT_BASE64) return undefined;
    this.#used = to;
    return slab.subarray(from, to);
  }
}
