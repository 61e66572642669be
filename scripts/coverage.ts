import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { SourceMap, type SourceMapping } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildCommand } from './build-command.js';

// npm run coverage -- [VITEST'S ARGUMENTS]
// Lists the lines of src that no test reaches. Vitest sees only what runs in its own process, so each run of the built
// command records its own coverage, and that is added here. What runs in a browser or in WebAssembly is not measured.

const FOLDER = resolve('node_modules/.cache/coverage');
const COMMAND_RUNS = join(FOLDER, 'command');

interface Place {
  readonly line: number;
  readonly column: number;
}

/** V8's report on one file. An inner range follows the outer one, and overrides it. */
interface ScriptCoverage {
  readonly url: string;
  readonly functions: { ranges: { startOffset: number; endOffset: number; count: number }[] }[];
}

/** Vitest's report on one file: where each statement starts, and how often it ran. */
interface FileCoverage {
  readonly statementMap: Record<string, { start: Place }>;
  readonly s: Record<string, number>;
}

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

/** By file of the bundled command, 1 for each character that ran in any test. */
function charactersRun(): Map<string, Uint8Array> {
  const chunks = new Map<string, Uint8Array>();
  for (const name of readdirSync(COMMAND_RUNS)) {
    const report = readFileSync(join(COMMAND_RUNS, name), 'utf8');
    // A command that a test killed may have left half a report.
    if (!report.trimEnd().endsWith('}')) continue;
    for (const { url, functions } of JSON.parse(report).result as ScriptCoverage[]) {
      const path = url.startsWith('file:') ? fileURLToPath(url) : url;
      if (dirname(path) !== resolve('dist/bin')) continue;
      const ever = chunks.get(path) ?? new Uint8Array(readFileSync(path).length);
      const now = new Uint8Array(ever.length);
      for (const { startOffset, endOffset, count } of functions.flatMap(({ ranges }) => ranges))
        now.fill(Math.min(count, 1), startOffset, endOffset);
      for (let at = 0; at < now.length; at++) ever[at] |= now[at];
      chunks.set(path, ever);
    }
  }
  return chunks;
}

/** The places in the source that the command ran, each as `path:line:column`. */
function placesRunByCommand(): Set<string> {
  const places = new Set<string>();
  for (const [path, hasRun] of charactersRun()) {
    // The bundler's own helpers have no source.
    if (!existsSync(`${path}.map`)) continue;
    const map = new SourceMap(readJson(`${path}.map`));
    let lineStart = 0;
    for (const [line, text] of readFileSync(path, 'latin1').split('\n').entries()) {
      for (let column = 0; column < text.length; column++) {
        const entry = hasRun[lineStart + column] ? (map.findEntry(line, column) as SourceMapping) : undefined;
        if (entry?.generatedLine !== line || entry.generatedColumn !== column) continue;
        const source = resolve(dirname(path), entry.originalSource);
        places.add(`${source}:${entry.originalLine + 1}:${entry.originalColumn}`);
      }
      lineStart += text.length + 1;
    }
  }
  return places;
}

function report(): void {
  const byCommand = placesRunByCommand();
  const files: Record<string, FileCoverage> = readJson(join(FOLDER, 'vitest/coverage-final.json'));
  let total = 0;
  let missed = 0;
  for (const [path, { statementMap, s: counts }] of Object.entries(files)) {
    const lines = Object.entries(statementMap)
      .filter(([id, { start }]) => !counts[id] && !byCommand.has(`${path}:${start.line}:${start.column}`))
      .map(([, { start }]) => start.line);
    total += Object.keys(counts).length;
    missed += lines.length;
    if (lines.length > 0) console.log(`${relative('.', path)}: ${[...new Set(lines)].join(' ')}`);
  }
  console.log(`${missed} of ${total} statements were not reached, on the lines above.`);
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(COMMAND_RUNS, { recursive: true });
await buildCommand({ isMapped: true });
try {
  const flags = [
    ...['--mode=coverage', '--coverage', '--coverage.reportOnFailure', '--coverage.reporter=json'],
    ...['--coverage.include=src/**/*.ts', '--coverage.exclude=src/{web,kernel/assembly}/**'],
    `--coverage.reportsDirectory=${join(FOLDER, 'vitest')}`,
  ];
  const { status } = spawnSync('node_modules/.bin/vitest', ['run', ...process.argv.slice(2), ...flags], {
    stdio: 'inherit',
    env: { ...process.env, SEXTET_COVERAGE: COMMAND_RUNS },
  });
  process.exitCode = status ?? 1;
  report();
} finally {
  await buildCommand();
}
