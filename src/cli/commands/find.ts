import { type BigIntStats, fstatSync, readSync } from 'node:fs';
import { KIB } from '../../core/limits.js';
import { isBinaryFile } from '../../identify/text.js';
import { findValues } from '../../jobs/find/find-job.js';
import type { FindSettings, ListedValue } from '../../jobs/find/types.js';
import { type Flags, type Invocation, maxSizeOf, pathsOf, sizeOf } from '../arguments.js';
import { attempt, ClosedPipe, Failure, wrongUsage } from '../failure.js';
import { idleFlagNotes } from '../flag-checks.js';
import { isTerminal, STDIN, STDOUT, terminalWidth } from '../io/descriptor.js';
import { type Input, openFile, TYPING_NOTE, textInput } from '../io/input.js';
import { liveReading } from '../io/live-reading.js';
import { OutDirectory } from '../io/out-directory.js';
import { identitiesOf, identityOf, tryStat } from '../io/paths.js';
import { reportFailure, say } from '../messages.js';
import { type Listing, lineListing, TableListing } from '../search/listing.js';
import { walk } from '../search/walk.js';

/** As with `grep`, so that a script can tell "there is none" from "it could not look". */
const STATUS = { found: 0, nothing: 1, trouble: 2 };

/** As much as git looks at to tell a binary file. */
const SNIFF = new Uint8Array(8 * KIB);

function patternOf(source: string): RegExp {
  // JavaScript has no (?i), which users of rg and grep -P expect.
  const [, ignoresCase, rest] = /^(\(\?i\))?(.*)$/s.exec(source) ?? [];
  const flags = ignoresCase ? 'mi' : 'm';
  try {
    return new RegExp(rest, `${flags}u`);
  } catch {
    // Unicode mode refuses needless escapes, such as \" and \-.
  }
  try {
    return new RegExp(rest, flags);
  } catch (error) {
    const reason = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    throw wrongUsage(
      `--match takes a regular expression: ${reason}`,
      'put \\ before a sign that stands for itself',
    );
  }
}

async function settingsOf(flags: Flags): Promise<FindSettings> {
  return {
    deep: flags.deep,
    all: flags.all,
    skipsNames: flags['out-dir'] === undefined,
    minSize: sizeOf('min-size', flags['min-size']),
    maxSize: maxSizeOf(flags),
    match: flags.match === undefined ? undefined : patternOf(flags.match),
    createHasher: flags.json && (await import('../sha256.js')).createSha256,
    inflater: flags.deep && (await import('../node-inflater.js')).NODE_INFLATER,
  };
}

function listingFor({ json }: Flags): Listing {
  if (json || !isTerminal(STDOUT)) return lineListing(!!json);
  return new TableListing(terminalWidth(STDOUT), !process.env.NO_COLOR && process.env.TERM !== 'dumb');
}

function isBinary({ ownFd, label }: Input): boolean {
  if (ownFd === undefined) return false;
  const count = attempt(`cannot read ${label}`, () => readSync(ownFd, SNIFF, 0, SNIFF.length, 0));
  return isBinaryFile(SNIFF.subarray(0, count));
}

/** One run of `sextet find`. */
class Search {
  hasFound = false;
  hasFailed = false;
  readonly listing: Listing;
  readonly #folder?: OutDirectory;
  readonly #stdout = identityOf(fstatSync(STDOUT, { bigint: true }));
  /** The files that were named, or have been searched. No value may take their place. */
  readonly #inputs: Set<string>;
  readonly #saved = new Set<string>();

  constructor(
    private readonly flags: Flags,
    private readonly settings: FindSettings,
    paths: readonly string[],
  ) {
    this.listing = listingFor(flags);
    this.#inputs = identitiesOf(paths);
    if (flags['out-dir'] === undefined) return;
    this.#folder = new OutDirectory(flags['out-dir'], !!flags.force, (file) =>
      this.#inputs.has(identityOf(file)) ? 'other input' : undefined,
    );
  }

  async searchPath(path: string): Promise<void> {
    if (path === '-' || !tryStat(path)?.isDirectory()) return this.#searchFile(path, true);
    const { hidden, 'no-ignore': noIgnore, 'out-dir': outDir } = this.flags;
    const isOutput = (folder: BigIntStats): boolean =>
      outDir !== undefined && identitiesOf([outDir]).has(identityOf(folder));
    for await (const file of walk(path, {
      hidden,
      noIgnore,
      isOutput,
      onFailure: (error) => this.#fail(error),
    }))
      await this.#searchFile(file, false);
  }

  async #searchFile(path: string, isNamed: boolean): Promise<void> {
    let input: Input | undefined;
    try {
      input = this.#open(path);
      const identity = input.stats?.isFile() ? identityOf(input.stats) : '';
      if (identity === this.#stdout && isNamed)
        throw new Failure(`${input.label} is both the input and the output`);
      if (identity === this.#stdout || this.#saved.has(identity)) return;
      if (this.#folder) this.#inputs.add(identity);
      if (isNamed || this.flags.binary || !isBinary(input)) await this.#list(input);
    } catch (error) {
      await this.#fail(error, input?.label);
    } finally {
      input?.close();
    }
  }

  #open(path: string): Input {
    if (this.flags.text !== undefined) return textInput(this.flags.text);
    if (path === '-' && isTerminal(STDIN)) this.note(`${TYPING_NOTE}; sextet find . searches this folder`);
    return openFile(path, liveReading(), 'find takes files and folders; to look for a word, use --match');
  }

  async #list({ source, label, stats }: Input): Promise<void> {
    const { listing } = this;
    const isLive = !!stats && !stats.isFile();
    const settings = { ...this.settings, onPause: isLive ? () => listing.flush() : undefined };
    for await (const value of findValues(source, settings, ({ message }) =>
      this.note(`${label}:${/^\d+:\d+: /.test(message) ? '' : ' '}${message}`),
    )) {
      this.hasFound = true;
      listing.add(label, value, this.#folder && (await this.#save(this.#folder, value)));
    }
    if (listing instanceof TableListing && listing.isDue) listing.flush();
  }

  /** A value that cannot be saved is still listed, and the others go on. */
  async #save(folder: OutDirectory, { write, fileName }: ListedValue): Promise<string | undefined> {
    try {
      const [{ path }] = await folder.writeAll([(emit) => write(emit).then(() => fileName)], () => {});
      for (const identity of identitiesOf([path])) this.#saved.add(identity);
      return path;
    } catch (error) {
      return void (await this.#fail(error));
    }
  }

  note(message: string): void {
    if (this.flags.quiet) return;
    this.listing.flush();
    say(`note: ${message}`);
  }

  async #fail(error: unknown, label?: string): Promise<void> {
    if (error instanceof ClosedPipe) throw error;
    this.hasFailed = true;
    this.listing.flush();
    await reportFailure(error, label);
  }
}

/** Returns the exit status. */
export async function runFind(invocation: Invocation): Promise<number> {
  const { flags, operands } = invocation;
  if (flags['out-dir'] === '') throw wrongUsage('--out-dir needs a path');
  const paths = pathsOf(invocation);
  const search = new Search(flags, await settingsOf(flags), operands);
  for (const message of idleFlagNotes(invocation)) search.note(message);
  try {
    for (const path of paths) await search.searchPath(path);
    search.listing.flush();
  } catch (error) {
    if (!(error instanceof ClosedPipe)) {
      await reportFailure(error);
      return STATUS.trouble;
    }
  }
  return search.hasFailed ? STATUS.trouble : search.hasFound ? STATUS.found : STATUS.nothing;
}
