import {
  accessSync,
  type BigIntStats,
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { attempt, Failure } from '../failure.js';
import { letSignalsIn } from './cleanup.js';
import { isTerminal, STDERR, STDOUT } from './descriptor.js';
import type { Input } from './input.js';
import { LossyTerminalWriter } from './lossy-terminal-writer.js';
import { identityOf, pathIn } from './paths.js';
import { TemporaryFile } from './temporary-file.js';
import { TerminalWriter } from './terminal-writer.js';
import { BufferedWriter, type Writer } from './writer.js';

/** Where one result goes: standard output, or `-o`. */
export interface Destination {
  readonly writer: Writer;
  readonly isTerminal: boolean;
  readonly isPipe: boolean;
  /** The descriptor of a new, empty file that nobody sees before `commit`, so that it may be written in any order. */
  readonly ownFd?: number;
  /** After success. The inputs must be closed by then: Windows cannot replace a file that is open. */
  commit(): Promise<void>;
  /** After failure. */
  discard(): void;
}

export interface DestinationSettings {
  readonly inputs: readonly Input[];
  /** Each line of the result is a value of its own. */
  readonly isByLine: boolean;
  /** The result is only for reading, so a terminal shows it even where it is not text. */
  readonly showsAnything?: boolean;
  readonly note: (message: string) => void;
}

/** The descriptor that `/dev/stdout` and its like stand for. Opening the path again would empty a `>>` log. */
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

function inputThatIs(file: BigIntStats, inputs: readonly Input[]): Input | undefined {
  return inputs.find(({ stats }) => stats && identityOf(stats) === identityOf(file));
}

function refuseFeedback(output: BigIntStats, inputs: readonly Input[]): void {
  if (!output.isFile() && !output.isBlockDevice()) return;
  const same = inputThatIs(output, inputs);
  if (same)
    throw new Failure(
      `${same.label} is both the input and the output`,
      'use -o, which can replace its own input safely',
    );
}

function direct(
  fd: number,
  label: string,
  close: () => void,
  { isByLine, showsAnything, note }: DestinationSettings,
): Destination {
  const buffered = new BufferedWriter(fd, label);
  const forTerminal = (): Writer =>
    showsAnything ? new LossyTerminalWriter(buffered) : new TerminalWriter(buffered, isByLine, note);
  const writer = isTerminal(fd) ? forTerminal() : buffered;
  return {
    writer,
    isTerminal: writer !== buffered,
    isPipe: fstatSync(fd).isFIFO(),
    async commit() {
      writer.end();
      attempt(`cannot write ${label}`, close);
    },
    discard() {},
  };
}

function replacing(
  path: string,
  old: BigIntStats | undefined,
  { inputs, note }: DestinationSettings,
): Destination {
  // A rename would go through where a write is forbidden.
  if (old) accessSync(path, constants.W_OK);
  const target = finalTarget(path);
  const file = new TemporaryFile(dirname(target), !!old);
  const writer = new BufferedWriter(file.fd, path);
  return {
    writer,
    isTerminal: false,
    isPipe: false,
    ownFd: file.fd,
    async commit() {
      writer.end();
      const isInPlace = old && inputThatIs(old, inputs);
      const losses = old ? await file.takeAccessOf({ path: target, stats: old }, !!isInPlace) : [];
      // The input is the only copy of its data. Any other result can be made again, and need not wait for the disk.
      if (isInPlace) attempt(`cannot write ${path}`, () => file.flush());
      await letSignalsIn();
      attempt(`cannot write ${path}`, () => file.replace(target));
      for (const loss of losses) note(loss);
    },
    discard: () => file.discard(),
  };
}

export function openDestination(path: string, settings: DestinationSettings): Destination {
  const label = path === '-' ? 'standard output' : path;
  return attempt(`cannot write ${label}`, () => {
    const fd = descriptorNamed(path);
    const stats =
      fd === undefined
        ? statSync(path, { bigint: true, throwIfNoEntry: false })
        : fstatSync(fd, { bigint: true });
    if (stats?.isDirectory() || path.endsWith('/'))
      throw new Failure(`cannot write ${label}: it is a directory`, 'use --out-dir');
    if (!stats || (fd === undefined && stats.isFile())) return replacing(path, stats, settings);
    refuseFeedback(stats, settings.inputs);
    if (fd !== undefined) return direct(fd, label, () => {}, settings);
    const device = openSync(path, 'w');
    return direct(device, label, () => closeSync(device), settings);
  });
}
