import { closeSync, fsyncSync, linkSync, lstatSync, openSync, renameSync, rmSync } from 'node:fs';

import { attempt, systemCode } from '../failure.js';
import type { OldFile } from './access.js';
import { keepAtExit, removeAtExit } from './cleanup.js';
import { temporaryPathIn } from './paths.js';

/** A result in the making, in the folder where it will stay, so that a rename puts it there at one stroke. */
export class TemporaryFile {
  readonly fd: number;
  readonly #path: string;
  #isOpen = true;

  /** One that will replace another file `isPrivate` until it has been given that file's access. */
  constructor(directory: string, isPrivate = false) {
    this.#path = temporaryPathIn(directory);
    removeAtExit(this.#path);
    this.fd = openSync(this.#path, 'wx+', isPrivate ? 0o600 : 0o666);
  }

  /** For after the last write, which would clear set-user-ID. Returns a note for each thing that was lost. */
  async takeAccessOf(old: OldFile, isOwnInput: boolean): Promise<string[]> {
    const { copyAccess } = await import('./access.js');
    const { hasOwner, losses } = attempt(`cannot write ${old.path}`, () => copyAccess(old, this.#path));
    if (isOwnInput && !hasOwner) losses.unshift('could not keep its owner and group, and is now yours');
    return losses.map((loss) => `${old.path} ${loss}`);
  }

  /** Waits until the data is on the disk. Without that, a crash soon after the rename can leave an empty file. */
  flush(): void {
    const fd = this.#isOpen ? this.fd : openSync(this.#path, 'r+');
    try {
      fsyncSync(fd);
    } catch (error) {
      // Some file systems have no way to flush.
      if (systemCode(error) !== 'EINVAL' && systemCode(error) !== 'ENOTSUP') throw error;
    } finally {
      if (!this.#isOpen) closeSync(fd);
    }
  }

  /** A network file system may report a full disk only here. */
  close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    closeSync(this.fd);
  }

  replace(path: string): void {
    this.close();
    renameSync(this.#path, path);
    keepAtExit(this.#path);
  }

  /** Returns false, and changes nothing, if `path` is taken. */
  create(path: string): boolean {
    this.close();
    try {
      linkSync(this.#path, path);
      this.discard();
    } catch (error) {
      // FAT has no hard links, so there the name is checked and the file renamed.
      if (systemCode(error) === 'EEXIST' || lstatSync(path, { throwIfNoEntry: false })) return false;
      this.replace(path);
    }
    return true;
  }

  discard(): void {
    try {
      this.close();
    } catch {
      // Its content no longer matters.
    }
    rmSync(this.#path, { force: true });
    keepAtExit(this.#path);
  }
}
