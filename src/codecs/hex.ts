import { discard, type Sink } from '../core/coder.js';
import { isWhitespace } from './base64/alphabet.js';
import type { Codec, DecoderOptions } from './codec.js';
import { createBitEncoder } from './digits/bit-groups.js';
import { DigitDecoder, type DigitTable, valuesOf } from './digits/decoder.js';
import { DumpWatcher } from './hex-dump.js';

const LOWER = '0123456789abcdef';
const UPPER = '0123456789ABCDEF';

function tableOf(letters: string, ...alphabets: string[]): DigitTable {
  return { title: 'hex', hint: `each byte is two of 0-9 and ${letters}`, values: valuesOf(...alphabets) };
}

const EITHER_CASE = /* @__PURE__ */ tableOf('a-f', LOWER, UPPER);
const LOWER_CASE = /* @__PURE__ */ tableOf('a-f', LOWER);
const UPPER_CASE = /* @__PURE__ */ tableOf('A-F', UPPER);

const COLON = 0x3a;
const BACKSLASH = 0x5c;
const X = 0x78;

/** By byte, what a note calls them. */
const SEPARATORS: Readonly<Record<number, string>> = { 44: 'commas', 45: 'hyphens', 58: 'colons' };

/** Separators and prefixes stand only between bytes, so that `a:b` is never read as `ab`. Lines may break anywhere. */
class HexDecoder extends DigitDecoder {
  #high = 0;
  /** The last character, if it was a separator or a part of a prefix; otherwise 0. */
  #syntax = 0;
  readonly #dump = new DumpWatcher();

  override push(chunk: Uint8Array, emit: Sink): void {
    const dumpAt = this.#dump.push(chunk);
    if (dumpAt >= 0) {
      // A fault earlier in the line comes first, however the chunks are cut.
      super.push(chunk.subarray(0, dumpAt), discard);
      this.#failOnDump();
    }
    super.push(chunk, emit);
  }

  override finish(emit: Sink): void {
    if (this.#dump.endLine()) this.#failOnDump();
    super.finish(emit);
  }

  protected readDigit(value: number): void {
    if (this.#syntax === BACKSLASH) this.#failOnBackslash();
    this.#syntax = 0;
    if (this.count === 0) this.#high = value;
    else this.write((this.#high << 4) | value);
    this.count ^= 1;
  }

  protected override readSyntax(byte: number): boolean {
    if (this.options.strict) return false;
    if ((byte | 0x20) === X) return this.#readX();
    if (this.#syntax === BACKSLASH) this.#failOnBackslash();
    if (!isWhitespace(byte) && !SEPARATORS[byte] && byte !== BACKSLASH) return false;
    this.end();
    if (this.#syntax === COLON && this.mark === this.offset - 1 && (byte === COLON || byte === 0x20)) {
      const hint = 'the offsets of a hex dump are not data, and xxd -r reads one; "::" leaves out zeros';
      this.fail('invalid-character', this.mark, 'this colon does not stand between two bytes', hint);
    }
    if (SEPARATORS[byte]) this.noteOnce('repair', `left out the ${SEPARATORS[byte]} between the bytes`);
    this.#syntax = byte;
    return true;
  }

  protected end(): void {
    if (this.#syntax === BACKSLASH) this.#failOnBackslash();
    if (this.count > 0) this.fail('truncated', this.mark, 'one hex digit is left over', this.table.hint);
    if (this.#syntax === X)
      this.fail('truncated', this.mark, 'no digits follow this prefix', this.table.hint);
  }

  protected override readQuickly(text: Uint8Array, emit: Sink): number {
    const { kernel, refusesLineBreaks } = this.options;
    // What follows a separator or a prefix is checked against it, so the kernel starts only after a digit.
    return this.#syntax ? 0 : (kernel?.decodeBits(text, this.table.values, 4, !refusesLineBreaks, emit) ?? 0);
  }

  /** The `x` of `0x` or `\x`. */
  #readX(): boolean {
    const followsZero = this.count === 1 && this.#high === 0;
    if (this.mark !== this.offset - 1 || !(followsZero || this.#syntax === BACKSLASH)) return false;
    this.noteOnce('repair', `left out the prefix ${followsZero ? '0x' : '\\x'}`);
    this.count = 0;
    this.#syntax = X;
    return true;
  }

  #failOnDump(): never {
    const hint = 'od -An -v -tx1 and xxd -p write no offsets; if all of it is data, take out the spaces';
    this.fail('invalid-character', this.mark, 'this line starts with the offset of a hex dump', hint);
  }

  #failOnBackslash(): never {
    this.fail('invalid-character', this.mark, 'a backslash needs "x" after it', this.table.hint);
  }
}

function tableFor({ strict, upperCase }: DecoderOptions): DigitTable {
  return strict ? (upperCase ? UPPER_CASE : LOWER_CASE) : EITHER_CASE;
}

/** RFC 4648 §8, in lower case by default. */
export const hex: Codec = {
  name: 'hex',
  createEncoder: (options) =>
    createBitEncoder(
      { digits: options.upperCase ? UPPER : LOWER, bits: 4, groupDigits: 2, hasPadding: false },
      options,
    ),
  createDecoder: (options) => new HexDecoder(tableFor(options), options),
};
