import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchAwkward } from './awkward.js';
import { benchLargeFile, benchMemory, benchStartUp } from './command.js';
import { benchJson } from './json.js';
import { benchLibrary } from './library.js';
import { benchPage } from './page.js';
import { bash } from './shell.js';

// npm run bench -- [--only PART,PART] [FILE.json...]
const { values, positionals } = parseArgs({ options: { only: { type: 'string' } }, allowPositionals: true });

const PARTS: Record<string, (folder: string) => void | Promise<void>> = {
  file: benchLargeFile,
  json: (folder) => benchJson(folder, positionals),
  start: benchStartUp,
  memory: benchMemory,
  library: benchLibrary,
  page: benchPage,
  awkward: benchAwkward,
};

const chosen = values.only?.split(',') ?? Object.keys(PARTS);
const unknown = chosen.find((name) => !(name in PARTS));
if (unknown) throw new Error(`there is no part ${unknown}; choose from ${Object.keys(PARTS).join(', ')}`);

const tools = ['base64', 'jq'].map((tool) => bash(`env ${tool} --version`).stdout.split('\n')[0]);
console.log(
  `${cpus().length} cores of ${cpus()[0].model}; Node ${process.version.slice(1)}; ${tools.join('; ')}`,
);

// With this set, Node parses certificates at every start, which would hide the command's own start-up cost.
delete process.env.NODE_EXTRA_CA_CERTS;

const folder = mkdtempSync(join(tmpdir(), 'sextet-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
for (const name of chosen) await PARTS[name](folder);
