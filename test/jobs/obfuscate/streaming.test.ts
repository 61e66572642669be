import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sourceOf } from '../../../src/jobs/feed.js';
import { runPipeline } from '../../../src/jobs/obfuscate/pipeline-job.js';
import * as library from '../../../src/pipeline.js';
import { scratchFolder } from '../../support/command.js';
import { sextetWithPeak } from '../../support/peak-memory.js';

const ROW = '{ "city": "Tromsø, Norway", "n": [1.10, true] },\n';
const LONG = `[\n${ROW.repeat(30_000)}`;

async function run(input, settings) {
  const parts = [];
  const output = { write: (chunk) => parts.push(Buffer.from(chunk)), note() {} };
  const report = await runPipeline(sourceOf(Buffer.from(input)), settings, output);
  return { ...report, bytes: Buffer.concat(parts) };
}

test.each(['minify,base64', 'minify,gzip,base32', 'minify,percent', 'minify,ascii85', 'minify,zlib', 'hex'])(
  'a long input streams through %s to what the library gives, and back',
  async (names) => {
    const steps = names.split(',');
    const { apply, undo } = library.pipeline(steps.map((name) => ({ ...library })[name]));
    const input = `${LONG}{ late: 'relaxed', }, // the end\n]`;
    const { bytes, sizes } = await run(input, { steps });
    expect(bytes.equals(Buffer.from(apply(input)))).toBe(true);
    expect(sizes.at(-1)).toEqual({ step: steps.at(-1), size: bytes.length });
    expect((await run(bytes, { steps, undo: true })).bytes.equals(Buffer.from(undo(bytes)))).toBe(true);
  },
);

test('long JSON passes unchanged, and long hex that is all digits does not', async () => {
  const plain = await run(`${LONG}1 ]`, { undo: true });
  expect([String(plain.bytes) === `${LONG}1 ]`, plain.wasAlreadyJson]).toEqual([true, true]);
  const number = '1'.repeat(600_000);
  const { bytes } = await run('31'.repeat(600_000), { undo: true, steps: ['minify', 'hex'] });
  expect(String(bytes) === number).toBe(true);
});

const base64 = (text) => Buffer.from(text).toString('base64');

test.each(
  [
    [`${LONG}1 2]`, {}, { step: 'minify', line: 30_002, column: 3 }],
    [`${LONG}/* `, {}, { step: 'minify', code: 'truncated', line: 30_002, column: 1 }],
    [`${base64(`${LONG}1]`).slice(0, 1_200_000)}\n*`, { undo: true }, { step: 'base64', line: 2, column: 1 }],
    [base64(LONG), { undo: true }, { step: 'minify', message: 'the steps do not give JSON' }],
    [LONG, { undo: true }, { code: 'truncated' }],
    [`${LONG}1]`, { maxSize: 1_200_000 }, { code: 'too-large' }],
  ].map(([input, ...rest]) => [...rest, input]),
)('a late fault is named and placed (%#)', (settings, error, input) =>
  expect(run(input, settings)).rejects.toMatchObject(error),
);

test('100 MB go there and back in under 150 MB', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a'), `[\n${ROW.repeat(2_000_000)}1]`);
  for (const line of ['obfuscate a -o b', 'deobfuscate b -o c']) {
    const { status, peakMegabytes } = sextetWithPeak(line.split(' '), '', { cwd });
    expect(status).toBe(0);
    expect(peakMegabytes).toBeLessThan(150);
  }
  const expected = `[${'{"city":"Tromsø, Norway","n":[1.10,true]},'.repeat(2_000_000)}1]`;
  expect(readFileSync(join(cwd, 'c')).equals(Buffer.from(expected))).toBe(true);
});
