import type { Sink } from '../../core/coder.js';
import { utf8 } from '../../text/utf8.js';

/** In characters. Each piece of text that is encoded by itself costs a buffer. */
const BATCH_LENGTH = 16384;

/** Passes many short pieces of text on as few chunks, each in a buffer of its own. */
export class Batches {
  #text = '';

  constructor(private readonly write: Sink) {}

  add(text: string): void {
    this.#text += text;
    if (this.#text.length >= BATCH_LENGTH) this.flush();
  }

  flush(): void {
    this.write(utf8(this.#text));
    this.#text = '';
  }
}
