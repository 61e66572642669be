import { lstatSync, mkdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Sink } from '../../core/coder.js';
import { attempt, Failure } from '../failure.js';
import { letSignalsIn } from './cleanup.js';
import { TemporaryFile } from './temporary-file.js';
import { BufferedWriter } from './writer.js';

/** Writes one result, and says what to call it: one safe path segment. */
export type Producer = (write: Sink) => Promise<string>;

export interface Written {
  readonly path: string;
  /** Another result of this run had the same name. */
  readonly isRenamed: boolean;
}

/** `--out-dir`. A result is named only once it is written, because its extension may depend on its bytes. */
export class OutDirectory {
  /** In lower case, because many file systems cannot tell `A` from `a`; with the last number given out. */
  readonly #taken = new Map<string, number>();

  constructor(
    private readonly path: string,
    private readonly force: boolean,
  ) {}

  /** Fails at once if a result of this name could not be kept. */
  checkFree(name: string): void {
    const path = join(this.path, name);
    const old = attempt(`cannot write ${path}`, () => lstatSync(path, { throwIfNoEntry: false }));
    if (old?.isDirectory()) throw new Failure(`cannot write ${path}: it is a directory`);
    if (old && !this.force && !this.#taken.has(name.toLowerCase())) throw alreadyThere(path);
  }

  /** The results of one input. If any of them fails, none is kept. */
  async writeAll(producers: readonly Producer[]): Promise<Written[]> {
    attempt(`cannot make the folder ${this.path}`, () => mkdirSync(this.path, { recursive: true }));
    const files: TemporaryFile[] = [];
    try {
      const names: string[] = [];
      for (const produce of producers) {
        const file = attempt(`cannot write in ${this.path}`, () => new TemporaryFile(this.path));
        files.push(file);
        const writer = new BufferedWriter(file.fd, `in ${this.path}`);
        names.push(await produce((chunk) => writer.write(chunk)));
        writer.end();
        attempt(`cannot write in ${this.path}`, () => file.close());
        await letSignalsIn();
      }
      for (const name of names) this.checkFree(name);
      return files.map((file, index) => this.#keep(file, names[index]));
    } finally {
      for (const file of files) file.discard();
    }
  }

  #keep(file: TemporaryFile, wanted: string): Written {
    const name = this.#unusedName(wanted);
    const path = join(this.path, name);
    attempt(`cannot write ${path}`, () => {
      const old = lstatSync(path, { throwIfNoEntry: false });
      if (!this.force) {
        if (!file.create(path)) throw alreadyThere(path);
        return;
      }
      // A symlink is replaced, not followed: a name from the input must not reach outside the folder.
      if (old?.isFile()) file.setMode(old.mode);
      file.replace(path);
    });
    return { path, isRenamed: name !== wanted };
  }

  #unusedName(wanted: string): string {
    const extension = extname(wanted);
    // Room for the number within a file system's 255 bytes.
    const stem = [...wanted.slice(0, wanted.length - extension.length)].slice(0, 56).join('');
    let name = wanted;
    for (let count = this.#taken.get(wanted.toLowerCase()) ?? 0; this.#taken.has(name.toLowerCase()); ) {
      name = `${stem}-${++count}${extension}`;
      this.#taken.set(wanted.toLowerCase(), count);
    }
    this.#taken.set(name.toLowerCase(), 1);
    return name;
  }
}

function alreadyThere(path: string): Failure {
  return new Failure(`${path} already exists`, '--force replaces it');
}
