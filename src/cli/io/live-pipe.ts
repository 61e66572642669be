import type { Socket } from 'node:net';
import { PIPE_LENGTH } from './descriptor.js';

/**
 * Reads a pipe through the event loop, so that timers can tell when it pauses. A read on another thread would do
 * that too, but cannot be cancelled: after its output was closed, the command would hang until more input came.
 */
export class LivePipe {
  readonly #buffer = new Uint8Array(PIPE_LENGTH);
  readonly #socket: Socket;
  /** Events that `read` has yet to return: a count of bytes, 0 for the end, or a failure. */
  readonly #events: (number | Error)[] = [];
  #wake?: () => void;

  /** `close` closes the descriptor too. */
  constructor(fd: number) {
    // Stopping after each read keeps the buffer as it is until the next chunk is asked for.
    const callback = (count: number): false => {
      this.#tell(count);
      return false;
    };
    const options = { fd, readable: true, writable: false, onread: { buffer: this.#buffer, callback } };
    this.#socket = new (process.getBuiltinModule('node:net').Socket)(options);
    this.#socket.on('end', () => this.#tell(0)).on('error', (error) => this.#tell(error));
  }

  /** A borrowed chunk, which is empty at the end. */
  async read(): Promise<Uint8Array> {
    if (this.#events.length === 0)
      await new Promise<void>((wake) => {
        this.#wake = wake;
        this.#socket.resume();
      });
    const event = this.#events.shift();
    if (event instanceof Error) throw event;
    return this.#buffer.subarray(0, event);
  }

  close(): void {
    this.#socket.destroy();
  }

  #tell(event: number | Error): void {
    this.#events.push(event);
    this.#wake?.();
  }
}
