import { closeSync, fstatSync, openSync, read, readSync, type Stats } from 'node:fs';
import { basename } from 'node:path';
import { sourceOf } from '../../jobs/feed.js';
import type { Source } from '../../jobs/types.js';
import { kernelFor } from '../../kernel/load.js';
import { Failure, systemCode, systemFailure } from '../failure.js';
import { closestTo } from '../suggest.js';
import { COMMAND_NAMES } from '../table.js';
import { handlesSignals } from './cleanup.js';
import { retryDelay, STDIN, shouldRetry } from './descriptor.js';

/** Until the kernel is loaded, and its own buffer is read into. A whole number of Base64 groups. */
const READ_LENGTH = 3 * 65536;

export interface Input {
  /** For messages. */
  readonly label: string;
  readonly source: Source;
  /** Absent for `--text`. */
  readonly stats?: Stats;
  close(): void;
}

export interface ReadEvents {
  /** Before a read that may have to wait. */
  onWait(): void;
  onRead(count: number): void;
}

function readLater(fd: number, buffer: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) => {
    read(fd, buffer, 0, buffer.length, null, (error, count) => (error ? reject(error) : resolve(count)));
  });
}

async function readSome(fd: number, buffer: Uint8Array): Promise<number> {
  for (let tries = 0; ; tries++) {
    try {
      return handlesSignals() ? await readLater(fd, buffer) : readSync(fd, buffer, 0, buffer.length, null);
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (systemCode(error) === 'EOF') return 0;
      if (!shouldRetry(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, retryDelay(tries)));
    }
  }
}

async function* chunksOf(
  fd: number,
  label: string,
  mayWait: boolean,
  events: ReadEvents,
): AsyncGenerator<Uint8Array> {
  let buffer: Uint8Array = new Uint8Array(READ_LENGTH);
  for (;;) {
    if (mayWait) events.onWait();
    const count = await readSome(fd, buffer).catch((error) => {
      throw systemFailure(`cannot read ${label}`, error);
    });
    if (count === 0) return;
    events.onRead(count);
    const chunk = buffer.subarray(0, count);
    yield chunk;
    buffer = kernelFor(chunk)?.readBuffer ?? buffer;
  }
}

function hintForMissing(path: string): string | undefined {
  const command = closestTo(path, COMMAND_NAMES);
  if (command) return `did you mean the command ${command}? It must come first`;
  return /^[^./]*$/.test(path) ? 'to give the input itself, use --text' : undefined;
}

export function textInput(text: string): Input {
  return { label: '<text>', source: sourceOf(text), close() {} };
}

/** `-` is standard input. */
export function openFile(path: string, events: ReadEvents): Input {
  const isStdin = path === '-';
  const label = isStdin ? '<stdin>' : path;
  try {
    const fd = isStdin ? STDIN : openSync(path, 'r');
    const stats = fstatSync(fd);
    const close = (): void => (isStdin ? undefined : closeSync(fd));
    if (stats.isDirectory()) {
      close();
      throw new Failure(
        `cannot read ${label}: it is a directory`,
        'name the files in it, with --out-dir for the results',
      );
    }
    // The name of a pipe, such as /dev/fd/63, says nothing of its data.
    const name = isStdin || !stats.isFile() ? undefined : basename(path);
    const size = stats.isFile() ? stats.size : undefined;
    return {
      label,
      stats,
      close,
      source: { name, size, chunks: chunksOf(fd, label, !stats.isFile(), events) },
    };
  } catch (error) {
    const isMissing = systemCode(error) === 'ENOENT' || systemCode(error) === 'ENAMETOOLONG';
    throw systemFailure(`cannot read ${label}`, error, isMissing ? hintForMissing(path) : undefined);
  }
}
