import { fstatSync } from 'node:fs';
import { everyValue, type Flags } from '../arguments.js';
import { isTerminal, STDERR, STDOUT, terminalWidth } from '../io/descriptor.js';
import { say, writeStderr } from '../messages.js';
import { fileListing, Lines, type Listing, lineListing, type Row, type Totals } from './listing.js';
import { ProgressLine } from './progress-line.js';
import { Table } from './table.js';

/** What has been found is printed, and any progress drawn, once in so many milliseconds. */
const INTERVAL = 100;

/** For a terminal that does not say how wide it is. */
const USUAL_WIDTH = 80;

function listingFor(flags: Flags, lines: Lines, hasFiles: boolean): Listing {
  if (flags.count || flags['files-with-matches']) return fileListing(lines, !!flags.count);
  if (flags.json || !isTerminal(STDOUT)) return lineListing(lines, !!flags.json);
  // Who has said which values are wanted, or is saving them, wants to see each.
  const isChosen = flags.match !== undefined || !!everyValue(flags, 'type') || flags['out-dir'] !== undefined;
  return new Table(lines, {
    width: terminalWidth(STDOUT),
    hasColour: !process.env.NO_COLOR && process.env.TERM !== 'dumb',
    hasHeadings: hasFiles,
    folds: !isChosen,
    hasSummary: !flags.quiet,
  });
}

/** A pipe may lead to a program that writes on the same terminal, as a pager does. */
function progressFor({ quiet }: Flags): ProgressLine | undefined {
  const output = fstatSync(STDOUT);
  if (quiet || output.isFIFO() || output.isSocket() || process.env.TERM === 'dumb' || !isTerminal(STDERR))
    return undefined;
  const width = terminalWidth(STDERR);
  return new ProgressLine(width < Infinity ? width : USUAL_WIDTH, writeStderr);
}

/** All that a search shows: its listing, its notes and its progress, each in its turn on the screen. */
export class Report {
  readonly totals: Totals = { values: 0, filesWithValues: 0, filesSearched: 0 };
  readonly #listing: Listing;
  #progress?: ProgressLine;
  #nextTick = 0;
  #path = '';
  #bytesRead = 0;

  /** Unless `hasFiles`, the only input is standard input or `--text`. */
  constructor(
    private readonly flags: Flags,
    hasFiles: boolean,
  ) {
    this.#progress = progressFor(flags);
    this.#listing = listingFor(flags, new Lines(() => this.#progress?.clear()), hasFiles);
  }

  startFile(path: string): void {
    this.#path = path;
    this.#bytesRead = 0;
  }

  add(value: Row, saved?: string): void {
    this.#listing.add?.(this.#path, value, saved);
  }

  endFile(count: number): void {
    const { totals } = this;
    totals.filesSearched++;
    totals.values += count;
    if (count > 0) this.#listing.endFile?.(this.#path, count);
    // The first results do not wait for more.
    if (count > 0 && totals.filesWithValues++ === 0) this.#listing.flush();
    this.tick();
  }

  /** To be called often, with any bytes that have just been read. */
  tick(bytesRead = 0): void {
    this.#bytesRead += bytesRead;
    const now = Date.now();
    if (now < this.#nextTick) return;
    this.#nextTick = now + INTERVAL;
    this.#listing.flush();
    this.#progress?.update({ totals: this.totals, path: this.#path, bytesRead: this.#bytesRead });
  }

  /** A live input waits for more. That silence is no work, and what comes after it is news, and is not folded. */
  pause(): void {
    this.makeRoom();
    this.#progress = undefined;
    this.#listing.unfold?.();
  }

  /** Before a message goes to standard error. */
  makeRoom(): void {
    this.#listing.flush();
    this.#progress?.clear();
  }

  note(message: string): void {
    if (this.flags.quiet) return;
    this.makeRoom();
    say(`note: ${message}`);
  }

  end(): void {
    this.#listing.end?.(this.totals);
    this.makeRoom();
  }
}
