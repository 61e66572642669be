import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { attempt, Failure } from '../failure.js';
import { letSignalsIn } from './cleanup.js';
import { isTerminal, STDERR, STDOUT } from './descriptor.js';
import type { Input } from './input.js';
import { identityOf, pathIn } from './paths.js';
import { TemporaryFile } from './temporary-file.js';
import { TerminalWriter } from './terminal-writer.js';
import { BufferedWriter, type Writer } from './writer.js';

/** Where one result goes: standard output, or `-o`. */
export interface Destination {
  readonly writer: Writer;
  readonly isTerminal: boolean;
  /** After success. */
  commit(): Promise<void>;
  /** After failure. */
  discard(): void;
}

/** The descriptor that `/dev/stdout` and its like stand for. Opened anew, a log behind `>>` would be emptied. */
function descriptorNamed(path: string): number | undefined {
  if (path === '-' || path === '/dev/stdout') return STDOUT;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return path === '/dev/stderr' ? STDERR : number === undefined ? undefined : Number(number);
}

/** The file at the end of any symlinks, whether or not it exists yet. A loop has already failed `stat`. */
function finalTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const link = readlinkSync(path);
  return finalTarget(isAbsolute(link) ? link : pathIn(dirname(path), link));
}

function refuseFeedback(output: Stats, inputs: readonly Input[]): void {
  if (!output.isFile() && !output.isBlockDevice()) return;
  const same = inputs.find(({ stats }) => stats && identityOf(stats) === identityOf(output));
  if (same)
    throw new Failure(
      `${same.label} is both the input and the output`,
      'use -o, which can replace its own input safely',
    );
}

function direct(fd: number, label: string, close: () => void, onEscaped: () => void): Destination {
  const buffered = new BufferedWriter(fd, label);
  const writer = isTerminal(fd) ? new TerminalWriter(buffered, onEscaped) : buffered;
  return {
    writer,
    isTerminal: writer !== buffered,
    async commit() {
      writer.end();
      attempt(`cannot write ${label}`, close);
    },
    discard() {},
  };
}

function replacing(path: string, old: Stats | undefined): Destination {
  // A rename would go through where a write is forbidden.
  if (old) accessSync(path, constants.W_OK);
  const target = finalTarget(path);
  const file = new TemporaryFile(dirname(target), old);
  const writer = new BufferedWriter(file.fd, path);
  return {
    writer,
    isTerminal: false,
    async commit() {
      writer.end();
      await letSignalsIn();
      attempt(`cannot write ${path}`, () => file.replace(target));
    },
    discard: () => file.discard(),
  };
}

/** `onEscaped` is told if control characters had to be escaped for a terminal. */
export function openDestination(path: string, inputs: readonly Input[], onEscaped: () => void): Destination {
  const label = path === '-' ? 'standard output' : path;
  return attempt(`cannot write ${label}`, () => {
    const fd = descriptorNamed(path);
    const stats = fd === undefined ? statSync(path, { throwIfNoEntry: false }) : fstatSync(fd);
    if (stats?.isDirectory() || path.endsWith('/'))
      throw new Failure(`cannot write ${label}: it is a directory`, 'use --out-dir');
    if (!stats || (fd === undefined && stats.isFile())) return replacing(path, stats);
    refuseFeedback(stats, inputs);
    if (fd !== undefined) return direct(fd, label, () => {}, onEscaped);
    const device = openSync(path, 'w');
    return direct(device, label, () => closeSync(device), onEscaped);
  });
}
