import type { Sink } from '../core/coder.js';
import { slicesOf } from './feed.js';
import type { Source } from './types.js';

/**
 * A web stream of what a job writes. A job writes without waiting, so it is slowed through its input: `paced` gives
 * it the next chunk only when the reader has room for more.
 */
export class PulledStream {
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Settles when the job first has to wait for the reader. */
  readonly whenFull: Promise<void>;
  #controller!: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>;
  #stop?: { reason: unknown };
  #onFull?: () => void;
  #wake?: () => void;

  /** The job runs about `room` bytes ahead of the reader. */
  constructor(room: number, onCancel: (reason: unknown) => unknown) {
    this.whenFull = new Promise((resolve) => {
      this.#onFull = resolve;
    });
    this.readable = new ReadableStream(
      {
        start: (controller) => {
          this.#controller = controller;
        },
        pull: () => this.#wake?.(),
        cancel: async (reason) => {
          this.fail(reason);
          await onCancel(reason);
        },
      },
      { highWaterMark: room, size: (chunk) => chunk.length },
    );
  }

  /** It was cancelled, or has failed. */
  get isStopped(): boolean {
    return !!this.#stop;
  }

  readonly write: Sink = (chunk) => {
    // Not `slice`: on a Buffer that shares memory.
    if (!this.#stop && chunk.length > 0) this.#controller.enqueue(new Uint8Array(chunk));
  };

  /** Waits until the reader has room. Throws, to end the job, once the stream has stopped. */
  async ready(): Promise<void> {
    while (!this.#stop && (this.#controller.desiredSize ?? 0) <= 0) {
      this.#onFull?.();
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    if (this.#stop) throw this.#stop.reason;
  }

  close(): void {
    if (!this.#stop) this.#controller.close();
  }

  fail(reason: unknown): void {
    this.#stop ??= { reason };
    this.#controller.error(reason);
    this.#wake?.();
  }
}

/** The same chunks, none larger than a MiB, and each asked for only when `ready` allows. */
export async function* paced(
  chunks: Source['chunks'],
  ready: () => Promise<void> | undefined,
): AsyncGenerator<Uint8Array> {
  await ready();
  for await (const chunk of chunks) {
    for (const slice of slicesOf(chunk)) {
      yield slice;
      await ready();
    }
  }
}
