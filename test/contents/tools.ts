import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { pathOfTool } from '../support/tools.js';

/** A folder for one test file, and the reference tools to run in it. */
export function workshop() {
  const folder = mkdtempSync(join(tmpdir(), 'sextet-contents-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const run = (line: string | string[], input?: Uint8Array | string) => {
    const [name, ...args] = typeof line === 'string' ? line.split(' ') : line;
    return execFileSync(pathOfTool(name), args, { cwd: folder, input, stdio: 'pipe' });
  };
  return {
    run,
    read: (name: string) => readFileSync(join(folder, name)),
    write: (name: string, data: Uint8Array | string) =>
      writeFileSync(join(folder, name), data, { mode: 0o600 }),
    /** Signs itself, and leaves its key in `NAME.key`. */
    certify: (name: string, days: number, ...more: string[]) =>
      run([
        ...`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -utf8 -keyout ${name}.key`.split(
          ' ',
        ),
        ...['-days', String(days), '-subj', `/O=Shop/CN=${name}`, ...more],
      ]),
  };
}
