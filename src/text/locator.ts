import type { Coder } from '../core/coder.js';
import type { SextetError } from '../core/errors.js';
import { type Advance, advance, isUnlocated, type Place, START } from './position.js';
import { utf16Length } from './utf8.js';

/** How the UTF-8 that a coder reads relates to the input as the user gave it. */
export interface Origin {
  /** The length of a byte-order mark that was dropped. */
  readonly skipped: number;
  /** What one UTF-16 code unit counts for: 1 in a string, 2 in a UTF-16 file. Absent for UTF-8. */
  readonly unitSize?: 1 | 2;
}

export const FROM_UTF8: Origin = { skipped: 0 };

/** The faulty line, on either side of the fault. Not escaped, and at most `CONTEXT` bytes a side. */
export interface Excerpt {
  readonly before: string;
  readonly after: string;
}

/** How far back an error can point without a `mark`. */
const CONTEXT = 1024;

// Kept beside the error, not on it: input is often a secret, and errors get logged.
const excerpts = /* @__PURE__ */ new WeakMap<SextetError, Excerpt>();

export function excerptOf(error: SextetError): Excerpt | undefined {
  return excerpts.get(error);
}

/** A place, with the offset that the user would give it. */
interface UserPlace extends Place {
  readonly userOffset: number;
}

/** Follows a stream of UTF-8, to give errors their line, column and excerpt in constant memory. */
class Locator {
  /** The last bytes before the current chunk; `#base` is where they start. */
  readonly #tail = new Uint8Array(CONTEXT);
  #tailLength = 0;
  #base: UserPlace;
  #marked: UserPlace;

  constructor(
    private readonly origin: Origin,
    private readonly advanceOver: Advance,
  ) {
    this.#base = { ...START, userOffset: origin.skipped };
    this.#marked = this.#base;
  }

  /** Moves past a chunk that raised no error. */
  pass(chunk: Uint8Array, mark = -1): void {
    const held = this.#tailLength;
    const dropped = Math.max(0, held + chunk.length - CONTEXT);
    if (dropped > 0) {
      const start = this.#base.offset;
      if (mark >= start && mark < start + dropped) this.#marked = this.#placeAt(mark - start, chunk);
      this.#base = this.#placeAt(dropped, chunk);
    }
    const kept = Math.max(0, held - dropped);
    this.#tail.copyWithin(0, held - kept, held);
    this.#tail.set(chunk.subarray(Math.max(0, dropped - held)), kept);
    this.#tailLength = held + chunk.length - dropped;
  }

  /** Completes an error that was raised while `chunk` was read. */
  locate(error: unknown, chunk: Uint8Array): unknown {
    if (!isUnlocated(error)) return error;
    const index = error.offset - this.#base.offset;
    // An error before the tail can only be at the coder's mark, or just after the ASCII character there.
    const place =
      index < 0
        ? this.#step(this.#marked, new Uint8Array(Math.max(0, error.offset - this.#marked.offset)))
        : this.#placeAt(index, chunk);
    if (index >= 0) {
      const before = this.#text(Math.max(0, index - CONTEXT), index, chunk).replace(/^.*[\r\n]/s, '');
      const after = this.#text(index, index + CONTEXT, chunk).replace(/[\r\n].*/s, '');
      excerpts.set(error, { before, after });
    }
    return Object.assign(error, { offset: place.userOffset, line: place.line, column: place.column });
  }

  /** Indices count through the tail and on into the chunk. */
  #pieces(from: number, to: number, chunk: Uint8Array): [Uint8Array, Uint8Array] {
    const held = this.#tailLength;
    return [
      this.#tail.subarray(from, Math.min(to, held)),
      chunk.subarray(Math.max(0, from - held), Math.max(0, to - held)),
    ];
  }

  #placeAt(index: number, chunk: Uint8Array): UserPlace {
    const [inTail, inChunk] = this.#pieces(0, index, chunk);
    return this.#step(this.#step(this.#base, inTail), inChunk);
  }

  #text(from: number, to: number, chunk: Uint8Array): string {
    const [inTail, inChunk] = this.#pieces(from, to, chunk);
    return new TextDecoder().decode(Uint8Array.of(...inTail, ...inChunk));
  }

  #step(from: UserPlace, text: Uint8Array): UserPlace {
    if (text.length === 0) return from;
    const { unitSize } = this.origin;
    const { offset, line, column, afterCr } = this.advanceOver(from, text);
    const userOffset = from.userOffset + (unitSize ? unitSize * utf16Length(text) : text.length);
    return { offset, line, column, afterCr, userOffset };
  }
}

/** The same coder, with errors placed in the input as the user gave it. The kernel has a faster `advanceOver`. */
export function located(coder: Coder, origin = FROM_UTF8, advanceOver = advance): Coder {
  const locator = new Locator(origin, advanceOver);
  return {
    push(chunk, emit) {
      try {
        coder.push(chunk, emit);
      } catch (error) {
        throw locator.locate(error, chunk);
      }
      locator.pass(chunk, coder.mark);
    },
    finish(emit) {
      try {
        coder.finish(emit);
      } catch (error) {
        throw locator.locate(error, new Uint8Array());
      }
    },
  };
}

/** Places an error whose offset counts bytes of `text`, a whole input. Other errors pass unchanged. */
export function locateIn(error: unknown, text: Uint8Array, origin = FROM_UTF8): unknown {
  return new Locator(origin, advance).locate(error, text);
}
