import { ByteCollector } from '../../core/bytes.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { Source } from '../types.js';

/** Stands for a chunk that has not come in time. */
export const PAUSE = Symbol('pause');

/** An input whose start can be looked at before it is read, and which can tell when it pauses. */
export class Intake {
  readonly #iterator: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  readonly #start: ByteCollector;
  #pending?: Promise<IteratorResult<Uint8Array>>;
  #isDone = false;

  constructor({ chunks, size = 0 }: Source) {
    // The chunk that completes the head may go past it.
    this.#start = new ByteCollector(Math.min(size, 2 * HEAD_SIZE));
    this.#iterator =
      Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** All of the input, or one byte more than a MiB, however the chunks were cut; or less after a pause. */
  get head(): Uint8Array {
    return this.#start.view().subarray(0, HEAD_SIZE + 1);
  }

  get isWhole(): boolean {
    return this.#isDone && this.#start.length <= HEAD_SIZE;
  }

  /** Reads the head. With `patience`, returns `PAUSE` if it is not complete that many ms after its first line. */
  async peek(patience?: number): Promise<typeof PAUSE | undefined> {
    let deadline: number | undefined;
    while (!this.#isDone && this.#start.length <= HEAD_SIZE) {
      if (patience !== undefined && deadline === undefined && this.#start.view().includes(0x0a))
        deadline = Date.now() + patience;
      const chunk = await this.next(deadline);
      if (chunk === PAUSE) return PAUSE;
      if (chunk) this.#start.add(chunk);
    }
    return undefined;
  }

  /** All that `peek` has read. */
  get peeked(): Uint8Array {
    return this.#start.view();
  }

  /** The next chunk after what `peek` has read; `undefined` at the end; `PAUSE` if none has come by the deadline. */
  async next(deadline?: number): Promise<Uint8Array | typeof PAUSE | undefined> {
    if (this.#isDone) return undefined;
    this.#pending ??= Promise.resolve(this.#iterator.next());
    let timer: ReturnType<typeof setTimeout> | undefined;
    const pause = (done: (value: typeof PAUSE) => void): void => {
      // A timer that is overdue fires before waiting input is looked at, so it takes a second one to be sure.
      const confirm = (): void => {
        timer = setTimeout(done, 1, PAUSE);
      };
      timer = setTimeout(confirm, Math.max(1, (deadline ?? 0) - Date.now()));
    };
    const next = await (deadline === undefined
      ? this.#pending
      : Promise.race([this.#pending, new Promise(pause)]).finally(() => clearTimeout(timer)));
    if (next === PAUSE) return PAUSE;
    this.#pending = undefined;
    this.#isDone = !!next.done;
    return next.done ? undefined : next.value;
  }

  /** The input from its start. */
  async *replay(): AsyncGenerator<Uint8Array> {
    yield this.peeked;
    for (let chunk = await this.next(); chunk instanceof Uint8Array; chunk = await this.next()) yield chunk;
  }

  /** Lets go of a source that has not been read to its end. */
  async close(): Promise<void> {
    if (!this.#isDone && !this.#pending) await this.#iterator.return?.();
  }
}
