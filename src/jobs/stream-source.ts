import { DEFAULT_MAX_SIZE, overMaxSize } from '../core/limits.js';
import type { Note } from '../core/notes.js';
import { checkOption } from '../core/options.js';
import { type Bytes, type Data, toBytes } from '../text/data.js';
import { sourceOf } from './feed.js';
import type { Source } from './types.js';

// What every asynchronous function of the library takes, and how it lets go of it.

/** A string, bytes, a Blob or File, a Response, a web stream of bytes, or any async iterable of them, such as a Node stream. */
export type Streamable = Data | Blob | Response | ReadableStream<Bytes> | AsyncIterable<Bytes>;

export interface CallOptions {
  /** Told of each repair that is made, and anything else worth knowing. */
  readonly onNote?: (note: Note) => void;
  /** Ends the call with the signal's reason, even while the input is idle, and cancels the input. */
  readonly signal?: AbortSignal;
}

/** A source that can be let go of at any time, even while it waits for a chunk. */
export interface StreamSource extends Source {
  cancel(reason?: unknown): Promise<void>;
}

interface Reader {
  read(): Promise<{ done?: boolean; value?: Bytes }>;
  cancel(reason?: unknown): Promise<void>;
}

interface NodeStream {
  on?(event: 'error', listener: () => void): unknown;
  destroy?(): unknown;
}

const ignore = (): void => {};

function webReaderOf(stream: ReadableStream<Bytes>): Reader {
  const reader = stream.getReader();
  // Cancelling one branch of a tee, such as a cloned Response, does not settle until the other is cancelled too.
  return { read: () => reader.read(), cancel: async (reason) => void reader.cancel(reason).catch(ignore) };
}

function iteratingReaderOf(input: AsyncIterable<Bytes> & NodeStream): Reader {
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
      // A Node stream's iterator closes it only between two chunks: not before the first, and not while it waits.
      input.destroy?.();
      // A generator answers only after the chunk that it is waiting for, which may never come.
      const returned = Promise.resolve(iterator.return?.()).catch(ignore);
      if (!isWaiting) await returned;
    },
  };
}

/** The stream is not touched until it is read or cancelled. */
function streamed(open: () => Reader): StreamSource {
  let reader: Reader | undefined;
  let stop: { reason: unknown } | undefined;
  let interrupt: () => void = ignore;
  async function cancel(reason?: unknown): Promise<void> {
    if (stop) return;
    stop = { reason };
    interrupt();
    try {
      reader ??= open();
      await reader.cancel(reason);
    } catch {
      // The stream has failed, or something else has locked it. Whoever reads it is told of that.
    }
  }
  const read = (): ReturnType<Reader['read']> =>
    new Promise((resolve, reject) => {
      interrupt = () => resolve({});
      reader ??= open();
      reader.read().then(resolve, reject);
    });
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (;;) {
        const { done, value } = stop ? { done: true, value: undefined } : await read();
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

function fromBlob(blob: Blob): StreamSource {
  const read = (part: Blob): StreamSource => streamed(() => webReaderOf(part.stream()));
  return {
    ...read(blob),
    name: (blob as Partial<File>).name,
    type: blob.type,
    size: blob.size,
    reread: (start, end) => read(blob.slice(start, end)).chunks,
  };
}

function fromResponse({ body, bodyUsed, headers }: Response): StreamSource {
  checkOption(!bodyUsed, 'input', 'a Response whose body has not been read');
  return { ...fromAnything(body ?? new Uint8Array()), type: headers.get('content-type') ?? undefined };
}

/** Inputs are told apart by their members, so that those of another realm or library serve too. */
function fromAnything(input: Streamable): StreamSource {
  const isObject = typeof input === 'object' && input !== null;
  checkOption(
    isObject || typeof input === 'string',
    'input',
    'a string, bytes, a Blob, a Response or a stream',
  );
  if (isObject && 'bodyUsed' in input) return fromResponse(input);
  // Not every browser's streams can be iterated.
  if (isObject && 'getReader' in input) {
    checkOption(!input.locked, 'input', 'a stream that is not locked');
    return streamed(() => webReaderOf(input));
  }
  if (isObject && Symbol.asyncIterator in input) {
    // A Node stream that fails before its first read would end the process. The read still reports the failure.
    (input as NodeStream).on?.('error', ignore);
    return streamed(() => iteratingReaderOf(input));
  }
  return isObject && 'stream' in input ? fromBlob(input) : { ...sourceOf(input), cancel: async () => {} };
}

/** The same chunks, each of which must first pass `check`. */
async function* checked(
  chunks: Source['chunks'],
  check: (chunk: Uint8Array) => void,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    check(chunk);
    yield chunk;
  }
}

/**
 * When `signal` aborts, the source is cancelled, reading it throws the reason, and `onAbort` is told. It listens
 * until it is cancelled, which its user must do at the end.
 */
export function streamSourceOf(
  input: Streamable,
  signal?: AbortSignal,
  onAbort: (reason: unknown) => void = ignore,
): StreamSource {
  checkOption(
    signal === undefined || typeof signal?.throwIfAborted === 'function',
    'signal',
    'an AbortSignal',
  );
  const source = fromAnything(input);
  if (!signal) return source;
  const cancel = (reason?: unknown): Promise<void> => {
    signal.removeEventListener('abort', abort);
    return source.cancel(reason);
  };
  const abort = (): void => {
    onAbort(signal.reason);
    void cancel(signal.reason);
  };
  if (signal.aborted) queueMicrotask(abort);
  else signal.addEventListener('abort', abort);
  const abortable = (chunks: Source['chunks']): Source['chunks'] =>
    checked(chunks, () => signal.throwIfAborted());
  const { chunks, reread } = source;
  return {
    ...source,
    cancel,
    chunks: abortable(chunks),
    reread: reread && ((start, end) => abortable(reread(start, end))),
  };
}

/** Runs a job over some inputs. However it ends, they are cancelled. */
export async function consume<Result>(
  inputs: readonly Streamable[],
  { signal }: CallOptions,
  job: (...sources: Source[]) => Promise<Result>,
): Promise<Result> {
  const sources: StreamSource[] = [];
  try {
    for (const input of inputs) sources.push(streamSourceOf(input, signal));
    signal?.throwIfAborted();
    return await job(...sources).finally(() => signal?.throwIfAborted());
  } finally {
    await Promise.all(sources.map((source) => source.cancel()));
  }
}

/** `consume` for a job that gives values one by one. A wrong input throws at once. */
export function consumeEach<Value>(
  input: Streamable,
  { signal }: CallOptions,
  job: (source: Source) => AsyncIterable<Value>,
): AsyncGenerator<Value, void> {
  const source = streamSourceOf(input, signal);
  async function* run(): AsyncGenerator<Value, void> {
    try {
      for await (const value of job(source)) {
        signal?.throwIfAborted();
        yield value;
      }
      signal?.throwIfAborted();
    } finally {
      await source.cancel();
    }
  }
  const values = run();
  const leave = values.return.bind(values);
  // A generator runs no `finally` before it has started, and takes no `return` while it waits.
  values.return = (value) => source.cancel().then(() => leave(value));
  return values;
}

/** For a job whose result is held whole: a stream may have no end, so it is read only up to `maxSize`. */
export function bounded(source: Source, maxSize = DEFAULT_MAX_SIZE): Source {
  if (source.size !== undefined) return source;
  let size = 0;
  const count = ({ length }: Uint8Array): void => {
    size += length;
    if (size > maxSize) throw overMaxSize('this stream, which is held whole,', maxSize);
  };
  return { ...source, chunks: checked(source.chunks, count) };
}
