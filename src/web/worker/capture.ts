import { ByteCollector } from '../../core/bytes.js';
import type { Sink } from '../../core/coder.js';
import { formatCount, KIB } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import type { Output } from '../../jobs/types.js';
import { BlobWriter } from './blob-writer.js';

const MOST_NOTES = 6;

/** Enough to tell what a result is. */
const PREVIEW_SIZE = 32 * KIB;

/** Notes without repeats, and no more than fit above a result. */
export class NoteList {
  readonly #notes = new Map<string, Note>();

  readonly add: NoteSink = (note) => {
    // The page lists the layers above the result, so a note would repeat them.
    if (note.code !== 'layers') this.#notes.set(note.message, note);
  };

  drop(isUnwanted: (note: Note) => boolean): void {
    for (const [message, note] of this.#notes) if (isUnwanted(note)) this.#notes.delete(message);
  }

  clear(): void {
    this.#notes.clear();
  }

  all(): Note[] {
    return [...this.#notes.values()];
  }

  list(): Note[] {
    const notes = this.all();
    if (notes.length <= MOST_NOTES + 1) return notes;
    const message = `and ${formatCount(notes.length - MOST_NOTES)} more notes, which the command prints`;
    return [...notes.slice(0, MOST_NOTES), { code: 'caution', message }];
  }
}

/** Takes a job's output, and says when there is enough of it to show. */
export class Capture implements Output {
  readonly blob = new BlobWriter();
  readonly #start = new ByteCollector();

  constructor(
    readonly note: NoteSink,
    private readonly onStart?: (start: Uint8Array) => void,
  ) {}

  readonly write: Sink = (chunk) => {
    const wanted = PREVIEW_SIZE - this.#start.length;
    if (wanted > 0) {
      this.#start.add(chunk.subarray(0, wanted));
      if (chunk.length >= wanted) this.onStart?.(this.#start.view());
    }
    this.blob.write(chunk);
  };
}
