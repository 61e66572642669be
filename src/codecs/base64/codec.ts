import type { Coder, Sink } from '../../core/coder.js';
import type { Codec, DecoderOptions } from '../codec.js';
import { AcceleratedDecoder, AcceleratedEncoder } from './accelerated.js';
import { type Alphabet, NOT_BASE64, PAD, VALUES } from './alphabet.js';

/** As GNU `base64 -di` reads: the other alphabet's two digits are garbage too, and a value may follow padding. */
class SkippingDecoder extends AcceleratedDecoder {
  constructor(
    alphabet: Alphabet,
    private readonly options: DecoderOptions,
  ) {
    super({ alphabet }, options.kernel);
  }

  override push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      const taken = this.readDigits(chunk.subarray(at), emit);
      if (taken === 0) this.#readOther(chunk.subarray(at, at + 1), emit);
      at += taken || 1;
    }
  }

  override finish(emit: Sink): void {
    super.finish(emit);
    if (!this.hasTrailingBits) return;
    this.hasTrailingBits = false;
    const message = 'the last character has stray bits, so a character may be lost or extra';
    this.options.note?.({ code: 'trailing-bits', message });
  }

  #readOther(character: Uint8Array, emit: Sink): void {
    const [byte] = character;
    const isDigit = ((VALUES[byte] | this.alphabetFlag) & NOT_BASE64) !== NOT_BASE64;
    if (isDigit) this.finish(emit);
    if (isDigit || byte === PAD) super.push(character, emit);
    else this.options.onGarbage?.(this.offset++, byte);
  }
}

function codecOf(alphabet: Alphabet): Codec {
  return {
    name: alphabet,
    createEncoder: ({ padding, wrap, lineEnding, kernel }) =>
      new AcceleratedEncoder({ alphabet, padding, wrap, lineEnding }, kernel),
    createDecoder(options): Coder {
      if (options.onGarbage) return new SkippingDecoder(alphabet, options);
      const { strict, kernel, refusesLineBreaks } = options;
      const decoder = new AcceleratedDecoder(strict ? { strict, alphabet } : {}, kernel);
      decoder.skipsLineBreaks = !refusesLineBreaks;
      return decoder;
    },
  };
}

/** RFC 4648 §4. Unless strict, each of the two decoders takes either alphabet. */
export const base64: Codec = /* @__PURE__ */ codecOf('base64');

/** RFC 4648 §5. */
export const base64url: Codec = /* @__PURE__ */ codecOf('base64url');
