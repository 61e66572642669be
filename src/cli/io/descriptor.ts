import { fstatSync, readFileSync, statSync, writeSync } from 'node:fs';

import { systemCode } from '../failure.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Bytes read at a time, unless the kernel's own buffer is used. A whole number of Base64 groups. */
export const READ_LENGTH = 3 * 65536;

/** What a pipe holds on Linux and macOS. */
export const PIPE_LENGTH = 65536;

// The command works on descriptors, not on `process.stdout` and the other streams: those take milliseconds to load,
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

/** In columns; `Infinity` if the terminal does not say. */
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

/** Writes every byte, however few each call takes. Node cannot poll a descriptor, so this sleeps while it is full. */
export function writeAll(fd: number, bytes: Uint8Array): void {
  // A Windows console garbles raw UTF-8, but Node's stream converts it. That writes later, so it needs a copy.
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
