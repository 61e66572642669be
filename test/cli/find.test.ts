import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BIN, sextet, shell, start } from '../support/command.js';
import { base64, folderWith, LINE, ORDER } from '../support/folders.js';
import { sextetWithPeak } from '../support/peak-memory.js';
import { png } from '../support/sample-files.js';

const ROW = `1:11\tbody\t26\tJSON\t${ORDER}\n`;
const page = (bytes) => `<img src="data:image/png;base64,${base64(bytes)}">\n`;

const filesFound = (cwd, ...args) =>
  sextet(['find', ...args], '', { cwd }).stdout.match(/^[^:]+(?=:\d)/gm) ?? [];

/** What a terminal of this width is sent. */
function onTerminal(cwd, command, columns = 100) {
  writeFileSync(
    join(cwd, '.run'),
    `stty cols ${columns}\nsextet() { "${process.execPath}" "${BIN}" "$@"; }\n${command}`,
  );
  return shell("env -u NO_COLOR TERM=xterm script -qec 'bash .run' /dev/null", cwd).stdout.replaceAll(
    '\r\n',
    '\n',
  );
}

describe('find', () => {
  test('prints fields for a pipe, and JSON for a script', () => {
    expect(sextet(['find'], LINE)).toMatchObject({ status: 0, stdout: `<stdin>:${ROW}`, stderr: '' });
    const sha256 = createHash('sha256').update(ORDER).digest('hex');
    const place = { file: '<stdin>', key: 'body', line: 1, column: 11, start: 10, end: 46 };
    const facts = {
      size: 26,
      sha256,
      mediaType: 'application/json',
      evidence: 'content',
      layers: [],
      preview: ORDER,
    };
    expect(sextet(['find', '--json'], LINE).stdout).toBe(`${JSON.stringify({ ...place, ...facts })}\n`);
  });

  test.each([
    [['--match', '(?i)GIFT\\"'], 0],
    [['--match', 'GIFT'], 1],
    [['--match', '('], 2],
    [['--min-size', '26'], 0],
    [['--min-size', '27'], 1],
    [['--min-size', 'big'], 2],
  ])('%j ends with status %i', (args, status) => {
    expect(sextet(['find', ...args], LINE).status).toBe(status);
  });

  test('an unreadable file is reported, the rest go on, and the status is 2', () => {
    expect(sextet(['find', 'gone.txt', 'a.log'], '', { cwd: folderWith({ 'a.log': LINE }) })).toMatchObject({
      status: 2,
      stdout: `a.log:${ROW}`,
      stderr: expect.stringContaining('cannot read gone.txt: no such file'),
    });
  });

  test('a folder is searched in order, without hidden, ignored, binary or linked files', () => {
    const names = [
      'z',
      'B',
      'a/x.log',
      'a/keep.log',
      'a/top',
      'top',
      'build/in/x',
      'a/build/x',
      '.hid',
      'other',
      'own/x.log',
    ];
    const cwd = folderWith({
      ...Object.fromEntries(names.map((name) => [name, LINE])),
      ...{ '.git/HEAD': '', '.gitignore': '*.log\n/top\nbuild/\n', '.ignore': 'other\n', 'own/.git': '' },
      'a/.gitignore': '!keep.log\n!build/\n',
      binary: `\0\x01 ${LINE}`,
      wide: Buffer.from(`\ufeff${LINE}`, 'utf16le'),
    });
    symlinkSync('z', join(cwd, 'link'));
    symlinkSync('.', join(cwd, 'loop'));
    const usual = ['B', 'a/build/x', 'a/keep.log', 'a/top', 'own/x.log', 'wide', 'z'];
    const added = (flag) => filesFound(cwd, '.', flag).filter((name) => !usual.includes(name));
    expect(filesFound(cwd, '.')).toEqual(usual);
    expect(added('--hidden')).toEqual(['.hid']);
    expect(added('--binary')).toEqual(['binary']);
    expect(added('--no-ignore')).toEqual(['a/x.log', 'build/in/x', 'other', 'top']);
    expect(filesFound(join(cwd, 'a'), '.')).toEqual(['build/x', 'keep.log', 'top']);
    expect(filesFound(cwd, 'binary', 'link', 'top', 'build')).toEqual([
      'binary',
      'link',
      'top',
      'build/in/x',
    ]);
  });

  test('--out-dir saves each value under a safe name, and replaces nothing', () => {
    const cwd = folderWith({
      'a.html': page(png()),
      'b.json': `{"../../up":"${base64(ORDER)}"}`,
      'c.log': LINE,
      'd.log': LINE,
    });
    const run = (...args) => sextet(['find', '.', '--json', '--out-dir', 'out', ...args], '', { cwd });
    const saved = run()
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line).saved);
    expect(saved).toEqual(['out/a-1.png', 'out/up.json', 'out/body.json', 'out/body-2.json']);
    expect(readFileSync(join(cwd, saved[0]))).toEqual(Buffer.from(png()));
    writeFileSync(join(cwd, 'out/body.json'), LINE);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('already exists') });
    expect(readFileSync(join(cwd, 'out/body.json'), 'utf8')).toBe(LINE);
    expect(run('--force').status).toBe(0);
    expect(readdirSync(join(cwd, 'out'))).toHaveLength(4);
  });

  test('does not search its own output', () => {
    const cwd = folderWith({ 'a.log': `sent a=${base64(LINE)} ok\n`.repeat(1000) });
    expect(shell('sextet find . > z.txt; wc -l < z.txt', cwd).stdout.trim()).toBe('1000');
  });

  test('on a terminal the rows are aligned, coloured and cut to fit, and no control gets through', () => {
    const cwd = folderWith({
      a: LINE,
      'b\x1b[2J': `<a href="data:;base64,${base64(`\x1b[2J${'long '.repeat(40)}`)}">`,
    });
    const rows = onTerminal(cwd, 'NO_COLOR=1 sextet find .', 70).trimEnd().split('\n');
    expect(rows).toEqual([
      'a',
      `1:11  body  26 bytes  JSON  ${ORDER}`,
      '',
      'b\\x1b[2J',
      '1:23  1  204 bytes  plain text  \\x1b[2Jlong long long long long long …',
      '',
      '2 values in 2 files',
    ]);
    expect(onTerminal(cwd, 'sextet find a')).toContain('\x1b[35ma\x1b[0m');
    expect(onTerminal(cwd, 'sextet reveal b*')).toContain('«\\x1b[2Jlong');
  });
});

test.each(['find', 'reveal', 'set', 'edit'])('a file named %s, given alone, is still encoded', (name) => {
  const cwd = folderWith({ [name]: 'hi' });
  expect(sextet([name], LINE, { cwd })).toMatchObject({
    status: 0,
    stdout: sextet(['--', name], '', { cwd }).stdout,
    stderr: expect.stringContaining(`note: encoding the file named ${name}`),
  });
});

describe.each([
  ['find', (line) => `<stdin>:${line}:11\tbody#${line}\t26\tJSON\t${ORDER}\n`],
  ['reveal', () => `POST body=«${ORDER}» ok\n`],
])('%s on live input', (command, rowOf) => {
  test('answers each line of tail -f', async () => {
    const log = join(folderWith({ log: LINE }), 'log');
    const tail = spawn('tail', ['-f', log]);
    onTestFinished(() => tail.kill());
    const { child } = start([command], { stdio: [tail.stdout, 'pipe', 'pipe'] });
    let shown = '';
    child.stdout.on('data', (text) => {
      shown += text;
    });
    await vi.waitFor(() => expect(shown).toBe(rowOf(1)), 50_000);
    appendFileSync(log, LINE);
    await vi.waitFor(() => expect(shown).toBe(rowOf(1) + rowOf(2)), 50_000);
  });

  test('ends quietly when its reader has gone, though its input has not ended', async () => {
    const { child, ended } = start([command]);
    child.stdout.destroy();
    child.stdin.write(LINE);
    expect(await ended).toEqual({ status: 0, signal: null, stderr: '' });
  });

  test('reads a named pipe', () => {
    expect(shell(`sextet ${command} <(printf '${LINE}')`).stdout).toContain(ORDER);
  });
});

test('reveal copies bytes that are not text exactly', () => {
  const bytes = Buffer.concat([png(), Buffer.from('caf\xe9 \r\n', 'latin1')]);
  expect(sextet(['reveal'], bytes).bytes).toEqual(bytes);
});

test('as a textconv, reveal shows a changed password, and a changed image of the same size', () => {
  const secret = (password) => `kind: Secret\ndata:\n  password: ${base64(password)}\n`;
  const image = (last) => page(Buffer.concat([png(), Buffer.of(last)]));
  const cwd = folderWith({
    's.yaml': secret('old'),
    'p.html': image(1),
    '.gitattributes': '* diff=sextet\n',
  });
  shell('git init -q; git add .', cwd);
  writeFileSync(join(cwd, 's.yaml'), secret('new'));
  writeFileSync(join(cwd, 'p.html'), image(2));
  const { stdout } = shell(
    `git -c diff.sextet.textconv='"${process.execPath}" "${BIN}" reveal --hash' diff`,
    cwd,
  );
  expect(stdout).toContain('-  password: «old»\n+  password: «new»\n');
  expect(stdout.match(/^[-+].*«PNG image, [^»]*\d+ bytes, SHA-256 [\da-f]{16}»/gm)).toHaveLength(2);
});

describe.runIf(process.platform === 'linux')('memory', () => {
  test('300,000 values from a pipe', () => {
    const { stdout, peakMegabytes } = sextetWithPeak(['find', '--json'], LINE.repeat(300_000));
    expect(stdout.split('\n')).toHaveLength(300_001);
    expect(peakMegabytes).toBeLessThan(150);
  });

  test('one value of 200 MB from a pipe', () => {
    const input = Buffer.concat([
      Buffer.from('sent a='),
      Buffer.alloc(200_000_000, base64('a few words ')),
      Buffer.from(' ok'),
    ]);
    const { stdout, peakMegabytes } = sextetWithPeak(['find'], input);
    expect(stdout).toContain('\t150000000\tplain text\t');
    expect(peakMegabytes).toBeLessThan(150);
  });
});
