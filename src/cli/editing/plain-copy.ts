import { closeSync, mkdtempSync, openSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Editing } from '../../jobs/edit/edit-job.js';
import { attempt } from '../failure.js';
import { keepAtExit, removeAtExit } from '../io/cleanup.js';
import { BufferedWriter } from '../io/writer.js';

/** A decoded value on disk, in a folder that only the user can read. An editor's swap files go with the folder. */
export class PlainCopy {
  readonly #folder: string;
  #isKept = false;

  constructor() {
    const action = `cannot make a private folder in ${tmpdir()}`;
    this.#folder = attempt(action, () => mkdtempSync(resolve(tmpdir(), 'sextet-edit-')));
    removeAtExit(this.#folder);
  }

  /** Returns the copy's path. */
  async write(editing: Editing): Promise<string> {
    // Its name depends on what it turns out to hold.
    const unnamed = join(this.#folder, 'value');
    const fd = attempt(`cannot write ${unnamed}`, () => openSync(unnamed, 'wx', 0o600));
    const writer = new BufferedWriter(fd, unnamed);
    let path: string;
    try {
      path = join(this.#folder, await editing.writeCopy((chunk) => writer.write(chunk)));
      writer.end();
    } finally {
      closeSync(fd);
    }
    attempt(`cannot write ${path}`, () => renameSync(unnamed, path));
    return path;
  }

  /** For work that could not be saved where it belongs. */
  keep(): void {
    this.#isKept = true;
    keepAtExit(this.#folder);
  }

  /** For work that was kept, and has been saved after all. */
  release(): void {
    this.#isKept = false;
    removeAtExit(this.#folder);
  }

  close(): void {
    if (!this.#isKept) rmSync(this.#folder, { recursive: true, force: true });
  }
}
