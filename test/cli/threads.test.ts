import { createCipheriv } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { encodeLengthForPipe } from '../../src/cli/io/pipe.js';
import { encodedLength } from '../../src/index.js';
import { scratchFolder, sextet, shell, start } from '../support/command.js';

/** Past the size at which a second thread starts, and not a whole number of groups. */
const DATA = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(
  Buffer.alloc(2 ** 26 + 1),
);
const HAS_TWO_CORES = availableParallelism() > 1;

const home = mkdtempSync(join(tmpdir(), 'sextet-threads-'));
afterAll(() => rmSync(home, { recursive: true }));
const [data, watcher] = [join(home, 'data'), join(home, 'watcher.cjs')];
writeFileSync(data, DATA);
// Says on standard output whether a thread was started, and whether its work was then thrown away.
writeFileSync(
  watcher,
  `const fs = require('fs'), { ftruncateSync } = fs;
  process.on('worker', () => fs.writeSync(1, 'thread'));
  fs.ftruncateSync = (...given) => { fs.writeSync(1, ', undone'); ftruncateSync(...given); };`,
);
const watched = { env: { ...process.env, NODE_OPTIONS: `-r ${watcher}` } };
const WRAPPED = shell(`base64 ${data}`).bytes;

test.each([
  ['', 'base64 -w 0'],
  ['-w 76', 'base64'],
  ['--base64url -w 75 --crlf', "basenc --base64url -w 75 | sed 's/$/\\r/'"],
])('sextet %s writes what %s does, and reads it back in place', (flags, tool) => {
  const cwd = scratchFolder();
  const expected = { status: 0, stdout: HAS_TWO_CORES ? 'thread' : '', stderr: '' };
  expect(
    sextet([...flags.split(' ').filter(Boolean), data, '-o', 'out'], '', { cwd, ...watched }),
  ).toMatchObject(expected);
  expect(shell(`< ${data} ${tool} | cmp - out`, cwd).status).toBe(0);
  expect(sextet(['-d', 'out', '-o', 'out'], '', { cwd, ...watched })).toMatchObject(expected);
  expect(readFileSync(join(cwd, 'out')).equals(DATA)).toBe(true);
});

const MIDDLE = 77 * 500_000;
const spliced = (at, removed, text) =>
  Buffer.concat([WRAPPED.subarray(0, at), Buffer.from(text), WRAPPED.subarray(at + removed)]);

test.each([
  ['a stray character', () => spliced(MIDDLE + 5, 1, '*'), /in:500001:6: /],
  ['a digit of the other alphabet', () => spliced(MIDDLE + 5, 1, '_'), /in:500001:6: /],
  ['a lost line break', () => spliced(MIDDLE - 1, 1, ''), /^$/],
  ['padding in the middle', () => spliced(MIDDLE - 5, 4, 'QQ=='), /note/],
  ['stray bits at the end', () => spliced(WRAPPED.length - 3, 1, 'B'), /note/],
  ['a PNG that is cut short', () => spliced(0, 24, 'iVBORw0KGgp/////SURBVAAA'), /PNG image is cut short/],
])('with %s, -o does what standard output does', (_, make, stderr) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in'), make());
  writeFileSync(join(cwd, 'out'), 'old');
  const piped = sextet(['-d', 'in'], '', { cwd });
  expect(piped.stderr).toMatch(stderr);
  expect(sextet(['-d', 'in', '-o', 'out'], '', { cwd })).toMatchObject({
    status: piped.status,
    stderr: piped.stderr,
  });
  expect(readFileSync(join(cwd, 'out')).equals(piped.status === 0 ? piped.bytes : Buffer.from('old'))).toBe(
    true,
  );
  expect(readdirSync(cwd)).toEqual(['in', 'out']);
});

test.each([['--url'], ['--codec=base64url']])('%s refuses a "+" that only a middle block has', (flag) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in'), Buffer.alloc(2 ** 26, 'A').fill('+', MIDDLE, MIDDLE + 1));
  expect(sextet(['decode', flag, 'in', '-o', 'out'], '', { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`in:1:${MIDDLE + 1}: "+" is from the other alphabet`),
  });
  expect(readdirSync(cwd)).toEqual(['in']);
});

test('a write that fails on either thread leaves the old file', () => {
  const cwd = scratchFolder();
  const { stderr } = shell(`echo old > out; ulimit -f 80000; sextet ${data} -o out`, cwd);
  expect([stderr, readdirSync(cwd), statSync(join(cwd, 'out')).size]).toEqual([
    'sextet: cannot write out: file too large\n',
    ['out'],
    4,
  ]);
});

test('Ctrl-C stops both threads, and leaves nothing', async () => {
  const cwd = scratchFolder();
  shell('truncate -s 20G in', cwd);
  const { child, ended } = start(['in', '-o', 'out'], { cwd });
  await vi.waitUntil(
    () => readdirSync(cwd).some((name) => name !== 'in' && statSync(join(cwd, name)).size > 2 ** 27),
    { timeout: 60_000, interval: 5 },
  );
  child.kill('SIGINT');
  expect([await ended, readdirSync(cwd)]).toEqual([{ status: null, signal: 'SIGINT', stderr: '' }, ['in']]);
});

test('what is encoded at a time fits a pipe, and comes out exact', () => {
  for (const wrap of [0, 1, 64, 76, 70_000])
    for (const crlf of [true, undefined]) {
      const length = encodedLength(encodeLengthForPipe({ wrap: String(wrap), crlf }), {
        wrap,
        lineEnding: crlf ? '\r\n' : '\n',
      });
      expect([wrap, length > 65_500 && length <= 65_536]).toEqual([wrap, true]);
    }
  expect(shell(`sextet -w 76 ${data} | cat`).bytes.equals(WRAPPED)).toBe(true);
});
