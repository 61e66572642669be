import { ByteCollector } from '../core/bytes.js';
import type { Coder, Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { overMaxSize } from '../core/limits.js';

export interface LinePlace {
  /** From 1. */
  readonly number: number;
  readonly offset: number;
}

/** What is done with each line, which it is given without its ending. */
export interface LineHandler {
  begin(line: LinePlace): void;
  push(part: Uint8Array, emit: Sink): void;
  end(emit: Sink): void;
}

const CR = 0x0d;
const LF = 0x0a;
const A_CR = /* @__PURE__ */ Uint8Array.of(CR);

/** Cuts at LF and CRLF. In text a lone CR ends a line too; among bytes it is data. */
export class LineSplitter implements Coder {
  #offset = 0;
  #number = 0;
  #isInLine = false;
  #isAfterCr = false;

  constructor(
    private readonly handler: LineHandler,
    private readonly isText: boolean,
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; ) {
      const followsCr = this.#isAfterCr;
      this.#isAfterCr = false;
      if (followsCr && this.isText && chunk[at] === LF) {
        at++;
        continue;
      }
      if (!this.#isInLine) this.handler.begin({ number: ++this.#number, offset: this.#offset + at });
      this.#isInLine = true;
      if (followsCr && !this.isText && chunk[at] !== LF) this.handler.push(A_CR, emit);
      let end = at;
      while (end < chunk.length && chunk[end] !== LF && chunk[end] !== CR) end++;
      if (end > at) this.handler.push(chunk.subarray(at, end), emit);
      this.#isAfterCr = chunk[end] === CR;
      if (chunk[end] === LF || (this.#isAfterCr && this.isText)) this.#endLine(emit);
      at = end + 1;
    }
    this.#offset += chunk.length;
  }

  finish(emit: Sink): void {
    if (this.#isAfterCr && !this.isText) this.handler.push(A_CR, emit);
    if (this.#isInLine) this.#endLine(emit);
  }

  #endLine(emit: Sink): void {
    this.#isInLine = false;
    this.handler.end(emit);
  }
}

export interface Line {
  readonly place: LinePlace;
  readonly text: Uint8Array;
}

/** Short lines share a buffer up to this size, because a buffer costs more than a line's decoding. */
const SHARED_LENGTH = 65536;

/** Gathers the lines that each chunk completes. */
export class LineGatherer implements LineHandler {
  lines: Line[] = [];
  #place: LinePlace = { number: 0, offset: 0 };
  #text = new ByteCollector();
  #start = 0;

  constructor(private readonly maxSize: number) {}

  begin(place: LinePlace): void {
    this.#place = place;
    if (this.#text.length > SHARED_LENGTH) this.#text = new ByteCollector();
    this.#start = this.#text.length;
  }

  push(part: Uint8Array): void {
    if (this.#text.length - this.#start + part.length > this.maxSize)
      throw overMaxSize(`line ${this.#place.number}`, this.maxSize);
    this.#text.add(part);
  }

  end(): void {
    this.lines.push({ place: this.#place, text: this.#text.view().subarray(this.#start) });
  }
}

/** Moves an error that was placed in one line alone, or not at all, to that line's place in the input. */
export function placeInLine(error: unknown, line: LinePlace): unknown {
  if (!(error instanceof SextetError)) return error;
  return Object.assign(error, {
    line: line.number,
    column: error.column ?? 1,
    offset: line.offset + (error.offset ?? 0),
  });
}
