import type { Coder, Sink } from '../core/coder.js';
import { checkBoolean, checkOption, checkOptionsObject } from '../core/options.js';
import type { Lines } from '../kernel/types.js';
import { type Alphabet, checkAlphabet, PAD, STANDARD_DIGITS, URL_DIGITS } from './alphabet.js';

export interface EncodeOptions {
  /** `base64` by default. */
  readonly alphabet?: Alphabet;
  /** By default on for `base64` and off for `base64url`. */
  readonly padding?: boolean;
  /** Characters per line; 0, the default, is no wrapping. As with GNU `base64`, the last line ends too. */
  readonly wrap?: number;
  /** `\n` by default. */
  readonly lineEnding?: '\n' | '\r\n';
}

/** Checks the options and fills in their defaults. */
export function resolveEncodeOptions(options: EncodeOptions): Required<EncodeOptions> {
  checkOptionsObject(options);
  const { alphabet = 'base64', padding = alphabet === 'base64', wrap = 0, lineEnding = '\n' } = options;
  checkAlphabet(alphabet);
  checkBoolean(padding, 'padding');
  checkOption(Number.isInteger(wrap) && wrap >= 0, 'wrap', 'a whole number');
  checkOption(lineEnding === '\n' || lineEnding === '\r\n', 'lineEnding', '"\\n" or "\\r\\n"');
  return { alphabet, padding, wrap, lineEnding };
}

/** Bytes encoded at a time: a multiple of three that keeps the output in the processor's cache. */
const WINDOW = 49152;

/** Bytes to Base64. After `finish` it can write another value. */
export class Base64Encoder implements Coder {
  protected readonly url: boolean;
  protected readonly lines: Lines;
  readonly #padding: boolean;
  // Three bytes in, four out: hold back a remainder so that padding appears only at the true end.
  readonly #held = new Uint8Array(3);
  #heldCount = 0;
  #output = new Uint8Array();

  constructor(options: EncodeOptions = {}) {
    const { alphabet, padding, wrap, lineEnding } = resolveEncodeOptions(options);
    this.url = alphabet !== 'base64';
    this.#padding = padding;
    this.lines = { width: wrap, crlf: lineEnding !== '\n', column: 0 };
  }

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      const left = chunk.length - at;
      if (this.#heldCount > 0 || left < 3) {
        this.#held[this.#heldCount++] = chunk[at++];
        this.#heldCount %= 3;
        if (this.#heldCount === 0) emit(this.#wrap(this.#encodeGroups(this.#held)));
        continue;
      }
      at += this.writeGroups(chunk.subarray(at, chunk.length - (left % 3)), emit);
    }
  }

  finish(emit: Sink): void {
    const count = this.#heldCount;
    this.#heldCount = 0;
    const length = count && (this.#padding ? 4 : count + 1);
    const group = this.#encodeGroups(this.#held.fill(0, count)).fill(PAD, count + 1);
    const last = this.#wrap(group.subarray(0, length), true);
    if (last.length > 0) emit(last);
  }

  /** Encodes some of these whole groups, and says how many bytes that was. */
  protected writeGroups(groups: Uint8Array, emit: Sink): number {
    const window = groups.subarray(0, WINDOW);
    emit(this.#wrap(this.#encodeGroups(window)));
    return window.length;
  }

  #encodeGroups(bytes: Uint8Array): Uint8Array {
    const length = (bytes.length / 3) * 4;
    // Room for the digits, and after them for their wrapped copy at its longest: `wrap: 1` with CRLF.
    const room = this.lines.width ? length * 4 + 2 : length;
    if (this.#output.length < room) this.#output = new Uint8Array(room);
    const output = this.#output;
    const digits = this.url ? URL_DIGITS : STANDARD_DIGITS;
    for (let from = 0, to = 0; to < length; from += 3) {
      const group = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
      output[to++] = digits[group >> 18];
      output[to++] = digits[(group >> 12) & 63];
      output[to++] = digits[(group >> 6) & 63];
      output[to++] = digits[group & 63];
    }
    return output.subarray(0, length);
  }

  #wrap(digits: Uint8Array, isLast?: boolean): Uint8Array {
    const { width, crlf } = this.lines;
    if (!width) return digits;
    const output = this.#output;
    let { column } = this.lines;
    let to = digits.length;
    const endLine = (): void => {
      if (crlf) output[to++] = 0x0d;
      output[to++] = 0x0a;
      column = 0;
    };
    for (let from = 0; from < digits.length; from++) {
      output[to++] = digits[from];
      if (++column === width) endLine();
    }
    if (isLast && column > 0) endLine();
    this.lines.column = column;
    return output.subarray(digits.length, to);
  }
}
