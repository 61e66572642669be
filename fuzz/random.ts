/** The same choices for the same seed. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to, but not including, `limit`. */
  below(limit: number): number {
    // A Weyl sequence through an integer hash, so that neighbouring seeds have nothing in common.
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * limit);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Mostly short, and now and then longer than the kernel's window. */
  length(): number {
    return this.below(this.oneIn(300) ? 150_000 : this.pick([8, 60, 400]));
  }

  bytes(length: number): Buffer {
    return Buffer.from(new Uint8Array(length).map(() => this.below(256)));
  }

  /** Cuts `bytes` into chunks of uneven sizes. */
  chunks(bytes: Uint8Array): Uint8Array[] {
    const most = Math.max(this.pick([2, 9, 100, 5000, 1e6]), bytes.length >> 9);
    const chunks: Uint8Array[] = [];
    for (let at = 0; at < bytes.length; at += chunks[chunks.length - 1].length)
      chunks.push(bytes.subarray(at, at + this.below(most)));
    return chunks;
  }

  /** Up to three edits: a cut, a stretch dropped or repeated, any byte, or one of `tokens`. */
  mutate(input: Buffer, tokens: readonly string[]): Buffer {
    let bytes = input;
    for (let edits = this.below(4); edits > 0; edits--) {
      const at = this.oneIn(4)
        ? Math.max(0, bytes.length - this.below(6))
        : this.oneIn(8)
          ? 0
          : this.below(bytes.length + 1);
      const added = this.pick([
        () => Buffer.from(this.pick(tokens)),
        () => Buffer.from(this.pick(tokens).repeat(1 + this.below(this.oneIn(20) ? 2000 : 3))),
        () => this.bytes(1),
        () => bytes.subarray(this.below(bytes.length)).subarray(0, this.below(80)),
        () => Buffer.alloc(0),
      ])();
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        added,
        bytes.subarray(at + this.pick([0, 0, 0, 1, 1, 2, 20, this.oneIn(3) ? bytes.length : 0])),
      ]);
    }
    return bytes;
  }
}
