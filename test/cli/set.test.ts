import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, sextet, shell } from '../support/command.js';
import { sextetWithPeak } from '../support/peak-memory.js';

const secret = (password) => `# db\nkind: Secret\ndata:\n  user: YWRh   # stays\n  password: "${password}"\n`;

function folderWithSecret() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 's.yaml'), secret('b2xk'));
  return { cwd, read: (name = 's.yaml') => readFileSync(join(cwd, name), 'utf8') };
}

test('from a pipe to standard output', () => {
  expect(sextet(['set', '--pick', 'password', '--value', 'new'], secret('b2xk'))).toMatchObject({
    status: 0,
    stdout: secret('bmV3'),
    stderr: '',
  });
});

test('--value-file - takes the value from standard input, byte for byte', () => {
  const { cwd, read } = folderWithSecret();
  const { stderr } = sextet(
    ['set', 's.yaml', '--pick', 'password', '--value-file', '-', '-o', 'o'],
    'new\n',
    { cwd },
  );
  expect(stderr).toMatch(/note: the new value of key "password" ends in a newline/);
  expect([read(), read('o')]).toEqual([secret('b2xk'), secret('bmV3Cg==')]);
});

test("--in-place keeps the file's mode", () => {
  const { cwd, read } = folderWithSecret();
  chmodSync(join(cwd, 's.yaml'), 0o640);
  expect(
    sextet(['set', 's.yaml', '--pick', 'password', '--value', '', '--in-place'], '', { cwd }).stdout,
  ).toBe('');
  expect([read(), statSync(join(cwd, 's.yaml')).mode & 0o777]).toEqual([secret(''), 0o640]);
});

test('the same value leaves the file untouched', () => {
  const { cwd } = folderWithSecret();
  const before = statSync(join(cwd, 's.yaml'));
  expect(
    sextet(['set', 's.yaml', '--pick', 'password', '--value', 'old', '--in-place'], '', { cwd }).status,
  ).toBe(0);
  expect(statSync(join(cwd, 's.yaml'))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  expect(readdirSync(cwd)).toEqual(['s.yaml']);
});

test.each([
  [['--pick', 'pasword', '--value', 'x', '--in-place'], 1, /no item "pasword"\nhint: .*\n {2}password\n/],
  [['--value', 'x', '--in-place'], 1, /holds 2 values/],
  [['--pick', 'user', '--value-file', 'gone', '--in-place'], 1, /cannot read gone/],
  [['--pick', 'user'], 2, /needs the new value/],
  [['--value', 'x', '--value-file', 'y'], 2, /--value-file/],
  [['--value', 'x', '--in-place', '-o', 'y'], 2, /--in-place/],
  [['other', '--value', 'x'], 2, /takes one file/],
  [['--value', '-q'], 2, /or --value=-q if that is the value/],
])('%j changes nothing', (args, status, message) => {
  const { cwd, read } = folderWithSecret();
  expect(sextet(['set', 's.yaml', ...args], '', { cwd })).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect([read(), readdirSync(cwd)]).toEqual([secret('b2xk'), ['s.yaml']]);
});

test.each([
  [['--value-file', '-'], /only once/],
  [['--value', 'x', '--in-place'], /needs a file/],
])('with a piped document, %j is wrong usage', (args, message) => {
  expect(sextet(['set', ...args], 'aGk=')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('--in-place says why a path cannot be read', () => {
  const { cwd } = folderWithSecret();
  expect(sextet(['set', 's.yaml/x', '--value', 'x', '--in-place'], '', { cwd })).toMatchObject({
    status: 1,
    stderr: 'sextet: cannot read s.yaml/x: not a directory\n',
  });
});

describe('memory stays under 150 MB', { timeout: 120_000 }, () => {
  test('for a large value, going in and coming out', () => {
    const cwd = scratchFolder();
    const small = `{"encoding":"base64","data":"${Buffer.alloc(99, 1).toString('base64').replace(/.{60}/g, '$&\\n')}"}`;
    writeFileSync(join(cwd, 'doc.json'), small);
    writeFileSync(join(cwd, 'small'), Buffer.alloc(99, 1));
    shell('head -c 150000000 /dev/urandom > large', cwd);
    const set = (file) =>
      sextetWithPeak(['set', 'doc.json', '--value-file', file, '--in-place'], '', { cwd });
    const grown = set('large');
    expect(shell('sextet decode doc.json | cmp - large', cwd).status).toBe(0);
    const shrunk = set('small');
    expect(readFileSync(join(cwd, 'doc.json'), 'utf8')).toBe(small);
    expect(Math.max(grown.peakMegabytes, shrunk.peakMegabytes)).toBeLessThan(150);
  });
});
