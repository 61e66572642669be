import { MIB } from '../../core/limits.js';
import { sourceOf } from '../../jobs/feed.js';
import type { Source } from '../../jobs/types.js';
import type { Findings, Input, ItemList, Preview } from '../protocol.js';
import { Capture, NoteList } from './capture.js';
import { readBlob } from './read-blob.js';

/** Smaller input is done before a progress bar could be read. */
const LARGE = MIB;
const PROGRESS_INTERVAL_MS = 100;

/** One job under way: paces its reading by its writing, and tells the page how far it has come. */
export class Run {
  readonly notes = new NoteList();
  /** The file that is being read. */
  fileName?: string;
  /** All of the input, in bytes, once its sources are made. */
  inputBytes = 0;
  /** Reported with a result or a problem alike, so that a damaged item leaves the others in reach. */
  list?: ItemList;
  #bytesRead = 0;
  #toldAt = -Infinity;
  #capture?: Capture;
  #isOver = false;

  constructor(private readonly post: (findings: Findings) => void) {}

  sourcesOf(input: Input): Source[] {
    const sources: Source[] =
      typeof input === 'string'
        ? [sourceOf(input)]
        : input.map((file) => ({ name: file.name, size: file.size, chunks: readBlob(file) }));
    this.inputBytes = sources.reduce((sum, { size = 0 }) => sum + size, 0);
    return sources.map((source) => ({ ...source, chunks: this.#paced(source) }));
  }

  /** `previewOf` shows the start of the output while the rest of a large input is worked on. */
  capture(previewOf?: (start: Uint8Array) => Preview | Promise<Preview>): Capture {
    const show = async (start: Uint8Array): Promise<void> => this.tell({ start: await previewOf?.(start) });
    this.#capture = new Capture(this.notes.add, previewOf && this.inputBytes > LARGE ? show : undefined);
    return this.#capture;
  }

  tell(findings: Findings): void {
    // The page would take a late report for one on its next job.
    if (!this.#isOver) this.post(findings);
  }

  end(findings: Findings): void {
    this.tell({ ...findings, list: this.list });
    this.#isOver = true;
    if (findings.problem) this.#capture?.blob.discard();
  }

  async *#paced({ name, chunks }: Source): AsyncGenerator<Uint8Array> {
    this.fileName = name;
    for await (const chunk of chunks) {
      this.fileName = name;
      this.#tellProgress();
      yield chunk;
      this.#bytesRead += chunk.length;
      await this.#capture?.blob.room();
    }
  }

  #tellProgress(): void {
    const now = performance.now();
    if (this.inputBytes <= LARGE || now - this.#toldAt < PROGRESS_INTERVAL_MS) return;
    this.#toldAt = now;
    this.tell({ progress: this.#bytesRead / this.inputBytes });
  }
}
