import { ByteCollector } from '../../core/bytes.js';
import { KIB, MIB, overMaxSize } from '../../core/limits.js';
import type { Source, Spool } from '../types.js';

/** How much of the latest text stays in memory. */
const RECENT = 4 * MIB;

/** How much older text is read back at a time. */
const RECALLED = 256 * KIB;

/** The spool of a source that offers none, such as a stream given to the library. */
class MemorySpool implements Spool {
  readonly #pieces: Uint8Array[] = [];
  #length = 0;

  constructor(private readonly maxSize: number) {}

  append(chunk: Uint8Array): void {
    this.#length += chunk.length;
    if (this.#length > this.maxSize)
      throw overMaxSize('the part of this stream that must be held', this.maxSize);
    this.#pieces.push(chunk.slice());
  }

  *read(start: number, end: number): Generator<Uint8Array> {
    let at = 0;
    for (const piece of this.#pieces) {
      if (at < end && at + piece.length > start) yield piece.subarray(Math.max(0, start - at), end - at);
      at += piece.length;
    }
  }

  close(): void {}
}

/**
 * The text that has been scanned, so that a value can be read once it is known to be wanted. The latest text is in
 * memory. Older text is read from the input again or, where that cannot be done, from a spool.
 */
export class StoredText {
  /** Set if the input can be read again and is UTF-8, so that its bytes are the text. */
  reread?: Source['reread'];
  #recent: Uint8Array = new Uint8Array();
  #recentStart = 0;
  #recentLength = 0;
  #recalled: Uint8Array = new Uint8Array();
  #recalledStart = 0;
  #spool?: Spool;
  #spoolStart = 0;
  #released = 0;

  constructor(
    private readonly source: Source,
    private readonly maxSize: number,
  ) {}

  get length(): number {
    return this.#recentStart + this.#recentLength;
  }

  /** `text` is at most a MiB, so that it always fits beside what an eviction keeps. */
  add(text: Uint8Array): void {
    if (this.#recentLength + text.length > RECENT) this.#evict(this.#recentLength - MIB / 2);
    const length = this.#recentLength + text.length;
    if (length > this.#recent.length) {
      const grown = new Uint8Array(
        Math.min(RECENT, Math.max(length, this.#recent.length * 4, this.source.size ?? 0)),
      );
      grown.set(this.#recent);
      this.#recent = grown;
    }
    this.#recent.set(text, this.#recentLength);
    this.#recentLength = length;
  }

  /** Takes all of the text at once, and keeps it with no copy. */
  adopt(text: Uint8Array): void {
    this.#recent = text;
    this.#recentLength = text.length;
  }

  /** No text before `offset` will be asked for. */
  release(offset: number): void {
    this.#released = offset;
    if (offset >= this.#recentStart) this.close();
  }

  /** A stretch, if it is in memory. It is borrowed until text is added. */
  view(start: number, end: number): Uint8Array | undefined {
    const from = start - this.#recentStart;
    if (from >= 0) return this.#recent.subarray(from, Math.min(end - this.#recentStart, this.#recentLength));
    return start >= this.#recalledStart && end <= this.#recalledStart + this.#recalled.length
      ? this.#recalled.subarray(start - this.#recalledStart, end - this.#recalledStart)
      : undefined;
  }

  /** Brings the older text at `start` back into memory, so that the short values there need no read each. */
  async recall(start: number): Promise<void> {
    const older = new ByteCollector(RECALLED);
    for await (const chunk of this.#olderSlices(start, Math.min(start + RECALLED, this.#recentStart)))
      older.add(chunk);
    [this.#recalled, this.#recalledStart] = [older.view(), start];
  }

  /** A stretch of any length, in borrowed chunks. */
  slices(start: number, end: number): Source['chunks'] {
    const view = this.view(start, end);
    return view ? [view] : this.#olderSlices(start, end);
  }

  close(): void {
    this.#spool?.close();
    this.#spool = undefined;
  }

  async *#olderSlices(start: number, end: number): AsyncGenerator<Uint8Array> {
    const stop = Math.min(end, this.#recentStart);
    const older =
      this.reread?.(start, stop) ??
      (start >= this.#spoolStart && this.#spool?.read(start - this.#spoolStart, stop - this.#spoolStart));
    if (!older)
      throw new TypeError('this part of the stream has passed; read a value before asking for the next');
    yield* older;
    if (end > stop) yield* this.slices(stop, end);
  }

  /** Drops the oldest `count` bytes from memory. Those that may still be asked for go to the spool. */
  #evict(count: number): void {
    const firstNeeded = Math.max(0, this.#released - this.#recentStart);
    if (!this.reread && firstNeeded < count) {
      if (!this.#spool) this.#spoolStart = this.#recentStart + firstNeeded;
      this.#spool ??= this.source.createSpool?.() ?? new MemorySpool(this.maxSize);
      this.#spool.append(this.#recent.subarray(firstNeeded, count));
    }
    this.#recent.copyWithin(0, count, this.#recentLength);
    this.#recentStart += count;
    this.#recentLength -= count;
  }
}
