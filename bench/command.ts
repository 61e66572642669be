import { join } from 'node:path';
import { MB, writeRandomFile } from './data.js';
import { race } from './measure.js';
import { printHeading, printRatio, printRow, RATIO_COLUMNS, verdict } from './report.js';
import { bash, checkSameOutput, NODE, peakMemory, quote, SEXTET, timed } from './shell.js';

export async function benchLargeFile(folder: string, runs = 5): Promise<void> {
  writeRandomFile(join(folder, 'data'), 1000 * MB);
  const [data, wrapped] = [quote(join(folder, 'data')), quote(join(folder, 'data.b64'))];
  bash(`base64 ${data} > ${wrapped}; sync`);
  const rows = [
    { work: 'Encode, unwrapped', flags: '-w0', path: data, target: 1.7 },
    { work: 'Encode, wrapped at 76', flags: '-w76', path: data, target: 2.2 },
    { work: 'Decode, wrapped, validated', flags: '-d', path: wrapped, target: 5 },
  ];
  for (const { flags, path } of rows)
    checkSameOutput(`${SEXTET} ${flags} ${path}`, `base64 ${flags} ${path}`);
  printHeading('Command, 1 GB file', RATIO_COLUMNS);
  for (const suffix of ['', ' | cat']) {
    for (const { work, flags, path, target } of rows) {
      const [ours, theirs] = await race(
        [SEXTET, 'base64'].map((program) => timed(program, `${program} ${flags} ${path}${suffix}`)),
        runs,
      );
      printRatio(
        suffix ? `${work}, into a pipe` : work,
        ours,
        `GNU \`base64 ${flags}\``,
        theirs,
        suffix ? undefined : target,
      );
    }
  }
  bash(`rm ${data} ${wrapped}`);
}

export async function benchStartUp(folder: string): Promise<void> {
  const [text, json, encoded] = ['tiny', 'tiny.json', 'tiny.b64'].map((name) => quote(join(folder, name)));
  bash(`printf hello > ${text}; echo '{ "a": 1 }' > ${json}; base64 ${text} > ${encoded}`);
  const rows = [
    { work: 'Encode', command: `${SEXTET} ${text}`, peer: `base64 -w0 ${text}` },
    {
      work: 'Encode JSON',
      command: `${SEXTET} encode --json ${json}`,
      peer: `printf '{"a":1}' | base64 -w0`,
    },
    { work: 'Decode', command: `${SEXTET} -d ${encoded}`, peer: `cat ${text}` },
  ];
  for (const { command, peer } of rows) checkSameOutput(command, peer);
  const contenders = [
    timed('node', `${NODE} -e 0`),
    timed('GNU', `base64 ${text}`),
    ...rows.map(({ work, command }) => timed(work, command)),
  ];
  const [node, gnu, ...ours] = await race(contenders, 61);
  printHeading('Command, tiny input', [
    'Work',
    'Sextet',
    '`node -e 0`',
    'Share of its time',
    'Target',
    'GNU `base64`',
  ]);
  for (const [index, { work }] of rows.entries()) {
    const times = [ours[index], node].map((time) => `${time.toFixed(1)} ms`);
    printRow([
      work,
      ...times,
      (ours[index] / node).toFixed(2),
      verdict('at most 1.3', ours[index] / node <= 1.3),
      `${gnu.toFixed(1)} ms`,
    ]);
  }
}

export function benchMemory(): void {
  const sizes = [100, 1000, 10_000];
  const zeros = (size: number): string => `head -c ${size * MB} /dev/zero`;
  const record = '{ "id": 12345, "text": "a record of fifty bytes"},';
  const rows = [
    { work: 'Encode', flags: 'encode', feed: zeros },
    { work: 'Encode as a data URI', flags: 'encode --as data-uri', feed: zeros },
    {
      work: 'Encode JSON',
      flags: 'encode --json',
      feed: (size: number) => `{ echo [; yes '${record}' | head -n ${(size * MB) / 50}; echo 0]; }`,
    },
    { work: 'Decode', flags: 'decode', feed: (size: number) => `${zeros(size)} | ${SEXTET} -w76` },
  ];
  printHeading('Command, peak memory', ['Work', '100 MB', '1 GB', '10 GB', 'Target']);
  for (const { work, flags, feed } of rows) {
    const peaks = sizes.map((size) => peakMemory(`${SEXTET} ${flags}`, feed(size)));
    printRow([
      work,
      ...peaks.map((peak) => `${peak.toFixed(0)} MB`),
      verdict('under 120 MB', Math.max(...peaks) < 120),
    ]);
  }
}
