import { MIB } from '../../core/limits.js';
import type { Source } from '../../jobs/types.js';
import type { Findings, Fragment, ItemList, Job, Measure, Payload, Preview } from '../protocol.js';
import { Capture, NoteList } from './capture.js';
import { measureOf, sourcesOf } from './sources.js';

/** Smaller input is done before a progress bar could be read. */
const LARGE = MIB;
const PROGRESS_INTERVAL_MS = 100;

/** One job under way: paces its reading by its writing, and tells the page how far it has come. */
export class Run {
  readonly notes = new NoteList();
  /** The file that is being read. */
  fileName?: string;
  /** In a batch, the file that is being converted, with its place in a dropped folder. */
  path?: string;
  /** All of the input, in bytes, once its sources are made. */
  inputBytes = 0;
  /** Reported with a result or a problem alike, so that a damaged item leaves the others in reach. */
  list?: ItemList;
  hasEnvelope?: boolean;
  /** What could be read of a layer that failed. */
  fragment?: Fragment;
  readonly input: Payload;
  readonly wantsHex?: boolean;
  readonly revision?: number;
  #measure?: Measure;
  #bytesRead = 0;
  #toldAt = -Infinity;
  #capture?: Capture;
  #isOver = false;

  constructor(
    private readonly post: (findings: Findings) => void,
    job: Job,
  ) {
    this.input = job.input;
    this.wantsHex = job.wantsHex;
    this.revision = job.revision;
  }

  sourcesOf(input: Payload): Source[] {
    const sources = sourcesOf(input);
    this.inputBytes = sources.reduce((sum, { size = 0 }) => sum + size, 0);
    if ('text' in input) this.#measure ??= measureOf(input, this.inputBytes);
    return sources.map((source) => this.#watched(source));
  }

  /** For a job that gives a new input. */
  measure(input: Payload): void {
    this.#measure = 'text' in input ? measureOf(input, sourcesOf(input)[0].size ?? 0) : undefined;
  }

  /** `previewOf` shows the start of the output while the rest of a large input is worked on. */
  capture(previewOf?: (start: Uint8Array) => Preview | Promise<Preview>): Capture {
    const show = async (start: Uint8Array): Promise<void> => this.tell({ start: await previewOf?.(start) });
    this.#capture = new Capture(this.notes.add, previewOf && this.inputBytes > LARGE ? show : undefined);
    return this.#capture;
  }

  tell(findings: Findings): void {
    // The page would mistake a late report for one about its next job.
    if (!this.#isOver) this.post(findings);
  }

  end(findings: Findings): void {
    const { list, hasEnvelope } = this;
    this.tell({ ...findings, list, hasEnvelope, measure: this.#measure, isLast: true });
    this.#isOver = true;
    if (findings.problem) this.discard();
  }

  /** Lets go of output that a fault has left unfinished. */
  discard(): void {
    this.#capture?.blob.discard();
    this.#capture = undefined;
  }

  #watched(source: Source): Source {
    const { name, chunks, reread } = source;
    return {
      ...source,
      chunks: this.#paced(name, chunks),
      reread: reread && ((start, end) => this.#paced(name, reread(start, end))),
    };
  }

  async *#paced(name: string | undefined, chunks: Source['chunks']): AsyncGenerator<Uint8Array> {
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
    // A document may be read twice, and then the bar starts again.
    this.tell({ progress: (this.#bytesRead / this.inputBytes) % 1 });
  }
}
