import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { identityOf } from '../../src/cli/io/paths.js';
import { scratchFolder, sextet, shell } from '../support/command.js';

/** Prints the calls that matter to a replacement, in their order. */
const WATCHER = `const fs = require('fs'), paths = new Map();
  const watch = (name, say) => { const real = fs[name]; fs[name] = (...given) => { const result = real(...given); say(given[0], result); return result; }; };
  watch('openSync', (path, fd) => paths.set(fd, path));
  watch('closeSync', (fd) => paths.get(fd) === 'a.txt' && fs.writeSync(1, 'close '));
  watch('fsyncSync', () => fs.writeSync(1, 'flush '));
  watch('renameSync', () => fs.writeSync(1, 'rename'));`;

test.each([
  ['decode a.txt -o a.txt', 'close flush rename'],
  ['decode -o a.txt < a.txt', 'flush rename'],
  ['decode a.txt --out-dir . --force', 'close flush rename'],
  ['decode a.txt -o other', 'close rename'],
])('sextet %s: %s', (line, calls) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'watcher.cjs'), WATCHER);
  writeFileSync(join(cwd, 'a.txt'), '{"name":"a.txt","encoding":"base64","content":"aGk="}');
  chmodSync(join(cwd, 'a.txt'), 0o4750);
  const { uid, gid } = statSync(join(cwd, 'a.txt'));
  expect(shell(`export NODE_OPTIONS='-r ./watcher.cjs'; sextet ${line}`, cwd)).toMatchObject({
    status: 0,
    stdout: calls,
  });
  expect(statSync(join(cwd, 'a.txt'))).toMatchObject({ mode: 0o104750, uid, gid });
  expect(readFileSync(join(cwd, line.endsWith('other') ? 'other' : 'a.txt'), 'utf8')).toBe('hi');
});

test('file numbers that differ only past 53 bits are two files', () => {
  expect(identityOf({ dev: 1n, ino: 2n ** 60n })).not.toBe(identityOf({ dev: 1n, ino: 2n ** 60n + 1n }));
});

test('--out-dir keeps apart names that differ only in their Unicode form', () => {
  const cwd = scratchFolder();
  const files = ['\u00e9.txt', 'E\u0301.txt'].map((name) => ({ name, encoding: 'base64', content: 'aGk=' }));
  sextet(['decode', '--out-dir', '.'], JSON.stringify(files), { cwd });
  expect(readdirSync(cwd).sort()).toEqual(['E\u0301-2.txt', '\u00e9.txt']);
});

test('--out-dir keeps apart names that are the same in capitals', () => {
  const cwd = scratchFolder();
  const files = ['ας.txt', 'ασ.txt'].map((name) => ({ name, encoding: 'base64', content: 'aGk=' }));
  sextet(['decode', '--out-dir', '.'], JSON.stringify(files), { cwd });
  expect(readdirSync(cwd).sort()).toEqual(['ας.txt', 'ασ-2.txt']);
});
