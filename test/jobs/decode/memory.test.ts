import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { unpack } from '../../../src/envelope.js';
import { seededBytes } from '../../support/coders.js';
import { scratchFolder, sextet } from '../../support/command.js';
import { sextetWithPeak } from '../../support/peak-memory.js';

const packed = (size) => gzipSync(Buffer.alloc(size, 'text ')).toString('base64');
const pemOf = (value, count) => `-----BEGIN DATA-----\n${value}\n-----END DATA-----\n`.repeat(count);

test('many compressed lines are not held together', () => {
  const args = 'decode --lines --deep --max-size 4M --stats -o /dev/null'.split(' ');
  const { stderr, peakMegabytes } = sextetWithPeak(args, `${packed(4_000_000)}\n`.repeat(150));
  expect(stderr).toContain('600,000,150 bytes out');
  expect(peakMegabytes).toBeLessThan(170);
});

test('nor are many items that go to a folder', () => {
  const folder = scratchFolder();
  const args = ['decode', '--deep', '--max-size', '4M', '--stats', '--out-dir', folder];
  const { stderr, peakMegabytes } = sextetWithPeak(args, pemOf(packed(1_100_000), 150));
  expect(stderr.match(/1,100,000 bytes out/g)).toHaveLength(150);
  expect(peakMegabytes).toBeLessThan(170);
});

test('the items of unpack share one limit', async () => {
  const input = pemOf(packed(10_000), 5);
  expect((await unpack(input, { deep: true, maxSize: 50_000 })).items).toHaveLength(5);
  await expect(unpack(input, { deep: true, maxSize: 49_999 })).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('all items together'),
  });
});

test('large gzip streams out, with its checks and its limit', () => {
  const cwd = scratchFolder();
  const line = `${Buffer.from(seededBytes(1_500_000)).toString('hex').replace(/.{50}/g, '$&, ')}\n`;
  const file = gzipSync(
    Buffer.concat([Buffer.from(line), Buffer.alloc(200_000_000 - line.length, 'text ')]),
    { level: 1 },
  );
  writeFileSync(join(cwd, 'in'), file.toString('base64'));
  const { stderr, peakMegabytes } = sextetWithPeak(
    'decode --deep in -o out --max-size 200000000'.split(' '),
    '',
    { cwd },
  );
  expect([stderr, statSync(join(cwd, 'out')).size]).toEqual(['sextet: note: peeled gzip\n', 200_000_000]);
  expect(peakMegabytes).toBeLessThan(170);
  expect(sextet('decode --deep in -o /dev/null --max-size 199999999'.split(' '), '', { cwd }).stderr).toMatch(
    /over the limit/,
  );
  file[file.length - 6] ^= 1;
  expect(sextet('decode --deep -o /dev/null'.split(' '), file.toString('base64'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('checksum'),
  });
});

test('large gzip with a layer inside is peeled further', () => {
  const text = Buffer.from(seededBytes(1_500_000)).toString('hex').replace(/.{50}/g, '$&, ');
  const { stdout, stderr } = sextet(['decode', '--deep'], gzipSync(btoa(text)).toString('base64'));
  expect([stdout === text, stderr]).toEqual([true, 'sextet: note: peeled gzip, then base64\n']);
});
