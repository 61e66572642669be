import type { Sink } from '../core/coder.js';
import { type Advance, advance } from '../text/position.js';
import { wholeCharactersLength } from '../text/utf8.js';
import type { JsonPosition, Kernel, Lines } from './types.js';

/** What `assembly/index.ts` exports. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  readonly written: { readonly value: number };
  readonly jsonState: { readonly value: number };
  readonly jsonDepth: { readonly value: number };
  encode(from: number, length: number, to: number, isUrl: boolean): void;
  wrap(from: number, length: number, to: number, room: number, width: number, isCrlf: boolean): number;
  decode(
    from: number,
    length: number,
    to: number,
    scratch: number,
    alphabet: number,
    lineBreaks: boolean,
    spaces: boolean,
  ): number;
  encodeBits(from: number, length: number, to: number, table: number, bits: number): void;
  decodeBits(
    from: number,
    length: number,
    to: number,
    scratch: number,
    table: number,
    bits: number,
    lineBreaks: boolean,
  ): number;
  minify(from: number, length: number, to: number, closers: number, state: number, depth: number): number;
  findStops(from: number, length: number, to: number, isLoose: boolean): number;
  countLineBreaks(from: number, length: number): number;
  lastLineStart(from: number, length: number): number;
  countCharacters(from: number, length: number): number;
}

/**
 * Text per call. Small enough to stay in the processor's cache, and to let V8 swap in optimised code soon:
 * it does that only between calls.
 */
const WINDOW = 131072;

/** Less than this is quicker without a call. */
const SHORTEST = 24;

/** Room on each side of a buffer, for loops that run past its ends. */
const MARGIN = 256;

/** The first page is the module's own, for its tables. */
const PAGE = 65536;

/** The alphabet of hex or Base32 is copied here for each call. */
const TABLE = PAGE;
const TABLE_LENGTH = 256;

const READ_BUFFER = TABLE + TABLE_LENGTH + MARGIN;
/** A multiple of three and four, so that neither Base64 coder is left with a part of a group. */
const READ_BUFFER_LENGTH = 3 * WINDOW;

// A workspace is an input, a scratch and an output buffer; the last fits `wrap: 1` with CRLF. A sink may call
// the kernel again while it holds that output, so each nested call takes the next workspace.
const SCRATCH = WINDOW + MARGIN;
const OUTPUT = 2 * (WINDOW + MARGIN);
const WORKSPACE_LENGTH = OUTPUT + 3 * WINDOW + MARGIN;
const FIRST_WORKSPACE = READ_BUFFER + READ_BUFFER_LENGTH + MARGIN;
const END = FIRST_WORKSPACE + 4 * WORKSPACE_LENGTH;

/** Moves bytes to and from the module's memory, which never grows after the start, so views of it stay valid. */
export class SimdKernel implements Kernel {
  /** Input that is read into this buffer is used in place, with no copy. */
  readonly readBuffer: Uint8Array;
  readonly #buffer: ArrayBuffer;
  readonly #memory: Uint8Array;
  #workspace = FIRST_WORKSPACE;

  constructor(private readonly wasm: KernelExports) {
    wasm.memory.grow(Math.ceil(END / PAGE) - 1);
    this.#buffer = wasm.memory.buffer;
    this.#memory = new Uint8Array(this.#buffer);
    this.readBuffer = this.#memory.subarray(READ_BUFFER, READ_BUFFER + READ_BUFFER_LENGTH);
  }

  encode(groups: Uint8Array, url: boolean, lines: Lines, emit: Sink): number {
    if (!this.#takes(groups)) return 0;
    const length = Math.min(groups.length, (WINDOW / 4) * 3);
    const scratch = this.#workspace + SCRATCH;
    const digits = (length / 3) * 4;
    this.wasm.encode(this.#addressOf(groups, length), length, scratch, url);
    this.#emitLines(scratch, digits, lines, emit);
    return length;
  }

  encodeBits(groups: Uint8Array, digits: Uint8Array, emit: Sink): number {
    if (!this.#takes(groups)) return 0;
    const bits = Math.log2(digits.length);
    const length = Math.min(groups.length, (WINDOW / 8) * bits);
    const output = this.#workspace + OUTPUT;
    this.#memory.set(digits, TABLE);
    this.wasm.encodeBits(this.#addressOf(groups, length), length, output, TABLE, bits);
    this.#emit(output, (length * 8) / bits, emit);
    return length;
  }

  decodeBits(text: Uint8Array, values: Int8Array, bits: number, lineBreaks: boolean, emit: Sink): number {
    if (!this.#takes(text)) return 0;
    const length = Math.min(text.length, WINDOW);
    const [output, scratch] = [this.#workspace + OUTPUT, this.#workspace + SCRATCH];
    this.#memory.set(values, TABLE);
    const taken = this.wasm.decodeBits(
      this.#addressOf(text, length),
      length,
      output,
      scratch,
      TABLE,
      bits,
      lineBreaks,
    );
    this.#emit(output, this.wasm.written.value, emit);
    return taken;
  }

  wrap(digits: Uint8Array, lines: Lines, emit: Sink): number {
    if (!this.#takes(digits)) return 0;
    const length = Math.min(digits.length, WINDOW);
    this.#emitLines(this.#addressOf(digits, length), length, lines, emit);
    return length;
  }

  decode(text: Uint8Array, alphabetFlag: number, lineBreaks: boolean, spaces: boolean, emit: Sink): number {
    if (!this.#takes(text)) return 0;
    const length = Math.min(text.length, WINDOW);
    const [output, scratch] = [this.#workspace + OUTPUT, this.#workspace + SCRATCH];
    const taken = this.wasm.decode(
      this.#addressOf(text, length),
      length,
      output,
      scratch,
      alphabetFlag,
      lineBreaks,
      spaces,
    );
    this.#emit(output, this.wasm.written.value, emit);
    return taken;
  }

  minify(text: Uint8Array, position: JsonPosition, emit: Sink): number {
    if (!this.#takes(text)) return 0;
    const length = wholeCharactersLength(text.subarray(0, WINDOW));
    const { wasm } = this;
    const closers = this.#workspace + SCRATCH;
    this.#memory.set(position.closers, closers);
    const taken = wasm.minify(
      this.#addressOf(text, length),
      length,
      this.#workspace + OUTPUT,
      closers,
      position.state,
      position.depth,
    );
    if (taken === 0) return 0;
    position.state = wasm.jsonState.value;
    position.depth = wasm.jsonDepth.value;
    position.closers = this.#memory.slice(closers, closers + position.depth);
    this.#emit(this.#workspace + OUTPUT, wasm.written.value, emit);
    return taken;
  }

  /**
   * The indices at which the text scanner has to look; unreliable in the last few bytes. `text` is at most 64 KiB,
   * and the result is borrowed. With `isLoose`, also those of the plainer runs that count as a whole field.
   */
  findStops(text: Uint8Array, isLoose = false): Uint32Array | undefined {
    if (!this.#takes(text)) return undefined;
    const output = this.#workspace + OUTPUT;
    return new Uint32Array(
      this.#buffer,
      output,
      this.wasm.findStops(this.#addressOf(text, text.length), text.length, output, isLoose),
    );
  }

  readonly advance: Advance = (from, text) => {
    if (!this.#takes(text)) return advance(from, text);
    let { line, column, afterCr } = from;
    for (let at = 0; at < text.length; at += WINDOW) {
      const length = Math.min(WINDOW, text.length - at);
      const address = this.#addressOf(text.subarray(at), length);
      const breaks = this.wasm.countLineBreaks(address, length);
      const lineStart = breaks > 0 ? this.wasm.lastLineStart(address, length) : 0;
      line += afterCr && text[at] === 0x0a ? breaks - 1 : breaks;
      column = (breaks > 0 ? 1 : column) + this.wasm.countCharacters(address + lineStart, length - lineStart);
      afterCr = text[at + length - 1] === 0x0d;
    }
    return { offset: from.offset + text.length, line, column, afterCr };
  };

  #takes(input: Uint8Array): boolean {
    return input.length >= SHORTEST && this.#workspace < END;
  }

  /** Where the first `length` bytes are in the module's memory, after a copy if they were elsewhere. */
  #addressOf(input: Uint8Array, length: number): number {
    if (input.buffer === this.#buffer) return input.byteOffset;
    this.#memory.set(input.subarray(0, length), this.#workspace);
    return this.#workspace;
  }

  #emitLines(digits: number, count: number, lines: Lines, emit: Sink): void {
    const { width, column, crlf } = lines;
    if (width) lines.column = (column + count) % width;
    // This test also keeps widths past 32 bits out of the module.
    if (!width || width - column > count) this.#emit(digits, count, emit);
    else {
      const output = this.#workspace + OUTPUT;
      const cappedWidth = Math.min(width, 2 * WINDOW);
      this.#emit(output, this.wasm.wrap(digits, count, output, width - column, cappedWidth, crlf), emit);
    }
  }

  #emit(start: number, length: number, emit: Sink): void {
    if (length === 0) return;
    this.#workspace += WORKSPACE_LENGTH;
    try {
      emit(this.#memory.subarray(start, start + length));
    } finally {
      this.#workspace -= WORKSPACE_LENGTH;
    }
  }
}
