/** Gathers copies of borrowed chunks. */
export class ByteCollector {
  length = 0;
  #buffer: Uint8Array<ArrayBuffer>;

  /** `room` is reserved at once, to avoid copying as it grows. The system commits only the part that is written. */
  constructor(room = 0) {
    this.#buffer = new Uint8Array(room);
  }

  readonly add = (chunk: Uint8Array): void => {
    const end = this.length + chunk.length;
    if (end > this.#buffer.length) {
      const grown = new Uint8Array(Math.max(end, this.length * 2));
      grown.set(this.view());
      this.#buffer = grown;
    }
    this.#buffer.set(chunk, this.length);
    this.length = end;
  };

  /** Everything so far, without a copy. */
  view(): Uint8Array<ArrayBuffer> {
    return this.#buffer.subarray(0, this.length);
  }

  /** Everything so far, in a buffer of exactly that size. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.length === this.#buffer.length ? this.#buffer : this.view().slice();
  }
}
