import { appendFileSync, readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openFile } from '../../src/cli/io/input.js';
import { seededBuffer } from '../support/coders.js';
import { scratchFolder, shell } from '../support/command.js';

const DATA = seededBuffer(700_000);

function opened() {
  const path = join(scratchFolder(), 'in');
  writeFileSync(path, DATA);
  utimesSync(path, 1000, 1000);
  const input = openFile(path, {});
  onTestFinished(input.close);
  return { path, source: input.source };
}

async function gathered(chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

test('a file is read again while its chunks, and another stretch, are in use', async () => {
  const { source } = opened();
  const copies = [];
  for await (const chunk of source.chunks) {
    for await (const outer of source.reread(5, 15)) {
      expect((await gathered(source.reread(1, 400_001))).equals(DATA.subarray(1, 400_001))).toBe(true);
      expect(Buffer.from(outer)).toEqual(DATA.subarray(5, 15));
    }
    copies.push(Buffer.from(chunk));
  }
  expect(Buffer.concat(copies).equals(DATA)).toBe(true);
});

test.each([
  ['has shrunk', (path) => truncateSync(path, 1000)],
  ['was written over', (path) => writeFileSync(path, seededBuffer(DATA.length, 2))],
])('reading again fails if the file %s', async (_, change) => {
  const { path, source } = opened();
  change(path);
  await expect(gathered(source.reread(0, 2000))).rejects.toThrow('changed while it was being read');
});

test('a file that has only grown is read again', async () => {
  const { path, source } = opened();
  appendFileSync(path, 'more');
  expect(await gathered(source.reread(10, 20))).toEqual(DATA.subarray(10, 20));
});

test('standard input is read again from where it began in its file', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in'), 'first line\n0123456789');
  const script = `import { openFile } from "./src/cli/io/input.ts";
    const { source } = openFile("-", {});
    for await (const chunk of source.reread(2, 5)) console.log(source.size, String(Buffer.from(chunk)));`;
  const run = shell(`{ read -r; node --import tsx --input-type=module -e '${script}'; } < "${folder}/in"`);
  expect(run.stdout).toBe('10 234\n');
});

test('a spool has no name, and can be read between appends', async () => {
  const folder = scratchFolder();
  const { source } = opened();
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  const spool = source.createSpool();
  spool.append(DATA.subarray(0, 10));
  expect(readdirSync(folder)).toEqual([]);
  expect(await gathered(spool.read(2, 10))).toEqual(DATA.subarray(2, 10));
  spool.append(DATA.subarray(10));
  expect((await gathered(spool.read(0, DATA.length))).equals(DATA)).toBe(true);
  spool.close();
  vi.stubEnv('TMPDIR', join(folder, 'missing'));
  expect(() => source.createSpool()).toThrow(/cannot make a temporary file in .*missing/);
});
