import type { Codec } from './codec.js';
import { CUT_SHORT, DigitDecoder, type DigitTable, LOST_OR_EXTRA, valuesOf } from './digits/decoder.js';
import { GroupEncoder, wrapped } from './digits/encoder.js';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:';

const TABLE: DigitTable = {
  title: 'Base45',
  hint: 'Base45 has capitals, digits, the space and $%*+-./:',
  values: /* @__PURE__ */ valuesOf(DIGITS),
};

function write(bytes: Uint8Array, output: Uint8Array): number {
  let to = 0;
  for (let at = 0; at < bytes.length; at += 2) {
    const isPair = at + 1 < bytes.length;
    let rest = isPair ? (bytes[at] << 8) | bytes[at + 1] : bytes[at];
    for (let left = isPair ? 3 : 2; left > 0; left--) {
      output[to++] = DIGITS.charCodeAt(rest % 45);
      rest = (rest / 45) | 0;
    }
  }
  return to;
}

class Base45Decoder extends DigitDecoder {
  #group = 0;

  protected readDigit(value: number): void {
    this.#group += value * (this.count === 0 ? 1 : this.count === 1 ? 45 : 45 * 45);
    if (++this.count < 3) return;
    if (this.#group > 0xffff)
      this.fail(
        'invalid-character',
        this.offset,
        'the group that ends here is too large for two bytes',
        LOST_OR_EXTRA,
      );
    this.write(this.#group >> 8);
    this.write(this.#group);
    this.#group = this.count = 0;
  }

  /** A tab may have been a space, which is a digit here, so it is not skipped. */
  protected override readSyntax(): boolean {
    return false;
  }

  protected end(): void {
    if (this.count === 1) this.fail('truncated', this.mark, 'the last digit is left over', CUT_SHORT);
    if (this.#group > 0xff)
      this.fail('truncated', this.mark, 'the last two digits are too large for a byte', CUT_SHORT);
    if (this.count === 2) this.write(this.#group);
  }
}

/** RFC 9285: two bytes are one number, written as three digits, lowest first. */
export const base45: Codec = {
  name: 'base45',
  createEncoder: (options) => wrapped(new GroupEncoder({ groupBytes: 2, write }), options),
  createDecoder: (options) => new Base45Decoder(TABLE, options),
};
