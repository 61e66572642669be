import { ByteCollector } from '../core/bytes.js';
import { type Coder, passThrough, type Sink } from '../core/coder.js';
import { HEAD_SIZE } from '../core/limits.js';
import { type Data, toBytes } from '../text/data.js';
import type { Source } from './types.js';

export function sourceOf(data: Data, name?: string): Source {
  const bytes = toBytes(data);
  return {
    name,
    size: bytes.length,
    fromString: typeof data === 'string',
    chunks: slicesOf(bytes),
    reread: (start, end) => slicesOf(bytes.subarray(start, end)),
  };
}

/** Cuts bytes into pieces, so that looking at the start of a large input does not convert all of it. */
export function* slicesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += HEAD_SIZE) yield bytes.subarray(at, at + HEAD_SIZE);
}

/** The start of a stream. */
export interface FirstBytes {
  /** All of it, or one byte more than a MiB, however the chunks were cut. */
  readonly head: Uint8Array;
  readonly isWhole: boolean;
}

/** Chunks on their way through a coder, whose first MiB of output can be looked at before any is passed on. */
export class Feed {
  bytesRead = 0;
  readonly #iterator: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  readonly #ahead = new ByteCollector();
  #isDone = false;

  constructor(
    chunks: Source['chunks'],
    private readonly coder: Coder = passThrough,
  ) {
    this.#iterator =
      Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  async peek(): Promise<FirstBytes> {
    while (!this.#isDone && this.#ahead.length <= HEAD_SIZE) await this.#step(this.#ahead.add);
    return { head: this.#ahead.view().subarray(0, HEAD_SIZE + 1), isWhole: this.#ahead.length <= HEAD_SIZE };
  }

  /** Passes on all of the output, from its start. */
  async drain(emit: Sink): Promise<void> {
    if (this.#ahead.length > 0) emit(this.#ahead.view());
    while (!this.#isDone) await this.#step(emit);
  }

  /** The input again from its start, for a feed that has no coder and has only been peeked at. */
  async *replay(): AsyncGenerator<Uint8Array> {
    yield this.#ahead.view();
    while (!this.#isDone) {
      const next = await this.#iterator.next();
      if (next.done) return;
      yield next.value;
    }
  }

  async #step(emit: Sink): Promise<void> {
    const next = await this.#iterator.next();
    this.#isDone = !!next.done;
    if (next.done) return this.coder.finish(emit);
    this.bytesRead += next.value.length;
    this.coder.push(next.value, emit);
  }
}

/** The same source, keeping count of what has been read of it. */
export function counting(source: Source): Source & { readonly bytesRead: number } {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.chunks) {
      counted.bytesRead += chunk.length;
      yield chunk;
    }
  }
  const counted = { ...source, chunks: chunks(), bytesRead: 0 };
  return counted;
}
