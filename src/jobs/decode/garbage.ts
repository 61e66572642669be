import type { Coder } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { KERNEL } from '../../kernel/load.js';
import { type Place, START } from '../../text/position.js';

/** Counts what `--ignore-garbage` skips, and remembers where that began. */
export class GarbageLog {
  #count = 0;
  #first?: Place;
  #hasData = false;

  /** Makes a decoder that reports here. Its input starts on this line. */
  watch(create: (onGarbage: (offset: number, byte: number) => void) => Coder, line = 1): Coder {
    let place = { ...START, line };
    let current: Uint8Array;
    let lastOffset = -2;
    let lastByte = 0;
    const decoder = create((offset, byte) => {
      this.#first ??= KERNEL.advance(place, current.subarray(0, offset - place.offset));
      // The later bytes of a UTF-8 character do not count again.
      if ((byte & 0xc0) !== 0x80 || offset !== lastOffset + 1 || lastByte < 0x80) this.#count++;
      lastOffset = offset;
      lastByte = byte;
    });
    const noting =
      (emit: (chunk: Uint8Array) => void) =>
      (chunk: Uint8Array): void => {
        this.#hasData = true;
        emit(chunk);
      };
    return {
      get mark() {
        return decoder.mark;
      },
      push: (chunk, emit) => {
        current = chunk;
        decoder.push(chunk, noting(emit));
        if (!this.#first) place = KERNEL.advance(place, chunk);
      },
      finish: (emit) => decoder.finish(noting(emit)),
    };
  }

  /** At the end of the input. Garbage alone is refused, or an empty result would pass for a right one. */
  report(note: NoteSink): void {
    if (!this.#first) return;
    if (!this.#hasData)
      throw new SextetError('not-found', 'the input is all garbage', {
        hint: 'check the file and the codec',
      });
    const place = `${this.#first.line}:${this.#first.column}`;
    const message =
      this.#count === 1
        ? `skipped 1 character of garbage, at ${place}`
        : `skipped ${formatCount(this.#count)} characters of garbage, the first at ${place}`;
    note({ code: 'repair', message });
  }
}
