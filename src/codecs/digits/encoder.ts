import { type Coder, chain, type Sink } from '../../core/coder.js';
import type { Kernel, Lines } from '../../kernel/types.js';
import type { EncoderOptions } from '../codec.js';

/** How one codec turns groups of bytes into digits. */
export interface GroupWriter {
  readonly groupBytes: number;
  /** Only the last group of a value may be short. Returns how many digits it wrote: at most `2n + 8`. */
  write(bytes: Uint8Array, output: Uint8Array): number;
  /** The kernel's loop. Takes some of these whole groups, and says how many bytes that was. */
  writeQuickly?(groups: Uint8Array, emit: Sink): number;
}

/** Bytes at a time: whole groups in every codec, and few enough for the output to stay in the processor's cache. */
const WINDOW = 30720;

/** Holds back the bytes of a group that is not complete, so that a short group appears only at the true end. */
export class GroupEncoder implements Coder {
  readonly #held: Uint8Array;
  #heldCount = 0;
  #output = new Uint8Array();

  constructor(private readonly writer: GroupWriter) {
    this.#held = new Uint8Array(writer.groupBytes);
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const { writer } = this;
    for (let at = 0; at < chunk.length; ) {
      const left = chunk.length - at;
      if (this.#heldCount === 0 && left >= writer.groupBytes) {
        const groups = chunk.subarray(at, chunk.length - (left % writer.groupBytes));
        at += writer.writeQuickly?.(groups, emit) || this.#write(groups.subarray(0, WINDOW), emit);
        continue;
      }
      this.#held[this.#heldCount++] = chunk[at++];
      if (this.#heldCount === writer.groupBytes) this.finish(emit);
    }
  }

  finish(emit: Sink): void {
    const count = this.#heldCount;
    this.#heldCount = 0;
    if (count > 0) this.#write(this.#held.subarray(0, count), emit);
  }

  #write(bytes: Uint8Array, emit: Sink): number {
    if (this.#output.length < bytes.length * 2 + 8) this.#output = new Uint8Array(bytes.length * 2 + 8);
    emit(this.#output.subarray(0, this.writer.write(bytes, this.#output)));
    return bytes.length;
  }
}

/** Breaks digits into lines. As with GNU `basenc`, the last line ends too. */
class LineWrapper implements Coder {
  #output = new Uint8Array();

  constructor(
    private readonly lines: Lines,
    private readonly kernel: Kernel | undefined,
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      const digits = chunk.subarray(at);
      at += this.kernel?.wrap(digits, this.lines, emit) || this.#wrap(digits.subarray(0, WINDOW), emit);
    }
  }

  finish(emit: Sink): void {
    if (this.lines.column > 0) emit(this.lines.crlf ? Uint8Array.of(0x0d, 0x0a) : Uint8Array.of(0x0a));
    this.lines.column = 0;
  }

  #wrap(digits: Uint8Array, emit: Sink): number {
    // At `wrap: 1` with CRLF, each digit takes three bytes.
    if (this.#output.length < digits.length * 3) this.#output = new Uint8Array(digits.length * 3);
    const output = this.#output;
    const { lines } = this;
    let to = 0;
    for (let at = 0; at < digits.length; at++) {
      output[to++] = digits[at];
      if (++lines.column < lines.width) continue;
      if (lines.crlf) output[to++] = 0x0d;
      output[to++] = 0x0a;
      lines.column = 0;
    }
    emit(output.subarray(0, to));
    return digits.length;
  }
}

/** The same encoder, writing the lines that the options ask for. */
export function wrapped(encoder: Coder, { wrap, lineEnding, kernel }: EncoderOptions): Coder {
  if (!wrap) return encoder;
  return chain(encoder, new LineWrapper({ width: wrap, crlf: lineEnding === '\r\n', column: 0 }, kernel));
}
