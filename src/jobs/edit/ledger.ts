import type { Sink } from '../../core/coder.js';
import type { Site } from '../../values/site.js';
import { collect, type Shelf, type Stored } from './bytes.js';

export type Stretch = Pick<Site, 'start' | 'end'>;

const ENTRY_SIZE = 16;
const ENTRIES_AT_A_TIME = 4096;

/** Whether `find` lists it. */
export function isEntered({ evidence, start, end }: Site): boolean {
  return !!evidence.basis && start < end;
}

/** Where a document's values are. There may be millions, so they are put aside as its text is. */
export class Ledger {
  readonly #stored: Stored;
  readonly #add: Sink;
  readonly #entry = new Float64Array(2);
  readonly #entryBytes = new Uint8Array(this.#entry.buffer);

  constructor(shelf: Shelf) {
    ({ stored: this.#stored, add: this.#add } = shelf.create());
  }

  add({ start, end }: Stretch): void {
    this.#entry[0] = start;
    this.#entry[1] = end;
    this.#add(this.#entryBytes);
  }

  async visit(look: (stretch: Stretch) => void): Promise<void> {
    const { length } = this.#stored;
    const step = ENTRY_SIZE * ENTRIES_AT_A_TIME;
    for (let at = 0; at < length; at += step) {
      const bytes = await collect(this.#stored.slices(at, Math.min(length, at + step)));
      const numbers = new Float64Array(bytes.buffer, 0, bytes.length / 8);
      for (let index = 0; index < numbers.length; index += 2)
        look({ start: numbers[index], end: numbers[index + 1] });
    }
  }
}

/** Summed over a set of stretches, it tells that set from another, in whatever order they come. */
export function fingerprintOf({ start, end }: Stretch): number {
  const mixed = Math.imul(Math.imul(start, 0x9e3779b1) ^ (start / 2 ** 32) ^ (end - start), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 8) + 1;
}

export function overlaps(a: Stretch, b: Stretch): boolean {
  const isEmpty = a.start === a.end || b.start === b.end;
  return isEmpty ? a.start <= b.end && b.start <= a.end : a.start < b.end && b.start < a.end;
}
