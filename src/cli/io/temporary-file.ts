import {
  chmodSync,
  chownSync,
  closeSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
} from 'node:fs';

import { systemCode } from '../failure.js';
import { keepAtExit, removeAtExit } from './cleanup.js';
import { temporaryPathIn } from './paths.js';

/** A result in the making, in the folder where it will stay, so that a rename puts it there at one stroke. */
export class TemporaryFile {
  readonly fd: number;
  readonly #path: string;
  #isOpen = true;

  /** It takes the owner and mode of the file that it `replaces`, before it holds any data. */
  constructor(directory: string, replaces?: Stats) {
    this.#path = temporaryPathIn(directory);
    removeAtExit(this.#path);
    this.fd = openSync(this.#path, 'wx', replaces ? 0o600 : 0o666);
    if (replaces) this.takeAfter(replaces);
  }

  takeAfter({ uid, gid, mode }: Stats): void {
    // Only root may give a file away, but any member of its group may keep that.
    for (const owner of [uid, -1]) {
      try {
        chownSync(this.#path, owner, gid);
        break;
      } catch {
        // The result is then its writer's, as any new file is.
      }
    }
    chmodSync(this.#path, mode & 0o7777);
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
      // FAT has no hard links, so there a look and a rename have to do.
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
