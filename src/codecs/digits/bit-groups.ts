import type { Coder, Sink } from '../../core/coder.js';
import { utf8 } from '../../text/utf8.js';
import { PAD } from '../base64/alphabet.js';
import type { DecoderOptions, EncoderOptions } from '../codec.js';
import { CUT_SHORT, DigitDecoder, type DigitTable, LOST_OR_EXTRA } from './decoder.js';
import { GroupEncoder, wrapped } from './encoder.js';

/** A codec of RFC 4648's kind: each digit is the next few bits, highest first. */
export interface BitScheme {
  readonly digits: string;
  /** In one digit: 4, 5 or 6. The kernel has loops for 4 and 5. */
  readonly bits: number;
  /** The fewest digits that hold whole bytes. */
  readonly groupDigits: number;
  /** `=` fills the last group. */
  readonly hasPadding: boolean;
}

export function createBitEncoder(scheme: BitScheme, options: EncoderOptions): Coder {
  const { bits, groupDigits } = scheme;
  const { kernel, padding = true } = options;
  const digits = utf8(scheme.digits);
  const mask = digits.length - 1;
  const encoder = new GroupEncoder({
    groupBytes: (groupDigits * bits) / 8,
    write(bytes, output) {
      let to = 0;
      let pending = 0;
      let pendingBits = 0;
      for (let at = 0; at < bytes.length; at++) {
        pending = (pending << 8) | bytes[at];
        for (pendingBits += 8; pendingBits >= bits; pendingBits -= bits)
          output[to++] = digits[(pending >> (pendingBits - bits)) & mask];
      }
      if (pendingBits > 0) output[to++] = digits[(pending << (bits - pendingBits)) & mask];
      while (padding && scheme.hasPadding && to % groupDigits > 0) output[to++] = PAD;
      return to;
    },
    writeQuickly: (groups, emit) => (bits < 6 && kernel?.encodeBits(groups, digits, emit)) || 0,
  });
  return wrapped(encoder, options);
}

/** Unless strict, padding is optional, and another value may follow it. */
export class BitDecoder extends DigitDecoder {
  /** How many `=` have followed the digits of the current group. */
  #padding = 0;
  #pending = 0;
  #pendingBits = 0;

  constructor(
    private readonly scheme: BitScheme,
    table: DigitTable,
    options: DecoderOptions,
  ) {
    super(table, options);
  }

  protected readDigit(value: number): void {
    if (this.#padding > 0) this.#startNextValue();
    const { bits, groupDigits } = this.scheme;
    this.#pending = (this.#pending << bits) | value;
    this.#pendingBits += bits;
    if (this.#pendingBits >= 8) {
      this.#pendingBits -= 8;
      this.write(this.#pending >> this.#pendingBits);
    }
    if (++this.count === groupDigits) this.count = 0;
  }

  protected override readSyntax(byte: number): boolean {
    const { hasPadding, groupDigits } = this.scheme;
    if (byte !== PAD || !hasPadding) return super.readSyntax(byte);
    if (this.count === 0 || this.#hasSpareDigit || this.count + this.#padding === groupDigits)
      this.fail('invalid-padding', this.offset, 'no "=" belongs here', LOST_OR_EXTRA);
    if (this.#padding++ === 0) this.#checkTrailingBits();
    return true;
  }

  protected end(): void {
    if (this.count === 0) return;
    if (this.#hasSpareDigit) this.fail('truncated', this.mark, 'the last digit is left over', CUT_SHORT);
    if (this.#padding === 0) this.#checkTrailingBits();
    const mustPad = this.#padding > 0 || (this.options.strict && this.scheme.hasPadding);
    if (mustPad && this.count + this.#padding < this.scheme.groupDigits)
      this.fail('invalid-padding', this.mark + 1, 'an "=" is missing', CUT_SHORT);
  }

  protected override readQuickly(text: Uint8Array, emit: Sink): number {
    const { kernel, refusesLineBreaks } = this.options;
    const { bits } = this.scheme;
    return (bits < 6 && kernel?.decodeBits(text, this.table.values, bits, !refusesLineBreaks, emit)) || 0;
  }

  /** The last digit has added to no byte. */
  get #hasSpareDigit(): boolean {
    return this.#pendingBits >= this.scheme.bits;
  }

  #startNextValue(): void {
    if (this.options.strict || this.count + this.#padding < this.scheme.groupDigits)
      this.fail('invalid-padding', this.offset, 'data follows the padding', LOST_OR_EXTRA);
    this.noteOnce('repair', 'joined pieces that each end in padding');
    this.count = this.#padding = this.#pendingBits = 0;
  }

  #checkTrailingBits(): void {
    if (!(this.#pending & ((1 << this.#pendingBits) - 1))) return;
    const message = 'the last character has stray bits';
    if (this.options.strict) this.fail('trailing-bits', this.mark, message, CUT_SHORT);
    this.noteOnce('trailing-bits', `${message}, which were dropped; ${CUT_SHORT}`);
  }
}
