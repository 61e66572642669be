import { ClosedPipe, systemCode, systemFailure } from '../failure.js';
import { writeAll } from './descriptor.js';

/** Takes a result's bytes. */
export interface Writer {
  write(chunk: Uint8Array): void;
  /** Sends the whole lines that are held. */
  flushLines(): void;
  /** After the last byte of a job that succeeded. */
  end(): void;
}

const BUFFER_LENGTH = 65536;

/** Gathers small writes. A short result is held until the end, so a failure leaves no part of it behind. */
export class BufferedWriter implements Writer {
  readonly #buffer = new Uint8Array(BUFFER_LENGTH);
  #length = 0;
  #hasSent = false;

  constructor(
    private readonly fd: number,
    private readonly label: string,
  ) {}

  write(chunk: Uint8Array): void {
    // Once the result is under way, a large chunk is not worth a copy.
    if (this.#length + chunk.length > BUFFER_LENGTH || (this.#hasSent && chunk.length >= BUFFER_LENGTH / 4)) {
      this.#flush(this.#length);
      this.#send(chunk);
      return;
    }
    this.#buffer.set(chunk, this.#length);
    this.#length += chunk.length;
  }

  flushLines(): void {
    this.#flush(this.#buffer.subarray(0, this.#length).lastIndexOf(0x0a) + 1);
  }

  end(): void {
    this.#flush(this.#length);
  }

  #flush(count: number): void {
    if (count === 0) return;
    this.#send(this.#buffer.subarray(0, count));
    this.#buffer.copyWithin(0, count, this.#length);
    this.#length -= count;
  }

  #send(bytes: Uint8Array): void {
    this.#hasSent = true;
    try {
      writeAll(this.fd, bytes);
    } catch (error) {
      // A parent that is Node gives its child sockets, not pipes.
      const isClosed = systemCode(error) === 'EPIPE' || systemCode(error) === 'ECONNRESET';
      throw isClosed ? new ClosedPipe() : systemFailure(`cannot write ${this.label}`, error);
    }
  }
}
