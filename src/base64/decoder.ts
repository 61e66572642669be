import type { Coder, Sink } from '../core/coder.js';
import { type ErrorCode, SextetError } from '../core/errors.js';
import { checkBoolean, checkOptionsObject } from '../core/options.js';
import type { Kernel } from '../kernel/types.js';
import {
  type Alphabet,
  checkAlphabet,
  flagOf,
  isWhitespace,
  NOT_BASE64,
  PAD,
  URL_ONLY,
  VALUES,
} from './alphabet.js';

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
const WINDOW = 65536;

const CUT_SHORT = 'the input may be cut short';

function fail(code: ErrorCode, offset: number, message: string, hint: string): never {
  throw new SextetError(code, message, { offset, hint });
}

/** Base64 to bytes, by WHATWG forgiving-base64 unless `strict`. */
export class Base64Decoder implements Coder {
  /** The offset of the next byte. Set it when the Base64 is a part of a larger input. */
  offset = 0;
  /** The last digit or `=`. */
  mark = -1;
  /** How many `=` have been read. */
  padding = 0;
  /** Known at the end: the last digit holds bits that belong to no byte. */
  hasTrailingBits = false;
  /** `flagOf` the alphabet that was asked for or met. */
  alphabetFlag: number;
  /** Lets `strict` take CR and LF, as files have them. */
  allowsLineBreaks = false;

  readonly #strict?: boolean;
  readonly #kernel?: Kernel;
  /** Digits of the current group, and their bits. */
  #count = 0;
  #bits = 0;
  #output = new Uint8Array();

  constructor(options: DecodeOptions = {}, kernel?: Kernel) {
    checkDecodeOptions(options);
    this.#strict = options.strict;
    this.alphabetFlag = flagOf(options.alphabet);
    this.#kernel = kernel;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const kernel = this.#kernel;
    const spaces = !this.#strict;
    for (let at = 0, taken: number | undefined; at < chunk.length; at += taken, this.offset += taken) {
      const text = chunk.subarray(at);
      // The kernel starts only between groups, so a group cut by a chunk's edge is finished here first.
      const isBetweenGroups = this.#count === 0;
      taken = isBetweenGroups
        ? kernel?.decode(text, this.alphabetFlag, spaces || this.allowsLineBreaks, spaces, emit)
        : 0;
      taken ||= this.#decode(text.subarray(0, WINDOW), !!kernel && !isBetweenGroups, emit);
    }
  }

  finish(emit: Sink): void {
    const count = this.#count;
    if (count === 0) return;
    if (count === 1) fail('truncated', this.mark, 'one character is left over', CUT_SHORT);
    if (this.padding === 0) this.#checkTrailingBits();
    const mustPad = this.padding > 0 || (this.#strict && this.alphabetFlag !== URL_ONLY);
    if (mustPad && count + this.padding < 4) {
      fail('invalid-padding', this.mark + 1, 'an "=" is missing here', CUT_SHORT);
    }
    const group = this.#bits << (24 - 6 * count);
    emit(Uint8Array.of(group >> 16, group >> 8).subarray(0, count - 1));
  }

  /** Returns how much of `text` it read. */
  #decode(text: Uint8Array, stopAfterGroup: boolean, emit: Sink): number {
    if (this.#output.length < text.length + 2) this.#output = new Uint8Array(text.length + 2);
    const output = this.#output;
    let at = 0;
    let to = 0;
    while (at < text.length && !(stopAfterGroup && to > 0)) {
      const value = VALUES[text[at]];
      const flags = (value | this.alphabetFlag) & NOT_BASE64;
      if (flags === NOT_BASE64 || this.padding > 0) {
        this.#readOther(text[at], this.offset + at++);
        continue;
      }
      this.alphabetFlag = flags;
      this.mark = this.offset + at++;
      const bits = (this.#bits << 6) | (value & 63);
      this.#bits = bits & 0x3ffff;
      this.#count = (this.#count + 1) & 3;
      if (this.#count === 0) {
        output[to++] = bits >> 16;
        output[to++] = bits >> 8;
        output[to++] = bits;
      }
    }
    if (to > 0) emit(output.subarray(0, to));
    return at;
  }

  /** Anything but a digit in its place. */
  #readOther(byte: number, offset: number): void {
    if (isWhitespace(byte)) {
      if (!this.#strict || (this.allowsLineBreaks && (byte === 0x0a || byte === 0x0d))) return;
      fail('invalid-character', offset, 'whitespace in strict Base64', 'decode without --strict');
    }
    if (byte === PAD) {
      if (this.#count < 2 || this.#count + this.padding > 3) {
        fail('invalid-padding', offset, 'no "=" belongs here', 'a character may be missing or extra');
      }
      if (this.padding++ === 0) this.#checkTrailingBits();
      this.mark = offset;
      return;
    }
    const kind = byte < 0x80 ? 'control' : 'non-ASCII';
    const shown =
      byte > 0x20 && byte < 0x7f ? JSON.stringify(String.fromCharCode(byte)) : `a ${kind} character`;
    const isDigit = VALUES[byte] < NOT_BASE64;
    if (isDigit && this.padding > 0) {
      fail('invalid-padding', offset, 'data follows the padding', 'two values may be joined');
    }
    const hint = 'Base64 has letters, digits and either + / or - _';
    if (isDigit) fail('mixed-alphabets', offset, `${shown} is from the other alphabet`, hint);
    fail('invalid-character', offset, `${shown} is not Base64`, hint);
  }

  #checkTrailingBits(): void {
    this.hasTrailingBits = (this.#bits & (this.#count === 2 ? 15 : 3)) > 0;
    if (this.hasTrailingBits && this.#strict) {
      fail('trailing-bits', this.mark, 'the last character has stray bits', CUT_SHORT);
    }
  }
}
