import { existsSync } from 'node:fs';
import { SextetError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import type { NoteSink } from '../core/notes.js';
import type { Output, Source } from '../jobs/types.js';
import { type Flags, type Invocation, pathsOf, refuseTogether } from './arguments.js';
import { ClosedPipe, wrongUsage } from './failure.js';
import { checkKeyFlags, idleFlagNotes } from './flag-checks.js';
import { isTerminal, STDERR, STDIN } from './io/descriptor.js';
import { type Destination, openDestination } from './io/destination.js';
import { type Input, openFile, type ReadEvents, TYPING_NOTE, textInput } from './io/input.js';
import { OutDirectory } from './io/out-directory.js';
import { identitiesOf, identityOf } from './io/paths.js';
import { encodeLengthForPipe } from './io/pipe.js';
import { reportFailure, say, writeStderr } from './messages.js';
import { ProgressBar } from './progress.js';
import { closestTo } from './suggest.js';
import { COMMAND_NAMES, type CommandName } from './table.js';

/** Makes one result. */
export type Result = (output: Output) => Promise<{
  fileName(): string | Promise<string>;
  stats?(): string;
  /** The result equals the file that it would replace, so that file is not touched. */
  isUnchanged?: boolean;
}>;

/** What a command does with its input. */
export interface Job {
  /** All inputs go into one result. */
  readonly combines?: boolean;
  /** The file's name under `--out-dir`, where it is known before the work is done. */
  nameFor?(source: Source): string;
  /** Only with `toFolder` may there be more than one. */
  resultsOf(sources: readonly Source[], toFolder: boolean, note: NoteSink): Promise<Result[]>;
}

/** A second thread takes tens of milliseconds to start, which a smaller file would not win back. */
const WORTH_A_THREAD = 64 * MIB;

function closeAll(inputs: readonly Input[]): void {
  for (const input of inputs) input.close();
}

/** Takes a job through the inputs, outputs, notes and progress that the flags ask for. */
class Runner implements ReadEvents {
  readonly #folder?: OutDirectory;
  #destination?: Destination;
  #progress?: ProgressBar;
  #currentInputs = new Set<string>();

  constructor(
    private readonly job: Job,
    private readonly command: CommandName,
    private readonly flags: Flags,
    private readonly allPaths: readonly string[],
  ) {
    if (flags['out-dir'] === undefined) return;
    const allInputs = identitiesOf(allPaths);
    this.#folder = new OutDirectory(
      flags['out-dir'],
      !!flags.force,
      (file) => {
        if (this.#currentInputs.has(identityOf(file))) return 'own input';
        return allInputs.has(identityOf(file)) ? 'other input' : undefined;
      },
      (message) => this.#note(message),
    );
  }

  onWait(): void {
    // With --lines on a live pipe, each line's result goes out before waiting for the next.
    if (this.flags.lines) this.#destination?.writer.flushLines();
  }

  onRead(count: number): void {
    this.#progress?.advance(count);
  }

  /** Returns the exit status. */
  async run(paths: readonly string[]): Promise<number> {
    const inputs: Input[] = [];
    const label = (): string | undefined =>
      inputs.length === 1 && paths.length === 1 ? inputs[0].label : undefined;
    try {
      for (const path of paths) inputs.push(this.#open(path));
      this.#currentInputs = new Set(inputs.flatMap(({ stats }) => (stats ? [identityOf(stats)] : [])));
      // Among many inputs, notes and statistics name their file.
      await this.#convert(inputs, this.allPaths.length > 1 && label() ? `${label()}: ` : '');
      return 0;
    } catch (error) {
      this.#progress?.clear();
      this.#destination?.discard();
      return error instanceof ClosedPipe ? 0 : await reportFailure(error, label());
    } finally {
      closeAll(inputs);
    }
  }

  #open(path: string): Input {
    const { text } = this.flags;
    if (text?.includes('\ufffd')) {
      this.#note(
        '--text holds U+FFFD, which may stand for bytes that were not UTF-8; a file or a pipe keeps those',
      );
    }
    if (text !== undefined) return textInput(text);
    if (path === '-' && isTerminal(STDIN)) this.#note(`${TYPING_NOTE}, or see sextet --help`);
    return openFile(path, this);
  }

  async #convert(inputs: readonly Input[], prefix: string): Promise<void> {
    const sources = inputs.map(({ source }) => source);
    const note: NoteSink = ({ message }) => this.#note(prefix + message);
    const stats: ((() => string) | undefined)[] = [];
    const canDraw = (): boolean =>
      !this.flags.quiet &&
      !this.#destination?.isTerminal &&
      !inputs[0].stats?.isCharacterDevice() &&
      isTerminal(STDERR);
    this.#progress = new ProgressBar(
      sources.length === 1 ? sources[0].size : undefined,
      canDraw,
      writeStderr,
    );

    if (this.#folder) {
      if (this.job.nameFor) this.#folder.checkFree(this.job.nameFor(sources[0]));
      const results = await this.job.resultsOf(sources, true, note);
      const written = await this.#folder.writeAll(
        results.map((result) => async (write) => {
          const outcome = await result({ write, note });
          stats.push(outcome.stats);
          return outcome.fileName();
        }),
        () => closeAll(inputs),
      );
      for (const { path, isRenamed } of written) {
        if (isRenamed) this.#note(`wrote ${path}, because another result has its name`);
        else if (isTerminal(STDERR)) this.#note(`wrote ${path}`);
      }
    } else {
      this.#destination = openDestination(this.flags.output ?? '-', {
        inputs,
        isByLine: !!this.flags.lines,
        note: (message) => this.#note(message),
      });
      const { writer, isPipe, ownFd } = this.#destination;
      if (!(await this.#convertInThreads(inputs[0], ownFd, note))) {
        const [result] = await this.job.resultsOf(sources, false, note);
        const encodeLength = isPipe ? encodeLengthForPipe(this.flags) : undefined;
        const outcome = await result({ write: (chunk) => writer.write(chunk), note, encodeLength }).catch(
          (error) => {
            // Write the results of the lines before the faulty one, however the input was cut into chunks.
            if (this.flags.lines && error instanceof SextetError) writer.flushLines();
            throw error;
          },
        );
        stats.push(outcome.stats);
        if (outcome.isUnchanged) {
          this.#progress.clear();
          return this.#destination.discard();
        }
      }
      closeAll(inputs);
      await this.#destination.commit();
    }
    this.#progress.clear();
    if (this.flags.stats) for (const line of stats) say(prefix + line?.());
  }

  /** Returns false, with nothing read or written, if the job has to do the work itself. */
  async #convertInThreads(
    { ownFd: input, source }: Input,
    output: number | undefined,
    note: NoteSink,
  ): Promise<boolean> {
    const { size = 0 } = source;
    if (input === undefined || output === undefined || size < WORTH_A_THREAD) return false;
    const { convertInThreads } = await import('./threads/convert.js');
    const { command, flags } = this;
    const run = async (sample: Source, to: Output): Promise<unknown> =>
      (await this.job.resultsOf([sample], false, to.note))[0](to);
    return convertInThreads({
      command,
      flags,
      input,
      output,
      size,
      run,
      note,
      onRead: (count) => this.onRead(count),
    });
  }

  #note(message: string): void {
    this.#progress?.clear();
    if (!this.flags.quiet) say(`note: ${message}`);
  }
}

/** Returns the exit status. With many files, one that fails does not stop the others. */
export async function runJob(job: Job, invocation: Invocation): Promise<number> {
  const { command, flags } = invocation;
  checkKeyFlags(invocation);
  refuseTogether(flags, 'output', 'out-dir');
  for (const flag of ['output', 'out-dir'] as const)
    if (flags[flag] === '') throw wrongUsage(`--${flag} needs a path`);
  const paths = pathsOf(invocation);
  if (paths.length > 1 && !job.combines && flags['out-dir'] === undefined) {
    throw tooManyInputs(command, paths);
  }
  if (!flags.quiet) for (const message of idleFlagNotes(invocation)) say(`note: ${message}`);
  const runner = new Runner(job, command, flags, paths);
  let status = 0;
  for (const group of job.combines ? [paths] : paths.map((path) => [path]))
    status = Math.max(status, await runner.run(group));
  return status;
}

function tooManyInputs(command: string, paths: readonly string[]): Error {
  const meant = closestTo(paths[0], COMMAND_NAMES);
  if (meant && !existsSync(paths[0]))
    return wrongUsage(
      `there is no command or file ${paths[0]}`,
      `did you mean ${meant}? The command must come first`,
    );
  if (command === 'inspect') return wrongUsage('inspect takes one file');
  return wrongUsage(
    `${paths.length} inputs cannot go to one output`,
    'give each a file of its own with --out-dir DIR',
  );
}
