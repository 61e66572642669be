import { fromBase58, toBase58 } from '@exodus/bytes/base58.js';
import type { Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { formatSize } from '../core/limits.js';
import { utf8 } from '../text/utf8.js';
import type { Codec } from './codec.js';
import { DigitDecoder, type DigitTable, valuesOf } from './digits/decoder.js';
import { wrapped } from './digits/encoder.js';
import { WholeCoder } from './whole-coder.js';

const DIGITS = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';

const TABLE: DigitTable = {
  title: 'Base58',
  hint: 'Base58 has letters and digits, but not 0, O, I or l',
  values: /* @__PURE__ */ valuesOf(DIGITS),
};

const MOST_BYTES = 65536;

/** The digits that the largest number of `MOST_BYTES` takes. */
const MOST_DIGITS = 89500;

function tooLarge(): SextetError {
  return new SextetError('too-large', `the value is over Base58's limit of ${formatSize(MOST_BYTES)}`, {
    hint: "Base58's time grows with the square of the size; every other codec takes any size",
  });
}

class Base58Encoder extends WholeCoder {
  #size = 0;

  constructor() {
    super((bytes) => {
      if (bytes.length > MOST_BYTES) throw tooLarge();
      return utf8(toBase58(bytes));
    });
  }

  override push(chunk: Uint8Array): void {
    this.#size += chunk.length;
    if (this.#size > MOST_BYTES) throw tooLarge();
    super.push(chunk);
  }

  override finish(emit: Sink): void {
    this.#size = 0;
    super.finish(emit);
  }
}

class Base58Decoder extends DigitDecoder {
  #digits = '';

  protected readDigit(value: number): void {
    if (this.#digits.length === MOST_DIGITS) throw tooLarge();
    this.#digits += DIGITS[value];
  }

  protected end(emit: Sink): void {
    const bytes = fromBase58(this.#digits);
    if (bytes.length > MOST_BYTES) throw tooLarge();
    emit(bytes);
  }
}

/** The whole value is one number, after a "1" for each leading zero byte. There is no checksum. */
export const base58: Codec = {
  name: 'base58',
  createEncoder: (options) => wrapped(new Base58Encoder(), options),
  createDecoder: (options) => new Base58Decoder(TABLE, options),
};
