import { ByteCollector } from '../../core/bytes.js';
import type { Sink } from '../../core/coder.js';
import { DEFAULT_MAX_SIZE, MIB, overMaxSize } from '../../core/limits.js';
import { byteString } from '../../text/byte-string.js';
import type { Site } from '../../values/site.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { SiteReader } from '../reading/site-reader.js';
import { StoredText } from '../reading/stored-text.js';
import type { Source } from '../types.js';

// Bytes of any length that are read more than once.

export type Chunks = Source['chunks'];

export interface Stored {
  readonly length: number;
  /** In borrowed chunks. */
  slices(start: number, end: number): Chunks;
}

export function allOf(stored: Stored): Chunks {
  return stored.slices(0, stored.length);
}

export function inMemory(bytes: Uint8Array): Stored {
  return { length: bytes.length, slices: (start, end) => [bytes.subarray(start, end)] };
}

/** Text in UTF-8 as an input in its own right, which has the name of `origin`, and puts aside what that does. */
export function sourceOf(text: Stored, { name, createSpool }: Source): Source {
  return {
    name,
    createSpool,
    fromString: true,
    chunks: allOf(text),
    reread: (start, end) => text.slices(start, end),
  };
}

/** Puts bytes aside where a source's own would go, and lets go of them all at once. */
export class Shelf {
  readonly #stores: StoredText[] = [];

  constructor(
    private readonly source: Source,
    private readonly maxSize = DEFAULT_MAX_SIZE,
  ) {}

  create(): { stored: StoredText; add: Sink } {
    const stored = new StoredText(this.source, this.maxSize);
    this.#stores.push(stored);
    const add: Sink = (chunk) => {
      for (let at = 0; at < chunk.length; at += MIB) stored.add(chunk.subarray(at, at + MIB));
    };
    return { stored, add };
  }

  async keep(source: Source): Promise<Stored> {
    const { stored, add } = this.create();
    stored.reread = source.reread;
    for await (const chunk of source.chunks) add(chunk);
    return stored;
  }

  close(): void {
    for (const stored of this.#stores.splice(0)) stored.close();
  }
}

export async function collect(chunks: Chunks, what = '', maxSize = Infinity): Promise<Uint8Array> {
  const all = new ByteCollector();
  for await (const chunk of chunks) {
    if (all.length + chunk.length > maxSize) throw overMaxSize(what, maxSize);
    all.add(chunk);
  }
  return all.view();
}

/** A short stretch as a byte string. It may reach past either end. */
export async function byteStringAt(stored: Stored, start: number, end: number): Promise<string> {
  return byteString(await collect(stored.slices(Math.max(0, start), Math.min(end, stored.length))));
}

/** A site's bytes, in borrowed chunks. */
export async function* decodedChunks(input: OpenedInput, site: Site): AsyncGenerator<Uint8Array> {
  const reader = await SiteReader.open(input, site, site.key ?? '', () => {});
  const decoded = new ByteCollector();
  for await (const chunk of input.text.slices(site.start, site.end)) {
    reader.push(chunk, decoded.add);
    yield decoded.view();
    decoded.length = 0;
  }
  reader.finish(decoded.add);
  yield decoded.view();
}

function startsWith(bytes: Uint8Array, start: Uint8Array): boolean {
  for (let at = 0; at < start.length; at++) if (bytes[at] !== start[at]) return false;
  return true;
}

export async function areEqual(chunks: Chunks, stored: Stored): Promise<boolean> {
  let offset = 0;
  for await (const chunk of chunks) {
    if (offset + chunk.length > stored.length) return false;
    let from = 0;
    for await (const other of stored.slices(offset, offset + chunk.length)) {
      if (!startsWith(chunk.subarray(from), other)) return false;
      from += other.length;
    }
    offset += chunk.length;
  }
  return offset === stored.length;
}
