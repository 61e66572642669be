import { utf8 } from '../../text/utf8.js';
import { printableLines } from './printable.js';
import type { Writer } from './writer.js';

/** Shows any bytes on a terminal as they come: controls as escapes, and what is not UTF-8 as U+FFFD. */
export class LossyTerminalWriter implements Writer {
  readonly #decoder = new TextDecoder();
  /** A last CR waits for its LF. */
  #held = '';
  #isAtLineStart = true;

  constructor(private readonly terminal: Writer) {}

  write(chunk: Uint8Array): void {
    const text = this.#held + this.#decoder.decode(chunk, { stream: true });
    this.#held = text.endsWith('\r') ? '\r' : '';
    this.#show(text.slice(0, text.length - this.#held.length));
  }

  flushLines(): void {
    this.terminal.flushLines();
  }

  end(): void {
    this.#show(this.#held + this.#decoder.decode());
    if (!this.#isAtLineStart) this.#show('\n');
    this.terminal.end();
  }

  #show(text: string): void {
    if (text === '') return;
    this.#isAtLineStart = text.endsWith('\n');
    this.terminal.write(utf8(printableLines(text)));
  }
}
