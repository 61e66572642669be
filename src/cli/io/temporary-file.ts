import {
  type BigIntStats,
  chmodSync,
  chownSync,
  closeSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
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
  constructor(directory: string, replaces?: BigIntStats) {
    this.#path = temporaryPathIn(directory);
    removeAtExit(this.#path);
    this.fd = openSync(this.#path, 'wx+', replaces ? 0o600 : 0o666);
    if (replaces) this.copyOwnerAndMode(replaces);
  }

  /** Returns whether the owner and the group could be kept. */
  copyOwnerAndMode({ uid, gid, mode }: BigIntStats): boolean {
    const giveTo = (owner: number): boolean => {
      try {
        chownSync(this.#path, owner, Number(gid));
        return true;
      } catch {
        // The result is then its writer's, as any new file is.
        return false;
      }
    };
    const isKept = giveTo(Number(uid));
    // Only root may give a file away, but any member of its group may keep that.
    if (!isKept) giveTo(-1);
    // Set-user-ID and set-group-ID would lend the writer's rights in place of the owner's.
    chmodSync(this.#path, Number(mode) & (isKept ? 0o7777 : 0o1777));
    return isKept;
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
