import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { type Editing, editManifest, editValue, type Result } from '../../jobs/edit/edit-job.js';
import type { SetSettings } from '../../jobs/edit/target.js';
import { type Invocation, maxSizeOf } from '../arguments.js';
import { askForKey } from '../editing/choice.js';
import { editorFor, runEditor } from '../editing/editor.js';
import { PlainCopy } from '../editing/plain-copy.js';
import { canAsk, confirm } from '../editing/question.js';
import { attempt, Failure, wrongUsage } from '../failure.js';
import { checkKeyFlags, idleFlagNotes } from '../flag-checks.js';
import { isTerminal, STDERR } from '../io/descriptor.js';
import { openDestination } from '../io/destination.js';
import { type Input, openFile } from '../io/input.js';
import { tryStat } from '../io/paths.js';
import { reportFailure, say } from '../messages.js';
import { NODE_INFLATER } from '../node-inflater.js';
import { keysIn } from './keys.js';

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
    private readonly isQuiet: boolean,
  ) {}

  readonly note: NoteSink = ({ message }) => void (this.isQuiet || say(`note: ${message}`));

  /** Returns the exit status. */
  async run(): Promise<number> {
    const { path } = this;
    const editor = editorFor(path);
    const editing = await this.#openEditing();
    if (!editing) return runEditor(editor, path).then(() => 0);
    const copy = new PlainCopy();
    try {
      return await this.#editCopy(editor, editing, copy, await copy.write(editing));
    } finally {
      copy.close();
      editing.close();
    }
  }

  close(): void {
    for (const input of this.#inputs) input.close();
  }

  /** Opens the editor until the copy has been applied, or the user gives up. Returns the exit status. */
  async #editCopy(editor: string, editing: Editing, copy: PlainCopy, copyPath: string): Promise<number> {
    const savedAt = (): bigint | undefined => tryStat(copyPath)?.ctimeNs;
    const [written, started] = [savedAt(), Date.now()];
    await runEditor(editor, copyPath);
    const hasNotWaited = savedAt() === written && Date.now() - started < SHORTEST_EDIT_MS;
    const hint = hasNotWaited ? '; an editor with a window must be told to wait, as in code --wait' : '';
    for (let isReopened = false; ; isReopened = true) {
      try {
        if (isReopened) await runEditor(editor, copyPath);
        const result = await this.#save(editing, copyPath);
        copy.release();
        if (!result) this.note({ code: 'caution', message: `nothing was changed${hint}` });
        else if (isTerminal(STDERR) && !this.isQuiet) say(`${this.path}: ${result.summary()}`);
        return 0;
      } catch (error) {
        const isInCopy = error instanceof SextetError;
        const status = await reportFailure(error, isInCopy && error.line ? copyPath : this.path);
        if (!existsSync(copyPath)) return status;
        // Kept before the question, which Ctrl-C may answer.
        copy.keep();
        say(`your edit is kept, not encoded, in ${copyPath}`);
        if (!isInCopy || !canAsk() || !(await confirm('Reopen the editor?'))) return status;
      }
    }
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
    if (settings.pick === undefined && !settings.deep && !settings.keys) {
      const manifest = await editManifest(this.#readDocument(), settings);
      // kubectl calls its editor for every kind of resource.
      if (manifest || basename(path).startsWith('kubectl-edit-')) return manifest;
    }
    try {
      return await editValue(this.#readDocument(), settings, note);
    } catch (error) {
      const isChoice =
        error instanceof SextetError && error.code === 'ambiguous' && settings.pick === undefined;
      const pick = isChoice && canAsk() && (await askForKey(this.#readDocument(), settings));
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

  /** `undefined` if there was no change. */
  async #save(editing: Editing, copyPath: string): Promise<Result | undefined> {
    const { path, note } = this;
    const result = await editing.apply(this.#open(copyPath).source, note);
    if (!result) return undefined;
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
    return result;
  }
}

/** Returns the exit status. */
export async function runEdit(invocation: Invocation): Promise<number> {
  const { flags, operands } = invocation;
  const [path = '-'] = operands;
  if (path === '-' || operands.length > 1)
    throw wrongUsage('edit takes one file', 'sextet set changes a value on its way through a pipe');
  checkKeyFlags(invocation);
  const { pick, deep, force, quiet = false } = flags;
  const keys = await keysIn(flags);
  const settings = { pick, deep, force, keys, maxSize: maxSizeOf(flags), inflater: NODE_INFLATER };
  const edit = new FileEdit(path, settings, quiet);
  for (const message of idleFlagNotes(invocation)) edit.note({ code: 'caution', message });
  try {
    return await edit.run();
  } catch (error) {
    return await reportFailure(error, path);
  } finally {
    edit.close();
  }
}
