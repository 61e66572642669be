import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { identityOf } from '../../src/cli/io/paths.js';
import { scratchFolder, sextet, shell } from '../support/command.js';
import { pathOfTool } from '../support/tools.js';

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

describe('a replaced file', () => {
  const REPLACING = [
    'set a.txt --pick content --value new --in-place',
    'decode a.txt -o a.txt',
    'decode a.txt --out-dir . --force',
  ];

  /** Runs `setup` on the file, then Sextet, in which `cp` fails when given a flag that matches `failing`. */
  function replaced(setup, line, failing = /^$/) {
    for (const name of ['getfacl', 'getfattr']) pathOfTool(name);
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.txt'), '{"name":"a.txt","encoding":"base64","content":"aGk="}');
    writeFileSync(
      join(cwd, 'failing.cjs'),
      `const child = require('child_process'), real = child.spawnSync;
      child.spawnSync = (tool, words, ...rest) => words.some((word) => ${failing}.test(word)) ? { status: 1 } : real(tool, words, ...rest);`,
    );
    const access = () => shell('getfacl -cn a.txt; getfattr -d a.txt', cwd).stdout;
    expect(shell(setup, cwd)).toMatchObject({ status: 0 });
    const before = access();
    const { status, stderr } = shell(`PATH= NODE_OPTIONS='-r ./failing.cjs' sextet ${line}`, cwd);
    expect([status, readFileSync(join(cwd, 'a.txt'), 'utf8').includes('aGk=')]).toEqual([0, false]);
    return { before, after: access(), stderr };
  }

  test.each(REPLACING)('keeps its ACL and extended attributes: %s', (line) => {
    const { before, after, stderr } = replaced(
      'chmod 600 a.txt; setfacl -m u:4242:r a.txt; setfattr -n user.origin -v vault a.txt',
      line,
    );
    expect(before).toMatch(/user:4242:r--\ngroup::---.*user.origin="vault"/s);
    expect([after, stderr]).toEqual([before, '']);
  });

  test.each(REPLACING)("does not take on its folder's default ACL: %s", (line) => {
    const { before, after } = replaced('chmod 640 a.txt; setfacl -d -m u:4242:r .', line);
    expect(after).toBe(before);
  });

  test.each([
    [
      'chmod 604 a.txt; setfacl -m u:4242:-,u:4243:r a.txt',
      /preserve/,
      '--- ---',
      /could not keep its ACL, and has mode 600/,
    ],
    [
      'chmod 600 a.txt; setfacl -m u:4242:r a.txt',
      /preserve|-ld/,
      '--- ---',
      /any ACL that it had, and has mode 600/,
    ],
    ['chmod 644 a.txt', /preserve|-ld/, 'r-- r--', /^$/],
    ['chmod 640 a.txt', /xattr/, 'r-- ---', /could not keep its extended attributes/],
  ])('after %s, where %s fails, is open to nobody new', (setup, failing, rights, message) => {
    const { after, stderr } = replaced(setup, REPLACING[0], failing);
    const [group, others] = rights.split(' ');
    expect(after).toBe(`user::rw-\ngroup::${group}\nother::${others}\n\n`);
    expect(stderr).toMatch(message);
  });

  test("does not give its group's rights to another group", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.env'), 'KEY=aGk=\n');
    chmodSync(join(cwd, 'a.env'), 0o660);
    writeFileSync(
      join(cwd, 'outsider.cjs'),
      "require('fs').chownSync = () => { throw new Error('EPERM'); };",
    );
    const { stderr } = shell("NODE_OPTIONS='-r ./outsider.cjs' sextet set a.env --value new --in-place", cwd);
    expect(stderr).toMatch(/could not keep its group, and has mode 600/);
    expect(statSync(join(cwd, 'a.env')).mode & 0o777).toBe(0o600);
  });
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
