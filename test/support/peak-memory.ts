import { spawnSync } from 'node:child_process';
import { BIN } from './command.js';

// A cap on the heap does not see typed arrays, so this asks Linux. `maxRSS` would not do: a child inherits it
// from the test runner, while VmHWM starts again with each program.
const REPORTER = `
  import { readFileSync, writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]));
`;

/** Runs Node with these arguments. `peakMegabytes` is the most resident memory it had, in millions of bytes. */
export function nodeWithPeak(args, input = '', options = {}) {
  const { status, stdout, stderr, output, error } = spawnSync(
    process.execPath,
    ['--import', `data:text/javascript,${encodeURIComponent(REPORTER)}`, ...args],
    { input, maxBuffer: 2 ** 28, stdio: ['pipe', 'pipe', 'pipe', 'pipe'], ...options },
  );
  // A program that fails early need not read all of its input.
  if (error && error.code !== 'EPIPE') throw error;
  const kibibytes = Number(String(output[3]));
  if (!(kibibytes > 0)) throw new Error(`the program did not report its memory: ${stderr}`);
  return {
    status,
    bytes: stdout,
    stdout: String(stdout),
    stderr: String(stderr),
    peakMegabytes: (kibibytes * 1024) / 1e6,
  };
}

/** As `sextet`, with the command's `peakMegabytes`. */
export function sextetWithPeak(args, input = '', options = {}) {
  return nodeWithPeak([BIN, ...args], input, options);
}
