import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const BIN = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.sextet);

function resultOf({ status, stdout, stderr, error }) {
  // A command that fails early need not read all of its input.
  if (error && error.code !== 'EPIPE') throw error;
  return {
    status,
    bytes: stdout,
    // Reading many megabytes of binary as UTF-8 takes longer than the command took to write them.
    get stdout() {
      return String(stdout);
    },
    stderr: String(stderr),
  };
}

/** Runs the built command. */
export function sextet(args, input = '', options = {}) {
  return resultOf(spawnSync(process.execPath, [BIN, ...args], { input, maxBuffer: 2 ** 28, ...options }));
}

/** Defines `sextet` for a script. */
export const SHELL_PRELUDE = `sextet() { "${process.execPath}" "${BIN}" "$@"; }`;

/** Runs a bash script, in which any failure counts. */
export function shell(script, cwd) {
  return resultOf(
    spawnSync('bash', ['-c', `set -eo pipefail\n${SHELL_PRELUDE}\n${script}`], {
      cwd,
      input: '',
      maxBuffer: 2 ** 28,
    }),
  );
}

/** Starts the built command; `ended` gives how it ended and all that it said. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], options);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  onTestFinished(() => child.kill('SIGKILL'));
  return {
    child,
    ended: new Promise((done) => child.on('close', (status, signal) => done({ status, signal, stderr }))),
  };
}

/** An empty folder that goes when the test ends. Its name has a space and an accent, as users' folders do. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sextet é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
