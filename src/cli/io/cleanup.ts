import { rmSync } from 'node:fs';

// Temporary files are removed however the command ends, short of SIGKILL.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

const paths = new Set<string>();
let isListening = false;
let editor: RunningEditor | undefined;

/** A program that this one is waiting for. */
interface RunningEditor {
  /** It hears the terminal's interrupt keys itself, and may have a use for them, as Emacs has for Ctrl-G. */
  readonly hasTerminal: boolean;
  kill(): void;
}

export function shareSignalsWith(running: RunningEditor | undefined): void {
  editor = running;
}

function removeAll(): void {
  for (const path of paths) rmSync(path, { force: true, recursive: true });
}

function endBy(signal: NodeJS.Signals): void {
  if (editor?.hasTerminal && (signal === 'SIGINT' || signal === 'SIGQUIT')) return;
  removeAll();
  // After the removal, because a dying editor may save its buffer into the folder while it is being removed.
  editor?.kill();
  // Dying of the signal itself tells a shell's loop to stop too.
  process.removeAllListeners(signal);
  // Windows cannot send SIGHUP, and ends a process in the same way whichever of the others is sent.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
}

export function removeAtExit(path: string): void {
  if (!isListening) {
    for (const signal of SIGNALS) process.on(signal, endBy);
    process.on('exit', removeAll);
    isListening = true;
  }
  paths.add(path);
}

export function keepAtExit(path: string): void {
  paths.delete(path);
}

/** Once this is true, nothing may block for long: signal handlers run only between turns of the event loop. */
export function handlesSignals(): boolean {
  return isListening;
}

/** Lets a pending Ctrl-C act. One turn may begin after the poll for signals, so it takes two. */
export async function letSignalsIn(): Promise<void> {
  for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setImmediate(resolve));
}

/** The longest that work goes on before pending signals are handled. */
const CHECK_INTERVAL_MS = 20;

let nextCheck = 0;

/** For a loop of short blocking calls, where a turn of the event loop after each would be too slow. */
export async function letSignalsInIfDue(): Promise<void> {
  if (!isListening || Date.now() < nextCheck) return;
  await letSignalsIn();
  nextCheck = Date.now() + CHECK_INTERVAL_MS;
}
