/** The offsets in a text at which a scanner has to look, in order. They are worked out as the text arrives. */
export class Stops {
  #offsets: number[] = [];
  #next = 0;

  add(offset: number): void {
    this.#offsets.push(offset);
  }

  /** The first at or after `from`, which never goes back; -1 if there is none yet. */
  from(from: number): number {
    const offsets = this.#offsets;
    while (this.#next < offsets.length && offsets[this.#next] < from) this.#next++;
    return this.#next < offsets.length ? offsets[this.#next] : -1;
  }

  /** Forgets those before `offset`. */
  drop(offset: number): void {
    this.from(offset);
    this.#offsets = this.#offsets.slice(this.#next);
    this.#next = 0;
  }
}
