import { type BigIntStats, closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { basename } from 'node:path';
import { sourceOf } from '../../jobs/feed.js';
import type { Source } from '../../jobs/types.js';
import { kernelFor } from '../../kernel/load.js';
import { Failure, systemCode, systemFailure } from '../failure.js';
import { closestTo } from '../suggest.js';
import { COMMAND_NAMES } from '../table.js';
import { handlesSignals, letSignalsInIfDue } from './cleanup.js';
import { positionOf, READ_LENGTH, retryDelay, STDIN, shouldRetry } from './descriptor.js';
import { LivePipe } from './live-pipe.js';
import { SpoolFile } from './spool.js';
import { changedMeanwhile, readStretch } from './stretch.js';

export interface Input {
  /** For messages. */
  readonly label: string;
  readonly source: Source;
  /** Absent for `--text`. */
  readonly stats?: BigIntStats;
  /** Only for a regular file that this command opened itself, so that no other program shares its position. */
  readonly ownFd?: number;
  /** Safe to call twice. */
  close(): void;
}

export interface ReadEvents {
  /** Before a read that may have to wait. */
  onWait?(): void;
  onRead?(count: number): void;
  /** The job watches for pauses with timers, so no read may block them. */
  readonly isLive?: boolean;
}

export const TYPING_NOTE = `reading what you type; end it with ${process.platform === 'win32' ? 'Ctrl-Z and Enter' : 'Ctrl-D'}`;

function readLater(fd: number, buffer: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) => {
    read(fd, buffer, 0, buffer.length, null, (error, count) => (error ? reject(error) : resolve(count)));
  });
}

async function readSome(fd: number, buffer: Uint8Array, mayWait: boolean, isLive = false): Promise<number> {
  // A read that may wait runs on another thread, so that signals are handled. For a file that would be too slow.
  if (!mayWait) await letSignalsInIfDue();
  for (let tries = 0; ; tries++) {
    try {
      return mayWait && (isLive || handlesSignals())
        ? await readLater(fd, buffer)
        : readSync(fd, buffer, 0, buffer.length, null);
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (systemCode(error) === 'EOF') return 0;
      if (!shouldRetry(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, retryDelay(tries)));
    }
  }
}

/** Borrowed chunks. All inputs share the kernel's buffer, so a chunk is valid only until any input is read again. */
async function* chunksOf(
  fd: number,
  label: string,
  mayWait: boolean,
  events: ReadEvents,
): AsyncGenerator<Uint8Array> {
  let buffer: Uint8Array = new Uint8Array(READ_LENGTH);
  for (;;) {
    if (mayWait) events.onWait?.();
    const count = await readSome(fd, buffer, mayWait, events.isLive).catch((error) => {
      throw systemFailure(`cannot read ${label}`, error);
    });
    if (count === 0) return;
    events.onRead?.(count);
    const chunk = buffer.subarray(0, count);
    yield chunk;
    // The kernel works on its own buffer without a copy.
    buffer = kernelFor(chunk)?.readBuffer ?? buffer;
  }
}

async function* liveChunksOf(pipe: LivePipe, label: string, events: ReadEvents): AsyncGenerator<Uint8Array> {
  try {
    for (let chunk = await pipe.read(); chunk.length > 0; chunk = await pipe.read()) {
      events.onRead?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw systemFailure(`cannot read ${label}`, error);
  }
}

function hintForMissing(path: string): string | undefined {
  const command = closestTo(path, COMMAND_NAMES);
  if (command) return `did you mean the command ${command}? It must come first`;
  return /^[^./]*$/.test(path) ? 'to give the input itself, use --text' : undefined;
}

export function textInput(text: string): Input {
  return { label: '<text>', source: { ...sourceOf(text), createSpool: () => new SpoolFile() }, close() {} };
}

/** Reads stretches of a regular file, whose input began at `origin`. */
function rereaderOf(fd: number, label: string, origin: number, before: BigIntStats): Source['reread'] {
  return async function* (start, end) {
    yield* readStretch(fd, label, origin + start, origin + end);
    // A file that only grows, as a log does, still holds what was read of it.
    const { size, mtimeNs } = fstatSync(fd, { bigint: true });
    if (size <= before.size && mtimeNs !== before.mtimeNs) throw changedMeanwhile(label);
  };
}

/** `-` is standard input. */
export function openFile(path: string, events: ReadEvents, missingHint?: string): Input {
  const isStdin = path === '-';
  const label = isStdin ? '<stdin>' : path;
  try {
    const fd = isStdin ? STDIN : openSync(path, 'r');
    const stats = fstatSync(fd, { bigint: true });
    const pipe = events.isLive && (stats.isFIFO() || stats.isSocket()) ? new LivePipe(fd) : undefined;
    let isOpen = !isStdin && !pipe;
    const close = (): void => {
      pipe?.close();
      if (isOpen) closeSync(fd);
      isOpen = false;
    };
    if (stats.isDirectory()) {
      close();
      throw new Failure(
        `cannot read ${label}: it is a directory`,
        'give its files, as DIR/* with --out-dir, or pack it first: tar -cz DIR | sextet encode',
      );
    }
    // The name of a pipe, such as /dev/fd/63, says nothing of its data.
    const name = isStdin || !stats.isFile() ? undefined : basename(path);
    // An inherited descriptor may be part of the way through its file. Files in /proc claim to be empty.
    const isInherited = isStdin || /^\/dev\/(?:stdin$|fd\/)/.test(path);
    const origin = !stats.isFile() || stats.size === 0n ? undefined : isInherited ? positionOf(fd) : 0;
    const size = stats.isFile() ? Math.max(0, Number(stats.size) - (origin ?? 0)) : undefined;
    return {
      label,
      stats,
      ownFd: stats.isFile() && !isInherited ? fd : undefined,
      close,
      source: {
        name,
        size,
        chunks: pipe ? liveChunksOf(pipe, label, events) : chunksOf(fd, label, !stats.isFile(), events),
        reread: origin === undefined ? undefined : rereaderOf(fd, label, origin, stats),
        createSpool: () => new SpoolFile(),
      },
    };
  } catch (error) {
    const isMissing = systemCode(error) === 'ENOENT' || systemCode(error) === 'ENAMETOOLONG';
    throw systemFailure(
      `cannot read ${label}`,
      error,
      isMissing ? (missingHint ?? hintForMissing(path)) : undefined,
    );
  }
}
