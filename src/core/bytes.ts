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

export function joined(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Whether `text`, a character for each byte, stands at `at`. */
export function hasAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}
