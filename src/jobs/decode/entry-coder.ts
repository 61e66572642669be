import { type Coder, passThrough, type Sink } from '../../core/coder.js';
import type { NoteSink } from '../../core/notes.js';
import type { Base64Facts, Entry, ValueDecoder } from '../../formats/types.js';
import { isUnlocated } from '../../text/position.js';

/** Decodes an entry's content. Its errors name the entry, and are placed in the input by `locate`. */
export class EntryCoder implements Coder {
  readonly #decoder: ValueDecoder;

  constructor(
    private readonly entry: Entry,
    note: NoteSink,
    private readonly locate: (error: unknown) => unknown,
  ) {
    const labelled: NoteSink = ({ code, message }) => note({ code, message: this.#labelled(message) });
    this.#decoder = this.#guard(() => entry.content.createDecoder?.(labelled) ?? passThrough);
  }

  get facts(): Base64Facts | undefined {
    return this.#decoder.facts;
  }

  get mark(): number | undefined {
    const { mark = -1 } = this.#decoder;
    return mark < 0 ? undefined : this.entry.content.offsetOf(mark);
  }

  push(chunk: Uint8Array, emit: Sink): void {
    this.#guard(() => this.#decoder.push(chunk, emit));
  }

  finish(emit: Sink): void {
    this.#guard(() => this.#decoder.finish(emit));
  }

  #labelled(message: string): string {
    return this.entry.label ? `in ${this.entry.label}, ${message}` : message;
  }

  #guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!isUnlocated(error)) throw error;
      const offset = this.entry.content.offsetOf(error.offset);
      throw this.locate(Object.assign(error, { offset, message: this.#labelled(error.message) }));
    }
  }
}
