import { generateKeyPairSync } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import jwt from 'jsonwebtoken';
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

describe('several pairs', () => {
  const b64 = (text) => Buffer.from(text).toString('base64');
  const pairs = (...words) => words.flatMap((word, at) => [at % 2 ? '--value' : '--pick', word]);

  test('take their values from text, files and standard input', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.env'), Buffer.from('\ufeffA="b2xk"\r\nB="b2xk"\r\n', 'utf16le'));
    writeFileSync(join(cwd, 'b'), 'from a file');
    const words =
      'set a.env --in-place --add --pick B --value-file b --value text --pick A --pick C --value-file -';
    expect(sextet(words.split(' '), 'piped', { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(cwd, 'a.env'), 'utf16le')).toBe(
      `\ufeffA="${b64('text')}"\r\nB="${b64('from a file')}"\r\nC="${b64('piped')}"\r\n`,
    );
  });

  test('numbers mean what find printed, though a change takes a value off its list', () => {
    const log = (...values) => `It said ${values[0]} and ${values[1]} then ${values[2]} too.\n`;
    const olds = ['one', 'two', 'three'].map((word) => b64(`this is value ${word}`));
    const { stdout } = sextet(
      ['set', ...pairs('1', 'the first value', '2', '', '3', 'the third value')],
      log(...olds),
    );
    expect(stdout).toBe(log(b64('the first value'), '', b64('the third value')));
  });

  test.each([
    [pairs('a', '1', 'missing', '2'), 1, /no item "missing"/],
    [pairs('a', '1', 'b', '2', 'a', '3'), 1, /two new values/],
    [pairs('a', '1', '/data/a', '2'), 1, /two new values/],
    [pairs('a', '1', 'b', '2', 'c'), 2, /each --pick needs one/],
    ['--pick a --value 1 --value-file s.yaml'.split(' '), 2, /cannot go together/],
    [['--add', '--value', '1'], 2, /--add needs/],
    ['--pick a --value-file - --pick b --value-file -'.split(' '), 2, /only once/],
  ])('%j changes nothing', (words, status, message) => {
    const cwd = scratchFolder();
    const secret = 'kind: Secret\ndata:\n  a: aGk=\n  b: aGk=\n';
    writeFileSync(join(cwd, 's.yaml'), secret);
    expect(sextet(['set', 's.yaml', '--in-place', ...words], '', { cwd })).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
    expect(readFileSync(join(cwd, 's.yaml'), 'utf8')).toBe(secret);
  });

  test("count towards a Secret's limit only once all are set", () => {
    const cwd = scratchFolder();
    const large = 'x'.repeat(600_000);
    writeFileSync(join(cwd, 'large'), large);
    const secret = (a, b) => `kind: Secret\ndata:\n  a: ${b64(a)}\n  b: ${b64(b)}\n`;
    const set = (line) => sextet(['set', ...line.split(' ')], secret(large, 'hi'), { cwd });
    expect(set('--pick a --value hi --pick b --value-file large').stdout === secret('hi', large)).toBe(true);
    for (const line of [
      '--pick b --value-file large',
      '--add --pick b --value no --pick c --value-file large',
    ])
      expect(set(line)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/1 MiB/) });
  });

  test("a token's header and payload are signed together, with the new algorithm", () => {
    const cwd = scratchFolder();
    const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    writeFileSync(join(cwd, 'key'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
    const words = pairs('T/header', '{"alg":"ES256"}', 'T/payload', '{"sub":"sam"}', 'K', 'new');
    const { stdout } = sextet(
      ['set', '--key', 'key', ...words],
      `K=aGk=\nT=${jwt.sign({ sub: 'ada' }, 'old')}\n`,
      { cwd },
    );
    expect(jwt.verify(/^K=bmV3\nT=(.*)\n$/.exec(stdout)[1], publicKey)).toEqual({ sub: 'sam' });
  });
});

test.each([
  ['decode --pick A --pick B', 'world', /--pick was given more than once/],
  ['decode --pick B --pick B', 'world', /^$/],
  ['set --pick B --value a --value b', 'A=aGVsbG8=\nB=Yg==\n', /^.*--value was given more than once.*\n$/],
  ['set --pick A --value b --pick B', 'A=aGVsbG8=\nB=Yg==\n', /^.*--pick was given more than once.*\n$/],
  ['set --pick B --value a --pick B --value b', 'A=aGVsbG8=\nB=Yg==\n', /--value was given more than once/],
  ['set -q --text aGk= --value a --value b', 'Yg==', /^$/],
  ['-w 76 -w 0', 'QT1hR1ZzYkc4PQpCPWQyOXliR1E9Cg==', /^$/],
])('a flag that is given twice: %s', (line, stdout, message) => {
  expect(sextet(line.split(' '), 'A=aGVsbG8=\nB=d29ybGQ=\n')).toMatchObject({
    stdout,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ['app.yaml', '--- # config\nkeys: [OLD, b]\n'],
  ['app', '--- # config\nkeys: [OLD, b]\n'],
  ['app', '--- !ruby/object:Config\nkeys: [OLD, b]\n'],
  ['app', '!!map\nKeys: [OLD, b]\n'],
  ['app', '%TAG ! tag:a.test,2026:\n---\nkeys:\n- OLD\n'],
  ['app', '404: gone\nkeys: [OLD, b]\n'],
  ['app.yml', '404: [OLD, b]\n'],
  ['app.yaml', '{a: OLD}\n'],
  ['app.yaml', '? a\n: [OLD, b]\n'],
  ['app.yaml', '[OLD, b]\n'],
  ['app.yaml', '"a+b": {c: OLD}\n'],
  ['app.yaml', 'dn: a\nkeys: [OLD, b]\n'],
])('%s is read as YAML, so an empty value gets quotes: %j', (name, text) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), text.replace('OLD', btoa('the old value of this scalar!')));
  expect(sextet(['set', name, '--value', ''], '', { cwd }).stdout).toBe(text.replace('OLD', '""'));
});
