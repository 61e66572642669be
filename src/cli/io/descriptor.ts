import { fstatSync, readFileSync, statSync, writeSync } from 'node:fs';

import { systemCode } from '../failure.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

// The command works on descriptors, not on `process.stdout` and its kin: those take milliseconds to load,
// and make a pipe non-blocking for every program that shares it.

export function isTerminal(fd: number): boolean {
  try {
    // node:tty loads all of node:net, so it is asked only when the answer could be yes.
    const stats = fstatSync(fd);
    if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev)
      return false;
    return process.getBuiltinModule('node:tty').isatty(fd);
  } catch {
    // A closed descriptor is no terminal.
    return false;
  }
}

/** In columns. A terminal that does not say has no edge to keep to. */
export function terminalWidth(fd: number): number {
  return new (process.getBuiltinModule('node:tty').WriteStream)(fd).columns || Infinity;
}

/** How far into its file a descriptor is. Node has no `lseek`, so only Linux can tell. */
export function positionOf(fd: number): number | undefined {
  try {
    const position = /^pos:\s*(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1'))?.[1];
    return position === undefined ? undefined : Number(position);
  } catch {
    return undefined;
  }
}

/** How long to wait, in milliseconds, before trying a non-blocking descriptor for the nth time. */
export function retryDelay(tries: number): number {
  return Math.min(20, 0.02 * 1.5 ** tries);
}

export function shouldRetry(error: unknown): boolean {
  return systemCode(error) === 'EAGAIN' || systemCode(error) === 'EINTR';
}

/** Writes every byte, however few each call takes. Node cannot poll a descriptor, so a full one is waited for. */
export function writeAll(fd: number, bytes: Uint8Array): void {
  // A Windows console reads raw bytes in its code page. Node's own stream hands it UTF-16, later, so it gets a copy.
  if (process.platform === 'win32' && (fd === STDOUT || fd === STDERR) && isTerminal(fd)) {
    (fd === STDOUT ? process.stdout : process.stderr).write(Buffer.from(bytes));
    return;
  }
  for (let done = 0, tries = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done, Math.min(bytes.length - done, 2 ** 30));
      tries = 0;
    } catch (error) {
      if (!shouldRetry(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelay(tries++));
    }
  }
}
