import type { Coder, Sink } from '../../core/coder.js';
import { checkBoolean, checkOption, checkOptionsObject } from '../../core/options.js';
import type { Lines } from '../../kernel/types.js';
import { type Alphabet, checkAlphabet, STANDARD_DIGITS, URL_DIGITS } from './alphabet.js';
import { digitCount, writeDigits } from './digits.js';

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
    this.lines = { width: wrap, crlf: lineEnding !== '\n', column: 0 };
    this.#padding = padding;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      const left = chunk.length - at;
      if (this.#heldCount === 0 && left >= 3) {
        at += this.writeGroups(chunk.subarray(at, chunk.length - (left % 3)), emit);
        continue;
      }
      this.#held[this.#heldCount++] = chunk[at++];
      this.#heldCount %= 3;
      if (this.#heldCount === 0) this.#write(this.#held, false, emit);
    }
  }

  finish(emit: Sink): void {
    if (this.#heldCount > 0) this.#write(this.#held.subarray(0, this.#heldCount), true, emit);
    else if (this.lines.column > 0) emit(this.lines.crlf ? Uint8Array.of(0x0d, 0x0a) : Uint8Array.of(0x0a));
    this.#heldCount = 0;
    this.lines.column = 0;
  }

  /** Encodes some of these whole groups, and says how many bytes that was. */
  protected writeGroups(groups: Uint8Array, emit: Sink): number {
    const window = groups.subarray(0, WINDOW);
    this.#write(window, false, emit);
    return window.length;
  }

  #write(bytes: Uint8Array, isLast: boolean, emit: Sink): void {
    const count = digitCount(bytes.length, this.#padding);
    // At `wrap: 1` with CRLF, each digit takes three bytes.
    if (this.#output.length < count * 3) this.#output = new Uint8Array(count * 3);
    const digits = this.url ? URL_DIGITS : STANDARD_DIGITS;
    emit(this.#output.subarray(0, writeDigits(bytes, count, digits, this.lines, isLast, this.#output)));
  }
}
