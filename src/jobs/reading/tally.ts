/** Bounds the memory at 24 MiB. Once three quarters of the slots are used, new names are not counted. */
const MOST_SLOTS = 2 ** 21;

/** Counts how often each name occurs. It keeps two hashes of a name, as a million strings would fill the memory. */
export class Tally {
  /** Three numbers a slot: both hashes, and the count. */
  #slots = new Int32Array(3 * 16);
  #used = 0;

  /** Returns how often the name has now been added; 0 if there is no room for it. */
  add(name: string): number {
    const size = this.#slots.length / 3;
    if (this.#used * 4 >= size * 3 && size < MOST_SLOTS) this.#grow();
    const [first, second] = hashesOf(name);
    const at = this.#find(first, second);
    if (this.#slots[at + 2] === 0) {
      if (this.#used * 4 >= MOST_SLOTS * 3) return 0;
      this.#used++;
      this.#slots[at] = first;
      this.#slots[at + 1] = second;
    }
    return ++this.#slots[at + 2];
  }

  countOf(name: string): number {
    const [first, second] = hashesOf(name);
    return this.#slots[this.#find(first, second) + 2];
  }

  #find(first: number, second: number): number {
    const slots = this.#slots;
    const mask = slots.length / 3 - 1;
    for (let slot = (first ^ (first >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * 3;
      if (slots[at + 2] === 0 || (slots[at] === first && slots[at + 1] === second)) return at;
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(Math.min(old.length * 8, MOST_SLOTS * 3));
    for (let at = 0; at < old.length; at += 3)
      if (old[at + 2] > 0) this.#slots.set(old.subarray(at, at + 3), this.#find(old[at], old[at + 1]));
  }
}

/** FNV-1a, and a multiply-and-shift hash with other constants. */
function hashesOf(name: string): [number, number] {
  let [first, second] = [0x811c9dc5 | 0, name.length];
  for (let at = 0; at < name.length; at++) {
    const unit = name.charCodeAt(at);
    first = Math.imul(first ^ unit, 0x01000193);
    second = Math.imul(second ^ unit, 0x5bd1e995);
    second ^= second >>> 15;
  }
  return [first, second];
}
