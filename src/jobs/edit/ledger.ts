import type { Sink } from '../../core/coder.js';
import type { Site } from '../../values/site.js';
import { collect, type Shelf, type Stored } from './bytes.js';

export type Stretch = Pick<Site, 'start' | 'end'>;

/** What must stay the same about a value that is not changed. */
export interface Entry extends Stretch {
  /** What else decides its bytes, as flags: that it lies under quoted-printable, or is known to be damaged. */
  readonly state: number;
}

const NUMBERS_IN_ENTRY = 3;
const ENTRY_SIZE = NUMBERS_IN_ENTRY * Float64Array.BYTES_PER_ELEMENT;
const ENTRIES_AT_A_TIME = 4096;

/** Whether `find` lists it. */
export function isListed({ evidence, start, end }: Site): boolean {
  return !!evidence.basis && start < end;
}

export function entryOf({ start, end, spelling, fault }: Site): Entry {
  return { start, end, state: (spelling.cover ? 1 : 0) | (fault ? 2 : 0) };
}

/** Where a document's values are. There may be millions, so they are put aside as its text is. */
export class Ledger {
  readonly #stored: Stored;
  readonly #add: Sink;
  readonly #entry = new Float64Array(NUMBERS_IN_ENTRY);
  readonly #entryBytes = new Uint8Array(this.#entry.buffer);

  constructor(shelf: Shelf) {
    ({ stored: this.#stored, add: this.#add } = shelf.create());
  }

  add({ start, end, state }: Entry): void {
    this.#entry[0] = start;
    this.#entry[1] = end;
    this.#entry[2] = state;
    this.#add(this.#entryBytes);
  }

  async visit(look: (entry: Entry) => void): Promise<void> {
    const { length } = this.#stored;
    const step = ENTRY_SIZE * ENTRIES_AT_A_TIME;
    for (let at = 0; at < length; at += step) {
      const bytes = await collect(this.#stored.slices(at, Math.min(length, at + step)));
      const numbers = new Float64Array(bytes.buffer, 0, bytes.length / Float64Array.BYTES_PER_ELEMENT);
      for (let index = 0; index < numbers.length; index += NUMBERS_IN_ENTRY)
        look({ start: numbers[index], end: numbers[index + 1], state: numbers[index + 2] });
    }
  }
}

/** Summed over a set of entries, it tells that set from another, in whatever order they come. */
export function fingerprintOf({ start, end, state }: Entry): number {
  const mixed = Math.imul(Math.imul(start, 0x9e3779b1) ^ (start / 2 ** 32) ^ (end - start), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 8) + 1 + state;
}

export function overlaps(a: Stretch, b: Stretch): boolean {
  const isEmpty = a.start === a.end || b.start === b.end;
  return isEmpty ? a.start <= b.end && b.start <= a.end : a.start < b.end && b.start < a.end;
}
