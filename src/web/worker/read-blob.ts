import { SextetError } from '../../core/errors.js';
import { KIB, MIB } from '../../core/limits.js';

/** Enough for a preview, and read by itself so that the preview waits for no more. */
const FIRST_READ = 64 * KIB;
const READ_SIZE = 2 * MIB;

function byteReaderOf(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    // Safari has no byte streams.
    return undefined;
  }
}

async function* slicesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += READ_SIZE)
    yield new Uint8Array(await blob.slice(at, at + READ_SIZE).arrayBuffer());
}

/** A stream that is silent for this long is given up, and the rest is read in slices. */
const STALL_MS = 2000;

function unlessStalled<T>(reading: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, STALL_MS);
    reading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The browser reads ahead while a chunk is worked on. One reused buffer is three times as fast as new ones. */
async function* streamOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = byteReaderOf(blob);
  if (!reader) return yield* slicesOf(blob);
  // Chromium may never answer a read past the end, if the reader was busy when the stream ended.
  for (let buffer = new ArrayBuffer(READ_SIZE), left = blob.size; left > 0; ) {
    const read = await unlessStalled(reader.read(new Uint8Array(buffer)));
    if (!read) {
      reader.cancel().catch(() => {});
      return yield* slicesOf(blob.slice(blob.size - left));
    }
    const { done, value } = read;
    if (done) throw new RangeError('the stream ended before its size');
    left -= value.length;
    yield value;
    buffer = value.buffer;
  }
}

function unreadable(cause: unknown): never {
  throw new SextetError('refused', 'the file cannot be read', {
    hint: 'it may be a folder, or have changed since it was chosen; open it again',
    cause,
  });
}

/** All of a file. Like any read of one, it fails if the file has changed or gone since it was chosen. */
export async function readWhole(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer().catch(unreadable));
}

/** A file's bytes, in borrowed chunks. */
export async function* readBlob(blob: Blob): AsyncGenerator<Uint8Array> {
  try {
    yield new Uint8Array(await blob.slice(0, FIRST_READ).arrayBuffer());
    if (blob.size > FIRST_READ) yield* streamOf(blob.slice(FIRST_READ));
  } catch (cause) {
    unreadable(cause);
  }
}
