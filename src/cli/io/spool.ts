import { closeSync, openSync, unlinkSync } from 'node:fs';
import type { Source, Spool } from '../../jobs/types.js';
import { systemFailure } from '../failure.js';
import { temporaryPathIn } from './paths.js';
import { readStretch } from './stretch.js';
import { BufferedWriter } from './writer.js';

/** Input put aside in a file that only its owner may read, and that has lost its name before it holds a byte. */
export class SpoolFile implements Spool {
  readonly #fd: number;
  readonly #label: string;
  readonly #writer: BufferedWriter;
  #isOpen = true;

  constructor() {
    const folder = process.getBuiltinModule('node:os').tmpdir();
    const path = temporaryPathIn(folder);
    this.#label = `a temporary file in ${folder}`;
    try {
      this.#fd = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      const hint = 'set TMPDIR to a folder with room, or give the input as a file';
      throw systemFailure(`cannot make ${this.#label}`, error, hint);
    }
    this.#writer = new BufferedWriter(this.#fd, this.#label);
  }

  append(chunk: Uint8Array): void {
    this.#writer.write(chunk);
  }

  read(start: number, end: number): Source['chunks'] {
    this.#writer.end();
    return readStretch(this.#fd, this.#label, start, end);
  }

  close(): void {
    if (this.#isOpen) closeSync(this.#fd);
    this.#isOpen = false;
  }
}
