import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { bash, NODE, quote } from './shell.js';

/** The commit of the release that some rows are measured beside. */
export const RELEASE = '7ac69ba';

let path = process.env.SEXTET_RELEASE;

function build(): string {
  const folder = mkdtempSync(join(tmpdir(), 'sextet-release-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  bash(`git archive ${RELEASE} | tar -x -C ${quote(folder)} && cd ${quote(folder)} && npm run -s build`);
  return join(folder, 'dist/bin/sextet.cjs');
}

/** That release's command: the `sextet.cjs` that `SEXTET_RELEASE` names, or one built from git when first asked for. */
export function releasedSextet(): string {
  path ??= build();
  return `${NODE} ${quote(path)}`;
}
