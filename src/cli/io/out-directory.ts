import { type BigIntStats, lstatSync, mkdirSync } from 'node:fs';
import { extname } from 'node:path';
import type { Sink } from '../../core/coder.js';
import { attempt, Failure } from '../failure.js';
import { say } from '../messages.js';
import { letSignalsIn } from './cleanup.js';
import { pathIn } from './paths.js';
import { TemporaryFile } from './temporary-file.js';
import { BufferedWriter } from './writer.js';

/** Writes one result, and says what to call it: one safe path segment. */
export type Producer = (write: Sink) => Promise<string>;

export interface Written {
  readonly path: string;
  /** Another result of this run had the same name. */
  readonly isRenamed: boolean;
}

/** Many file systems cannot tell `A` from `a`, and those of macOS `é` from `e` with a combining accent. */
function folded(name: string): string {
  // Lower case alone would keep the two small sigmas apart.
  return name.toUpperCase().toLowerCase().normalize('NFC');
}

/** Folded names, each with the last number given out. */
type TakenNames = Map<string, number>;

/** `--out-dir`. A result is named only once it is written, because its extension may depend on its bytes. */
export class OutDirectory {
  readonly #taken: TakenNames = new Map();

  constructor(
    private readonly path: string,
    private readonly force: boolean,
    /** Whether a file is the current input, or another input, which not even `force` may replace. */
    private readonly roleOf: (file: BigIntStats) => 'own input' | 'other input' | undefined,
    private readonly note = (message: string): void => say(`note: ${message}`),
  ) {}

  /** Fails at once if a result of this name could not be kept. */
  checkFree(name: string): void {
    if (this.#taken.has(folded(name))) return;
    const path = pathIn(this.path, name);
    const old = attempt(`cannot write ${path}`, () =>
      lstatSync(path, { bigint: true, throwIfNoEntry: false }),
    );
    if (old?.isDirectory()) throw new Failure(`cannot write ${path}: it is a directory`);
    if (old && this.roleOf(old) === 'other input')
      throw new Failure(`cannot write ${path}: it is also an input`, 'choose another folder');
    if (old && !this.force) throw alreadyThere(path);
  }

  /** The results of one input. If any of them fails, none is kept. `onProduced` comes before any is named. */
  async writeAll(producers: readonly Producer[], onProduced: () => void): Promise<Written[]> {
    attempt(`cannot make the folder ${this.path}`, () => mkdirSync(this.path, { recursive: true }));
    const files: TemporaryFile[] = [];
    try {
      const wanted: string[] = [];
      for (const produce of producers) {
        const file = attempt(`cannot write in ${this.path}`, () => new TemporaryFile(this.path));
        files.push(file);
        const writer = new BufferedWriter(file.fd, `in ${this.path}`);
        wanted.push(await produce((chunk) => writer.write(chunk)));
        writer.end();
        attempt(`cannot write in ${this.path}`, () => file.close());
        await letSignalsIn();
      }
      onProduced();
      const claimed: TakenNames = new Map();
      const names = wanted.map((name) => this.#unusedName(name, claimed));
      for (const name of names) this.checkFree(name);
      for (const [name, count] of claimed) this.#taken.set(name, count);
      const written: Written[] = [];
      for (const [index, name] of names.entries())
        written.push({ path: await this.#keep(files[index], name), isRenamed: name !== wanted[index] });
      return written;
    } finally {
      for (const file of files) file.discard();
    }
  }

  async #keep(file: TemporaryFile, name: string): Promise<string> {
    const path = pathIn(this.path, name);
    const action = `cannot write ${path}`;
    if (!this.force) {
      if (!attempt(action, () => file.create(path))) throw alreadyThere(path);
      return path;
    }
    // A symlink is replaced, not followed: a name from the input must not reach outside the folder.
    const stats = attempt(action, () => lstatSync(path, { bigint: true, throwIfNoEntry: false }));
    const isOwnInput = !!stats && this.roleOf(stats) === 'own input';
    if (isOwnInput) attempt(action, () => file.flush());
    const losses = stats?.isFile() ? await file.takeAccessOf({ path, stats }, isOwnInput) : [];
    attempt(action, () => file.replace(path));
    for (const loss of losses) this.note(loss);
    return path;
  }

  /** Adds it to `claimed`, the names of this input's results, which count as taken only once they are kept. */
  #unusedName(wanted: string, claimed: TakenNames): string {
    const countOf = (name: string): number | undefined =>
      claimed.get(folded(name)) ?? this.#taken.get(folded(name));
    const extension = extname(wanted);
    // Room for the number within a file system's 255 bytes.
    const stem = [...wanted.slice(0, wanted.length - extension.length)].slice(0, 56).join('');
    let name = wanted;
    for (let count = countOf(wanted) ?? 0; countOf(name); ) {
      name = `${stem}-${++count}${extension}`;
      claimed.set(folded(wanted), count);
    }
    claimed.set(folded(name), 1);
    return name;
  }
}

function alreadyThere(path: string): Failure {
  return new Failure(`${path} already exists`, '--force replaces it');
}
