import type { Sink } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';

/** One input of a job. */
export interface Source {
  /** A file's name, without its folder. */
  readonly name?: string;
  /** The media type that a Blob or a Response states. It may be empty or malformed. */
  readonly type?: string;
  /** In bytes, when known, so that a limit can refuse before anything is read. */
  readonly size?: number;
  /** The bytes are the UTF-8 of a string, so error offsets count that string's code units. */
  readonly fromString?: boolean;
  /** Read once. Each chunk is borrowed until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Reads a stretch again, in borrowed chunks. Absent for a pipe or a stream. */
  reread?(start: number, end: number): Source['chunks'];
  /** Where input that cannot be read again may be put aside. Without it, that is held in memory. */
  createSpool?(): Spool;
}

/** Private storage outside the memory. */
export interface Spool {
  append(chunk: Uint8Array): void;
  /** In borrowed chunks. */
  read(start: number, end: number): Source['chunks'];
  close(): void;
}

/** Where a job's result goes. */
export interface Output {
  readonly write: Sink;
  readonly note: NoteSink;
  /** The most bytes to encode for one write, where the output is quicker with short writes. */
  readonly encodeLength?: number;
}
