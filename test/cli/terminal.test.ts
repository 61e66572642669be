import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SHELL_PRELUDE, scratchFolder } from '../support/command.js';
import { png } from '../support/sample-files.js';

/** What a terminal receives, by way of util-linux's `script`. */
function onTerminal(line, input = '') {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in'), input);
  writeFileSync(join(cwd, 'run.sh'), `${SHELL_PRELUDE}\n${line}`);
  const { status, stdout, error } = spawnSync('script', ['-qec', 'bash run.sh', '/dev/null'], {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  if (error) throw error;
  return { status, screen: stdout.replaceAll('\r\n', '\n') };
}

test('a terminal gets a last newline, and only one', () => {
  expect(onTerminal('sextet in', 'hi').screen).toBe('aGk=\n');
  expect(onTerminal('sextet -w 76 in', 'hi').screen).toBe('aGk=\n');
  expect(onTerminal('sextet -d in', 'aGk=').screen).toBe('hi\n');
});

test('JSON is coloured, unless NO_COLOR is set or it goes to a pipe', () => {
  const json = '{"a\\":":["null",null,1.10]}';
  const shown = (line) => onTerminal(`export TERM=xterm NO_COLOR=; ${line}`, btoa(json)).screen;
  expect(shown('sextet -d in')).toBe(
    '{\x1b[1;34m"a\\":"\x1b[0m:[\x1b[32m"null"\x1b[0m,\x1b[90mnull\x1b[0m,1.10]}\n',
  );
  expect(shown('sextet inspect in')).toContain('\x1b[32m"null"\x1b[0m');
  expect(shown('NO_COLOR=1 sextet -d in; sextet -d in | cat')).toBe(`${json}\n${json}`);
});

test('binary is named, not shown', () => {
  const { status, screen } = onTerminal('sextet -d in', Buffer.from(png()).toString('base64'));
  expect([status, screen]).toEqual([
    1,
    expect.stringMatching(/^sextet: .*PNG.*\nhint: save it with -o result.png.*\n$/),
  ]);
});

test.each([
  ['UTF-16LE', Buffer.from('\ufeffdir é🙂\x1b', 'utf16le')],
  ['UTF-16BE', Buffer.from('\ufeffdir é🙂\x1b', 'utf16le').swap16()],
])('%s is shown as text, with a note', (name, bytes) => {
  const { status, screen } = onTerminal('sextet -d in', bytes.toString('base64'));
  expect([status, screen]).toEqual([
    0,
    expect.stringContaining(`dir é🙂\\x1b\nsextet: note: the result is ${name}`),
  ]);
});

test('UTF-16 needs no BOM, as PowerShell writes none', () => {
  expect(onTerminal('sextet -dq in', 'cABhAHMAcwA=').screen).toBe('pass\n');
});

test('UTF-16 is followed past its first MiB, and refused where it stops being text', () => {
  const text = 'a🙂 b\n'.repeat(100_000);
  const encoded = (end) => Buffer.from(text + end, 'utf16le').toString('base64');
  expect(onTerminal('sextet -dq in', encoded('')).screen === text).toBe(true);
  expect(onTerminal('sextet -dq in', encoded('\ud800a')).status).toBe(1);
});

test("on Windows, a console is written to through Node's stream, and the prompt names Ctrl-Z", () => {
  const preload = `Object.defineProperty(process, "platform", { value: "win32" });
    for (const stream of [process.stdout, process.stderr]) stream.write = (bytes) => require("fs").writeSync(stream.fd, "<" + bytes + ">");`;
  const windows = `echo '${preload}' > windows.cjs; export NODE_OPTIONS='-r ./windows.cjs'`;
  expect(onTerminal(`${windows}; sextet -d in`, 'w6kK').screen).toBe('<é\n>');
  expect(onTerminal(`${windows}; sextet -d in | cat`, 'w6kK').screen).toBe('é\n');
  expect(onTerminal(`${windows}; sextet`).screen).toMatch(/^<Usage: .*><sextet: note: .* Ctrl-Z and Enter/s);
});

test.each([
  ['decoded text', 'sextet -d in', btoa('a\x1b[2Jb\rc\x07')],
  ['an excerpt', 'sextet -d in', 'QUJD\x1b[2J\u009b'],
  ['a list of items', 'sextet -d in', '{"\\u001b[2J\u009b":"aGk=","b":"aGk="}'],
  ['a preview', 'sextet inspect in', btoa('a\x1b[2Jb')],
  ['a file name', "sextet $'\\e[2J'", ''],
])('control characters in %s are escaped', (_, line, input) => {
  const { screen } = onTerminal(line, input);
  expect(screen).toMatch(/\\(x1b|u001b)\[2J/);
  expect(screen).not.toMatch(/[^\P{Cc}\n]/u);
});

test.each([
  ['a note', 'sextet -d in -o out', 'aGk=aGl='],
  ['an error and its hint', `sextet ${'long/'.repeat(8)}name`, ''],
  ['a hint', 'sextet -d in', '{"a":"aGk=","b":"aGk="}'],
])('%s is broken between words, and only at a terminal', (_, line, input) => {
  const shown = (rest) => onTerminal(`stty cols 30; ${line} ${rest}`, input).screen;
  const [narrow, piped] = [shown(''), shown('2>&1 | cat')];
  const overlong = (screen) => screen.split('\n').filter((row) => row.length > 30 && row.includes(' '));
  expect([overlong(narrow), overlong(piped).length > 0]).toEqual([[], true]);
  expect(narrow.split(/\s+/)).toEqual(piped.split(/\s+/));
});

test('long work shows progress, and clears it', () => {
  const slowly =
    'for i in 1 2 3; do until ls .sextet-* >/dev/null 2>&1; do sleep 0.1; done; sleep 0.3; echo hello; done';
  const { screen } = onTerminal(`${slowly} | sextet -o out`);
  expect(screen).toMatch(/\d+ bytes {2}\d+ bytes?\/s/);
  expect(screen.endsWith('\r\x1b[K')).toBe(true);
  expect(onTerminal(`${slowly} | sextet -q -o out`).screen).toBe('');
});

test('the name alone shows how to use it before it waits, and only at a terminal', () => {
  expect(onTerminal('sextet').screen).toMatch(/^Usage: sextet encode.*--help.*reading what you type/s);
  expect(onTerminal('sextet < in', 'hi').screen).toBe('aGk=\n');
});
