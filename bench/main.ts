import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchAwkward } from './awkward.js';
import { benchLargeFile, benchMemory, benchStartUp } from './command.js';
import { benchEditor } from './editor.js';
import { benchEveryday } from './everyday.js';
import { benchJson } from './json.js';
import { benchLibrary } from './library.js';
import { benchPage } from './page.js';
import { bash } from './shell.js';

// npm run bench -- [--only PART,PART] [--runs N] [--rows ROW,ROW] [--scale SHARE] [--inputs DIR] [FILE.json...]
// --runs is for the parts that take seconds a run: everyday, file, json and awkward. The next three are everyday's.
// SEXTET_RELEASE may name the sextet.cjs of the release that some rows are measured beside. Otherwise it is built.
const TEXT = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  options: { only: TEXT, runs: TEXT, rows: TEXT, scale: TEXT, inputs: TEXT },
  allowPositionals: true,
});
const runs = values.runs === undefined ? undefined : Number(values.runs);
if (runs !== undefined && !(Number.isInteger(runs) && runs > 0))
  throw new Error('--runs takes a whole number from 1');
const scale = Number(values.scale ?? 1);
if (!(scale > 0 && scale <= 1)) throw new Error('--scale takes a share of the full size, such as 0.005');

const PARTS: Record<string, (folder: string) => void | Promise<void>> = {
  everyday: (folder) =>
    benchEveryday(folder, { rows: values.rows?.split(','), runs, scale, inputs: values.inputs }),
  file: (folder) => benchLargeFile(folder, runs),
  json: (folder) => benchJson(folder, positionals, runs),
  start: benchStartUp,
  memory: benchMemory,
  library: benchLibrary,
  page: benchPage,
  editor: () => benchEditor(scale),
  awkward: (folder) => benchAwkward(folder, runs),
};

const chosen = values.only?.split(',') ?? Object.keys(PARTS);
const unknown = chosen.find((name) => !(name in PARTS));
if (unknown) throw new Error(`there is no part ${unknown}; choose from ${Object.keys(PARTS).join(', ')}`);

const tools = ['base64', 'jq', ...(chosen.includes('everyday') ? ['rg'] : [])].map(
  (tool) => bash(`env ${tool} --version`).stdout.split('\n')[0],
);
console.log(
  `${cpus().length} cores of ${cpus()[0].model}; Node ${process.version.slice(1)}; ${tools.join('; ')}`,
);

// With this set, Node parses certificates at every start, which would hide the command's own start-up cost.
delete process.env.NODE_EXTRA_CA_CERTS;

const folder = mkdtempSync(join(tmpdir(), 'sextet-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
for (const name of chosen) await PARTS[name](folder);
