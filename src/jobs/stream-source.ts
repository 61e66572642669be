import { checkOption } from '../core/options.js';
import { type Bytes, type Data, toBytes } from '../text/data.js';
import { sourceOf } from './feed.js';
import type { Source } from './types.js';

/** A string, bytes, a Blob or File, a web stream of bytes, or any async iterable of them, such as a Node stream. */
export type Streamable = Data | Blob | ReadableStream<Bytes> | AsyncIterable<Bytes>;

/** A source that can be let go of at any time, even while it waits for a chunk. */
export interface StreamSource extends Source {
  cancel(reason?: unknown): Promise<void>;
}

interface Reader {
  read(): Promise<{ done?: boolean; value?: Bytes }>;
  cancel(reason?: unknown): Promise<void>;
}

function readerOf(input: ReadableStream<Bytes> | AsyncIterable<Bytes>): Reader {
  // Not every browser's streams can be iterated.
  if ('getReader' in input) return input.getReader();
  const iterator = input[Symbol.asyncIterator]();
  let isWaiting = false;
  return {
    async read() {
      isWaiting = true;
      const next = await iterator.next();
      isWaiting = false;
      return next;
    },
    async cancel() {
      // A generator answers only after the chunk that it is waiting for, which may never come.
      const returned = Promise.resolve(iterator.return?.());
      if (isWaiting) returned.catch(() => {});
      else await returned;
    },
  };
}

function streamed(open: () => Reader): StreamSource {
  let reader: Reader | undefined;
  let stop: { reason: unknown } | undefined;
  async function cancel(reason?: unknown): Promise<void> {
    if (stop) return;
    stop = { reason };
    reader ??= open();
    // A stream that has failed refuses to be cancelled, and its reader has been told of that failure.
    await reader.cancel(reason).catch(() => {});
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    reader ??= open();
    try {
      for (;;) {
        const { done, value } = await reader.read();
        // A cancelled stream reports a plain end, which must not pass for the end of the data.
        if (stop) throw stop.reason ?? new TypeError('the input was cancelled');
        if (done) return;
        checkOption(typeof value !== 'string', 'chunk', 'bytes; pipe text through a TextEncoderStream first');
        yield toBytes(value as Bytes);
      }
    } finally {
      await cancel();
    }
  }
  return { chunks: chunks(), cancel };
}

export function streamSourceOf(input: Streamable): StreamSource {
  const isObject = typeof input === 'object' && input !== null;
  checkOption(isObject || typeof input === 'string', 'input', 'a string, bytes, a Blob or a stream');
  if (isObject && ('getReader' in input || Symbol.asyncIterator in input))
    return streamed(() => readerOf(input));
  if (!isObject || !('stream' in input)) return { ...sourceOf(input), cancel: async () => {} };
  const read = (blob: Blob): StreamSource => streamed(() => blob.stream().getReader());
  return {
    ...read(input),
    name: (input as Partial<File>).name,
    size: input.size,
    reread: (start, end) => read(input.slice(start, end)).chunks,
  };
}
