import { DigitDecoder, LOST_OR_EXTRA } from './decoder.js';

// What Ascii85 and Z85 share: four bytes are one number, written as five digits, highest first.

/** The four bytes at `at`, with zeros for any past the end. */
export function groupAt(bytes: Uint8Array, at: number): number {
  let group = 0;
  for (let index = at; index < at + 4; index++)
    group = (group << 8) | (index < bytes.length ? bytes[index] : 0);
  return group >>> 0;
}

export function writeGroup(group: number, digits: Uint8Array, output: Uint8Array, to: number): void {
  for (let place = 4, rest = group; place >= 0; place--) {
    const quotient = (rest / 85) >>> 0;
    output[to + place] = digits[rest - quotient * 85];
    rest = quotient;
  }
}

export abstract class Base85Decoder extends DigitDecoder {
  /** The number that the digits of the current group make. */
  protected group = 0;

  protected readDigit(value: number): void {
    this.group = this.group * 85 + value;
    if (++this.count === 5) this.endGroup(4, this.offset);
  }

  /** Writes the first `length` bytes of the group. `offset` is its last digit. */
  protected endGroup(length: number, offset: number): void {
    if (this.group > 0xffffffff)
      this.fail(
        'invalid-character',
        offset,
        'the group that ends here is too large for four bytes',
        LOST_OR_EXTRA,
      );
    for (let index = 0; index < length; index++) this.write(this.group >>> (24 - 8 * index));
    this.group = this.count = 0;
  }
}
