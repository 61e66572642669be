import { fstatSync } from 'node:fs';
import { findValues } from '../../jobs/find/find-job.js';
import { noteOn } from '../../jobs/find/notes.js';
import type { FindSettings, ListedValue } from '../../jobs/find/types.js';
import { everyValue, type Flags } from '../arguments.js';
import { ClosedPipe, Failure } from '../failure.js';
import { isTerminal, STDIN, STDOUT } from '../io/descriptor.js';
import { type Input, openFile, TYPING_NOTE, textInput } from '../io/input.js';
import { OutDirectory } from '../io/out-directory.js';
import { identitiesOf, identityOf } from '../io/paths.js';
import { reportFailure } from '../messages.js';
import type { Row } from './listing.js';
import type { Report } from './report.js';
import { type Findings, Sharing } from './sharing.js';
import { sift } from './sift.js';
import { heapKeeper } from './small-heap.js';
import { type Entry, walk } from './walk.js';

/** A file with more values than this is not searched ahead of its turn, when they would all have to be held. */
const MOST_HELD = 10_000;

const BINARY: Findings = { isSearched: false, count: 0, events: [] };
const EMPTY: Findings = { isSearched: true, count: 0, events: [] };

function fileIdentityOf({ stats }: Input): string {
  return stats?.isFile() ? identityOf(stats) : '';
}

const outputIdentity = (): string => identityOf(fstatSync(STDOUT, { bigint: true }));

/** Searches a file of a folder, and prints nothing. `undefined` if it has to be searched in its turn. */
export async function searchAhead(
  path: string,
  flags: Flags,
  settings: FindSettings,
  onRead?: () => void,
): Promise<Findings | undefined> {
  let input: Input | undefined;
  try {
    const sifted = sift(path, flags, onRead);
    if (sifted !== 'promising') return sifted === 'binary' ? BINARY : EMPTY;
    input = openFile(path, { onRead });
    if (fileIdentityOf(input) === outputIdentity()) return undefined;
    const events: (Row | string)[] = [];
    let count = 0;
    const values = findValues(input.source, settings, (note) => events.push(noteOn(path, note)));
    for await (const { write: _, ...row } of values) {
      count++;
      if (flags['files-with-matches']) break;
      if (!flags.count && events.push(row) > MOST_HELD) return undefined;
    }
    return { isSearched: true, count, events };
  } catch {
    // The search in its turn meets the same failure, and reports it.
    return undefined;
  } finally {
    input?.close();
  }
}

/** One run of `sextet find`. */
export class Search {
  hasFailed = false;
  readonly #folder?: OutDirectory;
  readonly #stdout = outputIdentity();
  /** The files that were named, or have been searched. No value may take their place. */
  readonly #inputs: Set<string>;
  readonly #saved = new Set<string>();
  readonly #keepHeapSmall = heapKeeper();
  #bytesRead = 0;

  constructor(
    private readonly flags: Flags,
    private readonly settings: FindSettings,
    private readonly paths: readonly string[],
    private readonly report: Report,
  ) {
    this.#inputs = identitiesOf(paths);
    if (flags['out-dir'] === undefined) return;
    this.#folder = new OutDirectory(flags['out-dir'], !!flags.force, (file) =>
      this.#inputs.has(identityOf(file)) ? 'other input' : undefined,
    );
  }

  async run(): Promise<void> {
    const { flags, report } = this;
    const { hidden, 'no-ignore': noIgnore, 'out-dir': outDir } = flags;
    const isOutput = (folder: string): boolean =>
      outDir !== undefined && [...identitiesOf([outDir])].some((own) => identitiesOf([folder]).has(own));
    const entries = await walk(this.paths, { hidden, noIgnore, globs: everyValue(flags, 'glob'), isOutput });
    for (let step = entries.next(); !step.done; step = entries.next()) {
      await this.#searchEntry(step.value);
      // Values are saved one by one, and a saved file is not to be searched.
      const mayShare = !step.value.isNamed && !this.#folder;
      if (mayShare && Sharing.isWorthIt(report.totals.filesSearched, this.#bytesRead))
        return this.#share(entries);
    }
  }

  async #share(entries: Iterator<Entry>): Promise<void> {
    const { flags, settings, report } = this;
    const onWait = ({ path }: Entry): void => {
      report.startFile(path);
      report.tick();
    };
    const sharing = new Sharing(entries, (path) => searchAhead(path, flags, settings, () => report.tick()));
    try {
      for (let next = await sharing.next(onWait); next; next = await sharing.next(onWait)) {
        const { entry, findings } = next;
        if (findings) this.#replay(entry.path, findings);
        else await this.#searchEntry(entry);
      }
    } finally {
      sharing.close();
    }
  }

  #replay(path: string, { isSearched, count, events }: Findings): void {
    const { report } = this;
    if (!isSearched) return;
    report.startFile(path);
    for (const event of events) {
      if (typeof event === 'string') report.note(event);
      else report.add(event);
    }
    report.endFile(count);
  }

  async #searchEntry({ path, isNamed, failure }: Entry): Promise<void> {
    if (failure) return this.#fail(failure);
    let input: Input | undefined;
    try {
      this.report.startFile(path);
      const sifted = isNamed ? 'promising' : sift(path, this.flags, this.#onRead);
      if (this.#folder && !isNamed) for (const identity of identitiesOf([path])) this.#inputs.add(identity);
      if (sifted === 'empty') this.report.endFile(0);
      if (sifted !== 'promising') return;
      input = this.#open(path);
      const identity = fileIdentityOf(input);
      if (identity === this.#stdout && isNamed)
        throw new Failure(`${input.label} is both the input and the output`);
      if (identity === this.#stdout || this.#saved.has(identity)) return;
      if (this.#folder) this.#inputs.add(identity);
      await this.#list(input, !!isNamed);
    } catch (error) {
      await this.#fail(error, input?.label);
    } finally {
      input?.close();
    }
  }

  readonly #onRead = (count: number): void => {
    this.#bytesRead += count;
    this.report.tick(count);
  };

  #open(path: string): Input {
    if (this.flags.text !== undefined) return textInput(this.flags.text);
    if (path === '-' && isTerminal(STDIN))
      this.report.note(`${TYPING_NOTE}; sextet find . searches this folder`);
    return openFile(
      path,
      { isLive: true, onRead: this.#onRead },
      'find takes files and folders; to look for a word, use --match',
    );
  }

  async #list({ source, label, stats }: Input, isNamed: boolean): Promise<void> {
    const { report } = this;
    const isLive = !!stats && !stats.isFile();
    const settings = {
      ...this.settings,
      onPiece: isNamed ? this.#keepHeapSmall : undefined,
      onPause: isLive ? () => report.pause() : undefined,
    };
    let count = 0;
    report.startFile(label);
    try {
      for await (const value of findValues(source, settings, (note) => report.note(noteOn(label, note)))) {
        count++;
        if (this.flags['files-with-matches']) break;
        report.add(value, this.#folder && (await this.#save(this.#folder, value)));
      }
    } finally {
      report.endFile(count);
    }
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

  async #fail(error: unknown, label?: string): Promise<void> {
    if (error instanceof ClosedPipe) throw error;
    this.hasFailed = true;
    this.report.makeRoom();
    await reportFailure(error, label);
  }
}
