import type { Coder, Sink } from '../../core/coder.js';
import { type ErrorCode, SextetError } from '../../core/errors.js';
import type { NoteCode } from '../../core/notes.js';
import { isWhitespace } from '../base64/alphabet.js';
import type { DecoderOptions } from '../codec.js';

/** What a decoder knows of its digits. */
export interface DigitTable {
  /** Completes the message `"*" is not …`. */
  readonly title: string;
  /** Says which the digits are. */
  readonly hint: string;
  /** By byte: its value, or -1. */
  readonly values: Int8Array;
}

/** Each of `alphabets` gives the digits in the order of their values. */
export function valuesOf(...alphabets: string[]): Int8Array {
  const values = new Int8Array(256).fill(-1);
  for (const digits of alphabets)
    for (let value = 0; value < digits.length; value++) values[digits.charCodeAt(value)] = value;
  return values;
}

/** Characters decoded at a time, so that the output stays in the processor's cache. */
const WINDOW = 65536;

export const CUT_SHORT = 'the input may be cut short';
export const LOST_OR_EXTRA = 'a character may be lost, extra or wrong';

/**
 * What the decoders of all digits but Base64's own have in common: windows, line breaks, garbage and the wording
 * of a stray character. A subclass is given the digits one by one, and whatever else may be its syntax.
 */
export abstract class DigitDecoder implements Coder {
  /** The last character that was no whitespace. */
  mark = -1;
  /** The offset of the character that is being read. */
  protected offset = 0;
  /** Digits read of the current group. */
  protected count = 0;

  #output = new Uint8Array();
  #length = 0;
  /** The kernel is not offered the text before this, because it has declined it. */
  #declinedUntil = 0;
  #noted?: Set<string>;

  constructor(
    protected readonly table: DigitTable,
    protected readonly options: DecoderOptions,
  ) {}

  /** `mark` is still the character before this one. */
  protected abstract readDigit(value: number): void;

  /** Takes a character that is neither a digit nor a line break, if it is the codec's syntax. */
  protected readSyntax(byte: number): boolean {
    return isWhitespace(byte) && !this.options.strict;
  }

  /** Ends the value, and writes what its last digits hold. */
  protected abstract end(emit: Sink): void;

  /** The kernel's loop, which starts between groups. Says how much it took, and leaves `mark` to the caller. */
  protected readQuickly?(text: Uint8Array, emit: Sink): number;

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      const text = chunk.subarray(at);
      at += this.#offerToKernel(text, emit) || this.#read(text, emit);
    }
  }

  finish(emit: Sink): void {
    this.#makeRoom(0);
    this.end(emit);
    this.#flush(emit);
  }

  protected write(byte: number): void {
    this.#output[this.#length++] = byte;
  }

  protected fail(code: ErrorCode, offset: number, message: string, hint: string): never {
    throw new SextetError(code, message, { offset, hint });
  }

  protected noteOnce(code: NoteCode, message: string): void {
    this.#noted ??= new Set();
    if (!this.#noted.has(message)) this.options.note?.({ code, message });
    this.#noted.add(message);
  }

  #offerToKernel(text: Uint8Array, emit: Sink): number {
    if (this.count > 0 || this.offset < this.#declinedUntil) return 0;
    const taken = this.readQuickly?.(text, emit) ?? 0;
    if (taken === 0) this.#declinedUntil = this.offset + Math.min(text.length, WINDOW);
    let last = taken - 1;
    while (last >= 0 && this.table.values[text[last]] < 0) last--;
    if (last >= 0) this.mark = this.offset + last;
    this.offset += taken;
    return taken;
  }

  #read(text: Uint8Array, emit: Sink): number {
    const { values } = this.table;
    const end = Math.min(text.length, WINDOW);
    // A group that a chunk's edge has cut is finished here, and the kernel goes on from there.
    const stopsAfterGroup = this.offset >= this.#declinedUntil;
    this.#makeRoom(end);
    let at = 0;
    do {
      const byte = text[at++];
      const value = values[byte];
      if (value < 0) this.#readOther(byte);
      else {
        this.readDigit(value);
        this.mark = this.offset;
      }
      this.offset++;
    } while (at < end && !(stopsAfterGroup && this.count === 0));
    this.#flush(emit);
    return at;
  }

  #readOther(byte: number): void {
    const { strict, refusesLineBreaks, onGarbage } = this.options;
    if ((byte === 0x0a || byte === 0x0d) && !refusesLineBreaks) return;
    if (this.readSyntax(byte)) {
      if (!isWhitespace(byte)) this.mark = this.offset;
    } else if (onGarbage) onGarbage(this.offset, byte);
    else {
      const shown = byte < 0x80 ? JSON.stringify(String.fromCharCode(byte)) : 'a non-ASCII character';
      const { title, hint } = this.table;
      this.fail('invalid-character', this.offset, `${shown} is not ${strict ? 'strict ' : ''}${title}`, hint);
    }
  }

  /** One character of Ascii85 can stand for four bytes, and a group may have begun before these. */
  #makeRoom(characters: number): void {
    if (this.#output.length < characters * 4 + 8) this.#output = new Uint8Array(characters * 4 + 8);
  }

  #flush(emit: Sink): void {
    const length = this.#length;
    this.#length = 0;
    if (length > 0) emit(this.#output.subarray(0, length));
  }
}
