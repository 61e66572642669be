import { spawn } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  constants,
  createReadStream,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { seededBytes } from '../support/coders.js';
import { BIN, scratchFolder, sextet, shell, start } from '../support/command.js';
import { png } from '../support/sample-files.js';

let cwd = '';
beforeEach(() => {
  cwd = scratchFolder();
});

const write = (name, content) => writeFileSync(join(cwd, name), content);
const read = (name) => readFileSync(join(cwd, name), 'latin1');
const list = (folder = '.') => readdirSync(join(cwd, folder)).sort();
const run = (line, input) => sextet(line.split(' '), input, { cwd });

describe('-o', () => {
  test('replaces a file and keeps its mode', () => {
    write('out', 'old');
    chmodSync(join(cwd, 'out'), 0o640);
    expect(run('encode -o out', 'hi').status).toBe(0);
    expect([read('out'), statSync(join(cwd, 'out')).mode & 0o777, list()]).toEqual(['aGk=', 0o640, ['out']]);
  });

  test('bad input at the very end leaves the old file and no other', () => {
    write('out', 'old');
    expect(run('decode -o out', `${'QUJD'.repeat(600_000)}*`).status).toBe(1);
    expect([read('out'), list()]).toEqual(['old', ['out']]);
  });

  test('a write that fails midway does too', () => {
    write('out', 'old');
    write('in', seededBytes(500_000));
    expect(shell('ulimit -f 100; sextet in -o out', cwd)).toMatchObject({
      status: 1,
      stderr: 'sextet: cannot write out: file too large\n',
    });
    expect([read('out'), list()]).toEqual(['old', ['in', 'out']]);
  });

  test.each(['SIGINT', 'SIGTERM'])('%s does too, while input is awaited', async (signal) => {
    write('out', 'old');
    const { child, ended } = start(['encode', '-o', 'out'], { cwd });
    child.stdin.write('hi');
    await vi.waitFor(() => expect(list()).toHaveLength(2), 30_000);
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stderr: '' });
    expect([read('out'), list()]).toEqual(['old', ['out']]);
  });

  test('Ctrl-C does too, in the middle of a file', async () => {
    shell('truncate -s 20G in', cwd);
    const { child, ended } = start(['encode', 'in', '-o', 'out'], { cwd });
    await vi.waitFor(() => expect(list()).toHaveLength(2), { timeout: 30_000, interval: 5 });
    child.kill('SIGINT');
    expect([(await ended).signal, list()]).toEqual(['SIGINT', ['in']]);
  });

  test('may be the input', () => {
    const bytes = Buffer.from(seededBytes(1_000_000));
    write('file', bytes);
    run('encode file -o file');
    expect(read('file')).toBe(bytes.toString('base64'));
  });

  test('writes through a symlink, even one that dangles', () => {
    symlinkSync('target', join(cwd, 'link'));
    for (const text of ['one', 'two']) {
      run('encode -o link', text);
      expect([lstatSync(join(cwd, 'link')).isSymbolicLink(), read('target')]).toEqual([true, btoa(text)]);
    }
  });

  test('writes through a FIFO', () => {
    expect(shell('mkfifo pipe; cat pipe & sextet --text hi -o pipe; wait; test -p pipe', cwd)).toMatchObject({
      status: 0,
      stdout: 'aGk=',
    });
  });

  test('writes through a device, and reports a full one', () => {
    expect(run('encode -o /dev/null', 'hi').status).toBe(0);
    expect(statSync('/dev/null').isCharacterDevice()).toBe(true);
    expect(run('encode -o /dev/full', 'hi')).toMatchObject({
      status: 1,
      stderr: 'sextet: cannot write /dev/full: no space left on device\n',
    });
  });

  test('/dev/stdout does not empty a log', () => {
    shell('echo old > log; sextet --text hi -o /dev/stdout >> log', cwd);
    expect(read('log')).toBe('old\naGk=');
  });
});

describe('standard streams', () => {
  test('appending to the input is refused', () => {
    write('file', 'hi');
    expect(shell('sextet file >> file', cwd)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('both the input and the output'),
    });
    expect(read('file')).toBe('hi');
  });

  test('a closed pipe ends quietly', () => {
    expect(shell('sextet /dev/zero | head -c 4', cwd)).toMatchObject({
      status: 0,
      stdout: 'AAAA',
      stderr: '',
    });
  });

  // Node clears O_NONBLOCK on a child's first three descriptors, so the shell moves this one there.
  function startNonBlocking(redirection, flags) {
    shell('mkfifo pipe', cwd);
    const fd = openSync(join(cwd, 'pipe'), flags | constants.O_NONBLOCK);
    const child = spawn('bash', ['-c', `exec "$0" "$1" ${redirection}`, process.execPath, BIN], {
      cwd,
      stdio: ['ignore', 'pipe', 'inherit', fd],
    });
    closeSync(fd);
    return child;
  }

  test('a slow, non-blocking pipe gets every byte', async () => {
    const bytes = Buffer.from(seededBytes(2_000_000));
    write('in', bytes);
    startNonBlocking('in >&3', constants.O_RDWR);
    const parts = [];
    for await (const part of createReadStream(join(cwd, 'pipe'), { highWaterMark: 50_000 })) {
      parts.push(part);
      await setTimeout(2);
    }
    expect(String(Buffer.concat(parts))).toBe(bytes.toString('base64'));
  });

  test('a non-blocking input that comes in drips is read to its end', async () => {
    const child = startNonBlocking('<&3', constants.O_RDONLY);
    const fd = openSync(join(cwd, 'pipe'), 'w');
    for (const letter of 'hello') {
      await setTimeout(100);
      writeSync(fd, letter);
    }
    closeSync(fd);
    expect(await text(child.stdout)).toBe('aGVsbG8=');
  });
});

describe('--out-dir', () => {
  test('a.md goes to a.md.b64 and back', () => {
    write('a.md', '# A');
    write('LICENSE', 'MIT');
    expect(run('encode a.md LICENSE --out-dir new/deep')).toMatchObject({ status: 0, stderr: '' });
    expect(run('decode new/deep/a.md.b64 new/deep/LICENSE.b64 --out-dir back')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect([list('back'), read('back/a.md')]).toEqual([['LICENSE', 'a.md'], '# A']);
  });

  test('a nameless item gets the extension of its content', () => {
    run('decode --out-dir out', Buffer.from(png()).toString('base64'));
    expect(list('out')).toEqual(['decoded.png']);
  });

  test('replaces nothing without --force', () => {
    write('a.b64', 'aGk=');
    write('a', 'old');
    expect(run('decode a.b64 --out-dir .')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/already exists.*--force/s),
    });
    expect([read('a'), list()]).toEqual(['old', ['a', 'a.b64']]);
    run('decode a.b64 --out-dir . --force');
    expect(read('a')).toBe('hi');
  });

  test('one bad file does not stop the others', () => {
    write('bad.b64', '*');
    write('good.b64', 'aGk=');
    expect(run('decode bad.b64 missing good.b64 --out-dir out')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/bad.b64:1:1.*missing/s),
    });
    expect(list('out')).toEqual(['good']);
  });

  test('names from the input stay inside the folder, and do not replace each other', () => {
    const names = ['../up.txt', '/tmp/up.txt', '..\\UP.txt', '..', 'link.txt'];
    shell('mkdir out; echo old > outside; ln -s ../outside out/link.txt', cwd);
    const payload = JSON.stringify(names.map((name) => ({ name, encoding: 'base64', content: 'aGk=' })));
    expect(run('decode --out-dir out --force', payload).status).toBe(0);
    expect([list(), read('outside')]).toEqual([['out', 'outside'], 'old\n']);
    expect(list('out')).toEqual(['3-content.txt', 'UP-3.txt', 'link.txt', 'up-2.txt', 'up.txt']);
  });
});

test('".." after a symlink leads where the system says', () => {
  const script = `mkdir -p real/sub here; ln -s ../real/sub here/l; ln -s l/../x here/out
    echo old > real/x; echo bystander > here/x
    sextet encode --text hi -o here/out; sextet encode --text ok --out-dir here/l/../o
    cat real/x real/o/* here/x`;
  expect(shell(script, scratchFolder())).toMatchObject({ status: 0, stdout: 'aGk=b2s=bystander\n' });
});

test('--force never replaces another input', () => {
  const script = `printf one > a; printf precious > a.b64
    sextet encode --out-dir . --force a a.b64 || cat a.b64 a.b64.b64`;
  expect(shell(script, scratchFolder())).toMatchObject({
    stdout: `precious${btoa('precious')}`,
    stderr: expect.stringMatching(/also an input/),
  });
});

test('no item is kept when a numbered name is taken', () => {
  const script = `mkdir o; touch o/a-2.txt
    sextet decode --out-dir o --text '[{"name":"a.txt","content":"aGk="},{"name":"a.txt","content":"b2s="}]' || ls -A o`;
  expect(shell(script, scratchFolder()).stdout).toBe('a-2.txt\n');
});

test.each([
  [['encode', '--text', 'hi', '-o', '-q'], /-o needs a value/],
  [['encode', '--text', 'a', '--text', 'b'], /only once/],
  [['--decode=no'], /takes no value/],
])('%j is wrong usage, not a guess', (args, pattern) =>
  expect(sextet(args, '', { cwd: scratchFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(pattern),
  }),
);

test('deobfuscate says so when it leaves alone what its steps could have written', () =>
  expect(sextet(['deobfuscate', '--steps', 'hex'], '8090')).toMatchObject({
    stdout: '8090',
    stderr: expect.stringMatching(/already JSON/),
  }));
