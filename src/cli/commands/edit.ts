import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { type Editing, editManifest, editValue } from '../../jobs/edit/edit-job.js';
import type { SetSettings } from '../../jobs/edit/target.js';
import { type Invocation, maxSizeOf } from '../arguments.js';
import { askForKey } from '../editing/choice.js';
import { editorFor, runEditor } from '../editing/editor.js';
import { PlainCopy } from '../editing/plain-copy.js';
import { attempt, Failure, wrongUsage } from '../failure.js';
import { isTerminal, STDERR, STDIN } from '../io/descriptor.js';
import { openDestination } from '../io/destination.js';
import { type Input, openFile } from '../io/input.js';
import { reportFailure, say } from '../messages.js';
import { NODE_INFLATER } from '../node-inflater.js';

/** An editor that exits sooner than this has probably not waited for its window to close. */
const SHORTEST_EDIT_MS = 1000;

/** Takes one file to the editor and back. */
class FileEdit {
  readonly #inputs: Input[] = [];
  /** The reading of the file that the edit is based on. */
  #document?: Input;

  constructor(
    private readonly path: string,
    private readonly settings: SetSettings,
    private readonly note: NoteSink,
  ) {}

  /** Returns the exit status. */
  async run(): Promise<number> {
    const { path } = this;
    const editor = editorFor(path);
    const editing = await this.#openEditing();
    if (!editing) return runEditor(editor, path).then(() => 0);
    const copy = new PlainCopy();
    try {
      const copyPath = await copy.write(editing);
      const started = Date.now();
      await runEditor(editor, copyPath);
      const hint =
        Date.now() - started < SHORTEST_EDIT_MS
          ? '; an editor with a window must be told to wait, as in code --wait'
          : '';
      try {
        if (!(await this.#save(editing, copyPath)))
          this.note({ code: 'caution', message: `nothing was changed${hint}` });
        return 0;
      } catch (error) {
        const status = await reportFailure(
          error,
          error instanceof SextetError && error.line ? copyPath : path,
        );
        if (!existsSync(copyPath)) return status;
        copy.keep();
        say(`your edit is kept, not encoded, in ${copyPath}`);
        return status;
      }
    } finally {
      copy.close();
      editing.close();
    }
  }

  close(): void {
    for (const input of this.#inputs) input.close();
  }

  #open(path: string): Input {
    const input = openFile(path, {}, '');
    this.#inputs.push(input);
    return input;
  }

  #readDocument(): Input['source'] {
    this.#document = this.#open(this.path);
    return this.#document.source;
  }

  /** `undefined` for a file that goes to the editor as it is. */
  async #openEditing(): Promise<Editing | undefined> {
    const { path, settings, note } = this;
    if (!attempt(`cannot read ${path}`, () => statSync(path)).isFile())
      throw new Failure(`cannot edit ${path}: it is not a regular file`, 'sextet set reads a pipe');
    attempt(`cannot write ${path}`, () => accessSync(path, constants.W_OK));
    if (settings.pick === undefined && !settings.deep) {
      const manifest = await editManifest(this.#readDocument());
      // kubectl calls its editor for every kind of resource.
      if (manifest || basename(path).startsWith('kubectl-edit-')) return manifest;
    }
    try {
      return await editValue(this.#readDocument(), settings, note);
    } catch (error) {
      const isChoice =
        error instanceof SextetError && error.code === 'ambiguous' && settings.pick === undefined;
      const pick =
        isChoice &&
        isTerminal(STDIN) &&
        isTerminal(STDERR) &&
        (await askForKey(this.#readDocument(), settings));
      if (!pick) throw error;
      return editValue(this.#readDocument(), { ...settings, pick }, note);
    }
  }

  #checkUnchanged(): void {
    const now = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    const facts = ['dev', 'ino', 'size', 'mtimeNs', 'ctimeNs'] as const;
    if (facts.some((fact) => now?.[fact] !== this.#document?.stats?.[fact]))
      throw new Failure(`${this.path} changed while the editor was open, so it was left as it is`);
  }

  /** Returns whether there was a change. */
  async #save(editing: Editing, copyPath: string): Promise<boolean> {
    const { path, note } = this;
    const result = await editing.apply(this.#open(copyPath).source, note);
    if (!result) return false;
    this.#checkUnchanged();
    const destination = openDestination(path, {
      inputs: this.#inputs,
      isByLine: false,
      note: (message) => note({ code: 'caution', message }),
    });
    try {
      await result((chunk) => destination.writer.write(chunk));
      this.close();
      this.#checkUnchanged();
      await destination.commit();
    } catch (error) {
      destination.discard();
      throw error;
    }
    return true;
  }
}

/** Returns the exit status. */
export async function runEdit({ flags, operands }: Invocation): Promise<number> {
  const [path = '-'] = operands;
  if (path === '-' || operands.length > 1)
    throw wrongUsage('edit takes one file', 'sextet set changes a value on its way through a pipe');
  const settings = { pick: flags.pick, deep: flags.deep, maxSize: maxSizeOf(flags), inflater: NODE_INFLATER };
  const edit = new FileEdit(path, settings, ({ message }) => void (flags.quiet || say(`note: ${message}`)));
  try {
    return await edit.run();
  } catch (error) {
    return await reportFailure(error, path);
  } finally {
    edit.close();
  }
}
