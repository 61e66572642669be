import type { Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { MIB } from '../../core/limits.js';

const PAGE_SIZE = MIB;

/** How many full pages may wait before the writer asks for a pause. */
const MOST_WAITING = 4;

type Page = Uint8Array<ArrayBuffer>;

/**
 * Gathers borrowed chunks in a Blob, which the browser may keep on disk. A large one is made from a stream of
 * reused pages: in Chromium that takes half the time of `new Blob(parts)`, which copies through fresh memory.
 */
export class BlobWriter {
  #page: Page = new Uint8Array(PAGE_SIZE);
  #length = 0;
  readonly #waiting: Page[] = [];
  readonly #spare: Page[] = [];
  /** The page that the stream was given last. It has been copied by the time that another is asked for. */
  #lent?: Page;
  #isEnded = false;
  #blob?: Promise<Blob>;
  #hasFailed = false;
  #wakeStream?: () => void;
  #wakeWriter?: () => void;

  readonly write: Sink = (chunk) => {
    for (let at = 0; at < chunk.length; ) {
      if (this.#length === PAGE_SIZE) this.#turnPage();
      const piece = chunk.subarray(at, at + PAGE_SIZE - this.#length);
      this.#page.set(piece, this.#length);
      this.#length += piece.length;
      at += piece.length;
    }
  };

  /** Resolves once there is room for more, and rejects if the browser will store no more. */
  async room(): Promise<void> {
    while (this.#waiting.length > MOST_WAITING && !this.#hasFailed)
      await new Promise<void>((resolve) => {
        this.#wakeWriter = resolve;
      });
    if (this.#hasFailed) await this.#blob;
  }

  async finish(): Promise<Blob> {
    const last = this.#page.subarray(0, this.#length);
    if (!this.#blob) return new Blob([last]);
    this.#waiting.push(last);
    this.#end();
    return this.#blob;
  }

  /** Lets go of a result that will never be finished. */
  discard(): void {
    this.#waiting.length = 0;
    this.#end();
  }

  #end(): void {
    this.#isEnded = true;
    this.#wakeStream?.();
  }

  #turnPage(): void {
    this.#waiting.push(this.#page);
    this.#page = this.#spare.pop() ?? new Uint8Array(PAGE_SIZE);
    this.#length = 0;
    this.#blob ??= this.#startStream();
    this.#wakeStream?.();
  }

  #startStream(): Promise<Blob> {
    const pages = new ReadableStream<Page>({ pull: (stream) => this.#pull(stream) }, { highWaterMark: 0 });
    const blob = new Response(pages).blob().catch((cause) => {
      throw new SextetError('too-large', 'the browser has no room for the result', {
        hint: 'reloading the page frees earlier results, and a private window has less room; the sextet command takes any size',
        cause,
      });
    });
    blob.catch(() => {
      this.#hasFailed = true;
      this.#wakeWriter?.();
    });
    return blob;
  }

  async #pull(stream: ReadableStreamDefaultController<Page>): Promise<void> {
    if (this.#lent) this.#spare.push(this.#lent);
    while (this.#waiting.length === 0 && !this.#isEnded)
      await new Promise<void>((resolve) => {
        this.#wakeStream = resolve;
      });
    this.#lent = this.#waiting.shift();
    if (this.#lent) stream.enqueue(this.#lent);
    else stream.close();
    this.#wakeWriter?.();
  }
}
