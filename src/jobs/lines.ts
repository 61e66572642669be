import { ByteCollector } from '../core/bytes.js';
import type { Coder, Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { HEAD_SIZE, overMaxSize } from '../core/limits.js';
import { KERNEL } from '../kernel/load.js';
import { located, locateIn } from '../text/locator.js';
import { TextInput } from '../text/text-input.js';
import { utf16Length } from '../text/utf8.js';
import type { Source } from './types.js';

/**
 * What a job does with each line under `--lines`. A line comes without its ending, and the job writes its own.
 * An error's offset counts the bytes of that line.
 */
export interface LineConverter {
  convert(line: Uint8Array, emit: Sink, number: number): void | Promise<void>;
  /** Takes a line of more than a MiB as it comes. Without this, a line is held whole. */
  createCoder?(): Coder;
  /** A quicker way through plain lines. Takes as many as it can from `start`; `text` ends with an LF. */
  convertRun?(
    text: Uint8Array,
    start: number,
    emit: Sink,
    number: number,
  ): { end: number; lineCount: number };
}

const CR = 0x0d;
const LF = 0x0a;

/** Results are passed on once there is this much, and whenever more input has to be waited for. */
const BATCH = 65536;

/** Cuts the text that has come so far into lines, and converts them. */
class LineDriver {
  readonly text = new ByteCollector();
  readonly #output = new ByteCollector();
  /** How much of the output is from before the current line. */
  #finishedLength = 0;
  /** Where in `text` the current line starts. */
  #start = 0;
  /** How much of `text` is known to hold no line ending. */
  #searched = 0;
  /** Where `text` starts, counted as the user would count the input. */
  #offset = 0;
  #number = 1;
  #isAfterCr = false;
  /** A line whose start has already been passed to this coder. */
  #longLine?: { readonly coder: Coder; readonly offset: number };

  constructor(
    private readonly converter: LineConverter,
    private readonly input: TextInput | undefined,
    private readonly maxSize: number,
  ) {}

  /** Converts every line that is complete, and keeps the rest. */
  async *convert(isLast: boolean): AsyncGenerator<Uint8Array> {
    const text = this.text.view();
    const lastLf = text.subarray(this.#searched).lastIndexOf(LF);
    const wholeLines = text.subarray(0, lastLf < 0 ? 0 : this.#searched + lastLf + 1);
    for (let hasMore = true; hasMore; ) {
      try {
        hasMore = await this.#convertBatch(text, wholeLines, isLast);
      } catch (error) {
        // The results of the lines before the faulty one are still written.
        yield this.#output.view().subarray(0, this.#finishedLength);
        throw error;
      }
      if (!hasMore || this.#output.length >= BATCH) yield this.#takeOutput();
    }
    this.#drop(this.#start);
    this.#passOnLongLine();
    if (this.#output.length > 0) yield this.#takeOutput();
  }

  /** Stops at a full batch, or at a line that must be waited for. Gives false when no line is left. */
  #convertBatch(text: Uint8Array, wholeLines: Uint8Array, isLast: boolean): boolean | Promise<boolean> {
    const output = this.#output;
    while (output.length < BATCH) {
      if (this.#start < text.length) {
        if (this.#isAfterCr && text[this.#start] === LF) this.#start++;
        this.#isAfterCr = false;
      }
      const run =
        !this.#longLine && this.converter.convertRun?.(wholeLines, this.#start, output.add, this.#number);
      if (run) {
        this.#start = run.end;
        this.#number += run.lineCount;
      }
      const start = this.#start;
      const end = this.#lineEnd(text, Math.max(start, this.#searched));
      if (end === text.length && !(isLast && end > start)) return false;
      const isCrlf = end > start && text[end] === LF && text[end - 1] === CR;
      this.#finishedLength = output.length;
      const pending = this.#convertLine(text.subarray(start, isCrlf ? end - 1 : end));
      if (pending) return pending.then(() => this.#endLine(text, end));
      this.#endLine(text, end);
    }
    return true;
  }

  #endLine(text: Uint8Array, end: number): true {
    this.#isAfterCr = text[end] === CR;
    this.#number++;
    this.#start = Math.min(end + 1, text.length);
    return true;
  }

  /** In text a lone CR ends a line too; among bytes it is data. */
  #lineEnd(text: Uint8Array, from: number): number {
    const other = this.input ? CR : LF;
    let at = from;
    while (at < text.length && text[at] !== LF && text[at] !== other) at++;
    return at;
  }

  #convertLine(line: Uint8Array): void | Promise<void> {
    const emit = this.#output.add;
    if (this.#longLine) {
      this.#inLongLine((coder) => {
        coder.push(line, emit);
        coder.finish(emit);
      });
      this.#longLine = undefined;
      return;
    }
    if (!this.converter.createCoder) this.#checkLength(line.length);
    try {
      return this.converter.convert(line, emit, this.#number)?.catch((error) => this.#fail(error, line));
    } catch (error) {
      this.#fail(error, line);
    }
  }

  #passOnLongLine(): void {
    const text = this.text.view();
    if (!this.converter.createCoder) this.#checkLength(text.length - Number(text.at(-1) === CR));
    else if (text.length > HEAD_SIZE) {
      const origin = { ...this.input?.origin, skipped: 0 };
      this.#longLine ??= {
        coder: located(this.converter.createCoder(), origin, KERNEL.advance),
        offset: this.#offset,
      };
      // The last byte may be the CR of a CRLF.
      this.#inLongLine((coder) => coder.push(text.subarray(0, -1), this.#output.add));
      this.#drop(text.length - 1);
    }
  }

  #inLongLine(work: (coder: Coder) => void): void {
    if (!this.#longLine) return;
    try {
      work(this.#longLine.coder);
    } catch (error) {
      throw error instanceof SextetError
        ? this.#inThisLine(error, this.#longLine.offset + (error.offset ?? 0))
        : error;
    }
  }

  #checkLength(length: number): void {
    if (length > this.maxSize) throw overMaxSize(`line ${this.#number}`, this.maxSize);
  }

  #fail(error: unknown, line: Uint8Array): never {
    if (!(error instanceof SextetError)) throw error;
    locateIn(error, line);
    throw this.#inThisLine(error, this.#offset + this.#userLength(this.#start + (error.offset ?? 0)));
  }

  #inThisLine(error: SextetError, offset: number): SextetError {
    const skipped = this.input?.origin.skipped ?? 0;
    return Object.assign(error, { line: this.#number, column: error.column ?? 1, offset: skipped + offset });
  }

  /** What the first `length` bytes of `text` count for in the input as given. */
  #userLength(length: number): number {
    const unitSize = this.input?.origin.unitSize;
    return unitSize ? unitSize * utf16Length(this.text.view().subarray(0, length)) : length;
  }

  #drop(length: number): void {
    this.#offset += this.#userLength(length);
    if (length > 0) this.text.view().copyWithin(0, length);
    this.text.length -= length;
    this.#start = 0;
    this.#searched = this.text.length;
  }

  #takeOutput(): Uint8Array {
    const batch = this.#output.view();
    this.#output.length = 0;
    return batch;
  }
}

/**
 * The results of all lines, in borrowed chunks. `input` is a `TextInput` where the lines are text, and otherwise
 * passes the bytes on. `maxSize` is the longest line that is held.
 */
export async function* convertedLines(
  chunks: Source['chunks'],
  input: Coder,
  converter: LineConverter,
  maxSize: number,
): AsyncGenerator<Uint8Array> {
  const driver = new LineDriver(converter, input instanceof TextInput ? input : undefined, maxSize);
  async function* convertAfter(read: () => void, isLast: boolean): AsyncGenerator<Uint8Array> {
    try {
      read();
    } catch (error) {
      yield* driver.convert(false);
      throw error;
    }
    yield* driver.convert(isLast);
  }
  for await (const chunk of chunks) yield* convertAfter(() => input.push(chunk, driver.text.add), false);
  yield* convertAfter(() => input.finish(driver.text.add), true);
}
