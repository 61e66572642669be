import type { Coder, Sink } from '../core/coder.js';
import { checkOption } from '../core/options.js';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  LF,
  MAX_DEPTH,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  TAB,
} from './grammar.js';

/** Spaces per level, or a tab. */
export type Indent = number | '\t';

const MAX_INDENT = 10;

/** The most that one byte of input can add: a line break and indent on both its sides. */
const MOST_PER_BYTE = 2 * (MAX_DEPTH * MAX_INDENT + 2);

/** Lays out the output of `JsonMinifier`, which it trusts. Writes no last newline. */
export class JsonPrettifier implements Coder {
  readonly #filler: number;
  readonly #width: number;
  readonly #output = new Uint8Array(4 * MOST_PER_BYTE);
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  /** The line break after an opening bracket waits, so that `[]` and `{}` stay on one line. */
  #hasJustOpened = false;

  constructor(indent: Indent = 2) {
    const isValid = indent === '\t' || (Number.isInteger(indent) && indent >= 0 && indent <= MAX_INDENT);
    checkOption(isValid, 'indent', `a whole number up to ${MAX_INDENT}, or "\\t"`);
    this.#filler = indent === '\t' ? TAB : SPACE;
    this.#width = indent === '\t' ? 1 : indent;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const output = this.#output;
    let to = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.#isInString) {
        this.#isInString = this.#isEscaped || byte !== QUOTE;
        this.#isEscaped = !this.#isEscaped && byte === BACKSLASH;
        output[to++] = byte;
      } else to = this.#layOut(byte, to);
      if (to > output.length - MOST_PER_BYTE) {
        emit(output.subarray(0, to));
        to = 0;
      }
    }
    if (to > 0) emit(output.subarray(0, to));
  }

  finish(): void {}

  #layOut(byte: number, start: number): number {
    const closes = byte === CLOSE_ARRAY || byte === CLOSE_OBJECT;
    if (closes) this.#depth--;
    let to = closes !== this.#hasJustOpened ? this.#breakLine(start) : start;
    this.#output[to++] = byte;
    this.#hasJustOpened = byte === OPEN_ARRAY || byte === OPEN_OBJECT;
    this.#isInString = byte === QUOTE;
    if (this.#hasJustOpened) this.#depth++;
    if (byte === COLON) this.#output[to++] = SPACE;
    return byte === COMMA ? this.#breakLine(to) : to;
  }

  #breakLine(start: number): number {
    const end = start + 1 + this.#depth * this.#width;
    this.#output[start] = LF;
    for (let to = start + 1; to < end; to++) this.#output[to] = this.#filler;
    return end;
  }
}
