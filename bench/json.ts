import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { MB, writeJsonFiles } from './data.js';
import { geometricMean, race } from './measure.js';
import { formatTime, printHeading, printRow, verdict } from './report.js';
import { BIN, bash, NODE, quote, SEXTET, timed } from './shell.js';

const PARSE_AND_STRINGIFY =
  "process.stdout.write(Buffer.from(JSON.stringify(JSON.parse(fs.readFileSync(process.argv[1], 'utf8')))).toString('base64'))";

const TARGET = 8;

/** The peers respell numbers and escapes, so they are held only to the same value; Sextet, to the same tokens. */
function checkOutputs(path: string, peers: readonly string[]): void {
  const source = readFileSync(path, 'utf8');
  const decoded = (program: string, args: string[]): string =>
    String(Buffer.from(String(spawnSync(program, args, { maxBuffer: 2 ** 31 }).stdout), 'base64'));
  const tokens = source.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, '$1');
  if (decoded(process.execPath, [BIN, 'encode', '--json', path]) !== tokens)
    throw new Error(`Sextet's output is wrong for ${path}`);
  const value = JSON.parse(source);
  for (const peer of peers) {
    if (!isDeepStrictEqual(JSON.parse(decoded('bash', ['-c', peer])), value))
      throw new Error(`this changed the value: ${peer}`);
  }
}

export async function benchJson(folder: string, ownFiles: readonly string[], runs = 5): Promise<void> {
  const files = writeJsonFiles(folder, 100 * MB, ownFiles);
  const peersFor = (path: string): string[] => [
    `${NODE} -e ${quote(PARSE_AND_STRINGIFY)} ${quote(path)}`,
    `jq -c . ${quote(path)} | base64 -w0`,
  ];
  for (const { path } of files) checkOutputs(path, peersFor(path));
  bash('sync');
  printHeading('Command, `encode --json`, 100 MB', [
    'Shape',
    'Sextet',
    '`JSON.parse`, `stringify`, `Buffer`',
    'Times as fast',
    '`jq -c`, `base64`',
    'Times as fast',
  ]);
  const ratios: number[][] = [[], []];
  for (const { shape, path } of files) {
    const commands = [`${SEXTET} encode --json ${quote(path)}`, ...peersFor(path)];
    const [ours, ...theirs] = await race(
      commands.map((command) => timed(shape, command)),
      runs,
    );
    for (const [index, time] of theirs.entries()) ratios[index].push(time / ours);
    printRow([
      shape,
      formatTime(ours),
      ...theirs.flatMap((time) => [formatTime(time), (time / ours).toFixed(1)]),
    ]);
  }
  const means = ratios.map(geometricMean).flatMap((mean) => ['', verdict(mean.toFixed(1), mean >= TARGET)]);
  printRow([`Geometric mean (target ${TARGET})`, '', ...means]);
}
