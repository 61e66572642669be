import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { tryNeovim } from './editors/neovim.js';
import { tryVsCode } from './editors/vscode.js';

// npm run check-editors -- [--only vscode|neovim] [--home DIR]
// Tries the build in real editors. DIR keeps VS Code's install, and gets a screenshot of each step.

const { values } = parseArgs({ options: { only: { type: 'string' }, home: { type: 'string' } } });
const home = resolve(values.home ?? 'node_modules/.cache/editors');
const shots = join(home, 'screenshots');
mkdirSync(shots, { recursive: true });
const folder = mkdtempSync(join(tmpdir(), 'sextet-editors-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const EDITORS: Record<string, () => unknown> = {
  neovim: () => tryNeovim(join(folder, 'neovim')),
  vscode: () => tryVsCode(home, join(folder, 'vscode'), shots),
};
if (values.only && !(values.only in EDITORS)) throw new Error('--only takes vscode or neovim');
for (const name of values.only ? [values.only] : Object.keys(EDITORS)) await EDITORS[name]();
if (values.only !== 'neovim') console.log(`The screenshots are in ${shots}`);
