import type { Coder, Sink } from '../../core/coder.js';
import { type ErrorCode, SextetError } from '../../core/errors.js';
import { checkBoolean, checkOptionsObject } from '../../core/options.js';
import { type Alphabet, checkAlphabet, flagOf, NOT_BASE64, PAD, URL_ONLY, VALUES } from './alphabet.js';

export interface DecodeOptions {
  /** Canonical RFC 4648 only: no whitespace, zero trailing bits, and padding (optional for base64url). */
  readonly strict?: boolean;
  /** Take only this alphabet. By default either is taken, but not a mix. */
  readonly alphabet?: Alphabet;
}

export function checkDecodeOptions(options: DecodeOptions): void {
  checkOptionsObject(options);
  checkBoolean(options.strict, 'strict');
  checkAlphabet(options.alphabet);
}

/** Characters decoded at a time, so that the output stays in the processor's cache. */
export const WINDOW = 65536;

const CUT_SHORT = 'the input may be cut short';

function fail(code: ErrorCode, offset: number, message: string, hint: string): never {
  throw new SextetError(code, message, { offset, hint });
}

/** Base64 to bytes, by WHATWG forgiving-base64 unless `strict`. After `finish` it can read another value. */
export class Base64Decoder implements Coder {
  /** The offset of the next byte. Set it when the Base64 is a part of a larger input. */
  offset = 0;
  /** The last digit or `=` of a group that is not complete. */
  mark = -1;
  /** Digits read of the current group. */
  count = 0;
  /** How many `=` have followed them. */
  padding = 0;
  /** A last digit has held bits that belong to no byte. */
  hasTrailingBits = false;
  /** `flagOf` the alphabet that was asked for or met. */
  alphabetFlag: number;
  /** Whether CR and LF are skipped, and whether other whitespace is. */
  skipsLineBreaks: boolean;
  skipsSpaces: boolean;

  readonly #strict?: boolean;
  #bits = 0;
  #output = new Uint8Array();

  constructor(options: DecodeOptions = {}) {
    checkDecodeOptions(options);
    this.#strict = options.strict;
    this.skipsLineBreaks = this.skipsSpaces = !options.strict;
    this.alphabetFlag = flagOf(options.alphabet);
  }

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      at += this.readDigits(chunk.subarray(at), emit) || this.#readOther(chunk[at]);
    }
  }

  finish(emit: Sink): void {
    const { count, padding } = this;
    if (count === 0) return;
    if (count === 1) fail('truncated', this.mark, 'one character is left over', CUT_SHORT);
    if (padding === 0) this.#checkTrailingBits();
    const mustPad = padding > 0 || (this.#strict && this.alphabetFlag !== URL_ONLY);
    if (mustPad && count + padding < 4)
      fail('invalid-padding', this.mark + 1, 'an "=" is missing', CUT_SHORT);
    const group = this.#bits << (24 - 6 * count);
    this.count = this.padding = 0;
    emit(Uint8Array.of(group >> 16, group >> 8).subarray(0, count - 1));
  }

  /** Reads digits and skipped whitespace from the start of `text`, and says how many: 0 at anything else. */
  readDigits(text: Uint8Array, emit: Sink): number {
    const end = Math.min(text.length, WINDOW);
    if (this.#output.length < end + 2) this.#output = new Uint8Array(end + 2);
    const output = this.#output;
    let { count, alphabetFlag } = this;
    let bits = this.#bits;
    let at = 0;
    let to = 0;
    for (; at < end; at++) {
      const byte = text[at];
      const flags = (VALUES[byte] | alphabetFlag) & NOT_BASE64;
      if (flags === NOT_BASE64 || this.padding > 0) {
        const isSpace = byte === 0x20 || byte === 0x09 || byte === 0x0c;
        if (byte === 0x0a || byte === 0x0d ? this.skipsLineBreaks : isSpace && this.skipsSpaces) continue;
        break;
      }
      alphabetFlag = flags;
      bits = (bits << 6) | (VALUES[byte] & 63);
      this.mark = this.offset + at;
      count = (count + 1) & 3;
      if (count === 0) {
        output[to++] = bits >> 16;
        output[to++] = bits >> 8;
        output[to++] = bits;
      }
    }
    this.count = count;
    this.alphabetFlag = alphabetFlag;
    this.#bits = bits;
    this.offset += at;
    if (to > 0) emit(output.subarray(0, to));
    return at;
  }

  /** Padding, or a fault. */
  #readOther(byte: number): 1 {
    const { offset, count, padding } = this;
    const isDigit = VALUES[byte] < NOT_BASE64;
    if (byte === PAD ? count < 2 || count + padding > 3 : isDigit && padding > 0) {
      const message = isDigit ? 'data follows the padding' : 'no "=" belongs here';
      fail('invalid-padding', offset, message, 'a character may be lost or extra');
    }
    if (byte !== PAD) {
      const shown = byte < 0x80 ? JSON.stringify(String.fromCharCode(byte)) : 'a non-ASCII character';
      const hint = 'Base64 has letters, digits and either + / or - _';
      if (isDigit) fail('mixed-alphabets', offset, `${shown} is from the other alphabet`, hint);
      fail('invalid-character', offset, `${shown} is not ${this.#strict ? 'strict ' : ''}Base64`, hint);
    }
    if (this.padding++ === 0) this.#checkTrailingBits();
    this.mark = this.offset++;
    return 1;
  }

  #checkTrailingBits(): void {
    if (!(this.#bits & (this.count === 2 ? 15 : 3))) return;
    if (this.#strict) fail('trailing-bits', this.mark, 'the last character has stray bits', CUT_SHORT);
    this.hasTrailingBits = true;
  }
}
