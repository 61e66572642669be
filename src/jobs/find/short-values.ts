import { NOT_BASE64, PAD, VALUES } from '../../codecs/base64/alphabet.js';
import { Base64Decoder } from '../../codecs/base64/decoder.js';
import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import type { Site } from '../../values/site.js';
import type { Reading } from '../reading/reading.js';

/** Up to this length, setting up a reader that can repair a value takes longer than decoding it. */
const LONGEST = 2 * KIB;

/** Making a buffer costs more than filling it, so many values share one. No part of it is written twice. */
const SLAB_LENGTH = 16 * KIB;

function isBare(text: Uint8Array): boolean {
  for (let at = 0; at < text.length; at++)
    if (VALUES[text[at]] >= NOT_BASE64 && text[at] !== PAD) return false;
  return true;
}

/** Decodes the values that a log has by the million: short, on one line, and with nothing to undo. */
export class ShortValues {
  #decoder = new Base64Decoder();
  #slab = new Uint8Array();
  #used = 0;

  constructor(private readonly reading: Reading) {}

  /** `undefined` for any other value, which is left to the full reader. */
  decode({ start, end, spelling, fault }: Site): Uint8Array | undefined {
    if (end - start > LONGEST || fault || spelling.cover || spelling.joints || spelling.createDecoder)
      return undefined;
    const text = this.reading.text.view(start, end);
    if (!text || !isBare(text)) return undefined;
    if (this.#used + text.length > this.#slab.length) {
      this.#slab = new Uint8Array(SLAB_LENGTH);
      this.#used = 0;
    }
    const from = this.#used;
    try {
      this.#decoder.alphabetFlag = 0;
      this.#decoder.push(text, this.#add);
      this.#decoder.finish(this.#add);
    } catch (error) {
      if (!(error instanceof SextetError)) throw error;
      this.#decoder = new Base64Decoder();
      return undefined;
    }
    return this.#slab.subarray(from, this.#used);
  }

  readonly #add = (bytes: Uint8Array): void => {
    this.#slab.set(bytes, this.#used);
    this.#used += bytes.length;
  };
}
