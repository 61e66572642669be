import { spawn } from 'node:child_process';
import { Failure } from '../failure.js';
import { shareSignalsWith } from '../io/cleanup.js';
import { isTerminal, STDIN } from '../io/descriptor.js';

const IS_WINDOWS = process.platform === 'win32';

/** Holds the path that the editor was given, which also reveals an editor script that calls Sextet again. */
const OPEN_PATH = 'SEXTET_EDITING';

const CALLS_SEXTET = /sextet[\w.@]*["']?\s+edit(?:\s|$)/;

/** The shell's status for a command that it cannot find. */
const NOT_FOUND = 127;

/** The user's editor, as a line for the shell. `path` is the file that Sextet itself was given. */
export function editorFor(path: string): string {
  const { VISUAL, EDITOR } = process.env;
  if (process.env[OPEN_PATH] === path)
    throw new Failure('the editor starts sextet edit again', 'set VISUAL to a text editor, such as nano');
  const chosen = [VISUAL, EDITOR].find((command) => command?.trim() && !CALLS_SEXTET.test(command));
  return chosen ?? (IS_WINDOWS ? 'notepad' : 'vi');
}

/** Waits for the editor, and throws unless it succeeds. */
export async function runEditor(editor: string, path: string): Promise<void> {
  // The editor may have arguments and quotes, as for Git. The path is passed beside that line, and never in it.
  const line = `${editor} ${IS_WINDOWS ? `"%${OPEN_PATH}%"` : `"$${OPEN_PATH}"`}`;
  const child = spawn(line, { shell: true, stdio: 'inherit', env: { ...process.env, [OPEN_PATH]: path } });
  shareSignalsWith({ hasTerminal: isTerminal(STDIN), kill: () => child.kill() });
  const ending = await new Promise<number | string | null>((resolve, reject) => {
    child.on('error', reject).on('exit', (status, signal) => resolve(signal ?? status));
  }).finally(() => shareSignalsWith(undefined));
  if (ending === 0) return;
  if (ending === NOT_FOUND)
    throw new Failure(`cannot start the editor ${editor}`, 'set VISUAL or EDITOR to one that is installed');
  const how = typeof ending === 'string' ? `was ended by ${ending}` : `failed with status ${ending}`;
  throw new Failure(`the editor ${how}, so nothing was changed`);
}
