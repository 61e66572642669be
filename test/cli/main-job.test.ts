import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededBytes } from '../support/coders.js';
import { scratchFolder, sextet, shell, start } from '../support/command.js';
import { docx, ipynb, png } from '../support/sample-files.js';

const hex = (digits) => Buffer.from(digits, 'hex');

test.each([
  ['encode', '', ''],
  ['encode', '\ufeffé\r\n', '77u/w6kNCg=='],
  ['encode', hex('ff0080'), '/wCA'],
  ['encode', '{"a":', 'eyJhIjo='],
  ['encode --url', '???>', 'Pz8_Pg'],
  ['encode --url --pad', '???>', 'Pz8_Pg=='],
  ['encode --no-pad', '???>', 'Pz8/Pg'],
  ['encode -w 4 --crlf', 'hello', 'aGVs\r\nbG8=\r\n'],
  ['encode --text hi', 'unread', 'aGk='],
  ['encode --text=-x', '', 'LXg='],
  ['-w0 -', 'hi', 'aGk='],
  ['--wrap=8', 'hello world', 'aGVsbG8g\nd29ybGQ=\n'],
  ['encode --json', '[9007199254740995, 2.50, 1e400, -0]', btoa('[9007199254740995,2.50,1e400,-0]')],
  ['encode --json --charset windows-1252', hex('2280e922'), 'IuKCrMOpIg=='],
  ['encode --relaxed', "{a: 'b',}", btoa('{"a":"b"}')],
  ['encode --lines', 'a\r\n\nb\rc', 'YQ==\n\nYg1j\n'],
  ['encode --json --lines', '{"a": 1}\r\n \n[ 2 ]', 'eyJhIjoxfQ==\nWzJd\n'],
  ['encode --relaxed --lines', '{a: 1}\n[2,]\n', 'eyJhIjoxfQ==\nWzJd\n'],
  ['decode', '', ''],
  ['decode', '\n', ''],
  ['-d', 'aGk', 'hi'],
  ['-D', '  aGVs\r\n  bG8=\r\n', 'hello'],
  ['--decode -w0', 'Pz8_', '???'],
  ['decode --strict', 'aGVs\r\nbG8=\r\n', 'hello'],
  ['decode --strict --url', 'aGk', 'hi'],
  ['decode --pretty', btoa('{"n":1.10,"e":[]}'), '{\n  "n": 1.10,\n  "e": []\n}\n'],
  ['decode --charset windows-1252', 'gOk=', '€é'],
  ['decode --charset utf-16le', 'aABpAA==', 'hi'],
  ['decode --lines', 'aGk=\r\n\nb2s\ndata:,yes', 'hi\n\nok\nyes\n'],
  ['decode --lines --pretty', 'WzFd\nMg==\n', '[\n  1\n]\n2\n'],
  ['obfuscate', '{ a: "é" }', 'eyJhIjoiw6kifQ=='],
  ['deobfuscate', 'eyJhIjoiw6kifQ==\n', '{"a":"é"}'],
])('sextet %s on %j', (line, input, stdout) => {
  expect(sextet(line.split(' '), input)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  ['decode', 'aGVsb', /^sextet: <stdin>:1:5: one character is left over/],
  ['decode', 'aGVs\nbG*8\n', /:2:3: "\*" is not Base64/],
  ['decode --strict', 'aGl=', /:1:3: .*stray bits/],
  ['decode --strict', 'aGk%3D', /:1:4: .*without --strict/s],
  ['decode --strict', 'data:;base64,aGk=', /:1:5: /],
  ['decode --pretty', btoa('{"a" 1}'), /decoded text at 1:6.*without --pretty/s],
  ['decode --charset utf-8', '/wCA', /not UTF-8/],
  ['encode --json', '', /empty/],
  ['encode --json', hex('7b2261223a202280227d'), /:1:8: .*--charset/s],
  ['encode --json', '{}\n{}\n', /:2:1: .*--lines/s],
  ['encode --relaxed --max-size 4', '[1,2]', /limit of 4 bytes.*--max-size/s],
  ['encode missing.txt', '', /^sextet: cannot read missing.txt: no such file or directory\n$/],
  ['encode src', '', /cannot read src: it is a directory.*--out-dir.*tar/s],
  ['encode -o no/such/folder', '', /cannot write no\/such\/folder: no such file/],
  ['decdoe', '', /did you mean the command decode/],
])('sextet %s fails on %j', (line, input, stderr) => {
  expect(sextet(line.split(' '), input)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(stderr),
  });
});

test.each([
  ['encode --wrpa 3', /unknown flag --wrpa\nhint: did you mean --wrap\?/],
  ['encode --pretty', /flag of decode/],
  ['encode -w', /-w needs a value/],
  ['encode -w x', /whole number/],
  ['encode -o --json', /-o needs a value/],
  ['encode --json=yes', /takes no value/],
  ['encode --pad --no-pad', /cannot go together/],
  ['encode --charset latin1', /add --json/],
  ['encode --json --charset klingon', /unknown charset/],
  ['encode --max-size lots', /512M/],
  ['encode --text a b', /not both/],
  ['encode README.md LICENSE', /--out-dir/],
  ['encode --as zip', /choose from raw, data-uri/],
  ['decode --from zip', /choose from .*jwt/],
  ['obfuscate --steps rot13', /minify/],
  ['encode -i file', /without -i/],
  ['find -i word', /ignore case/],
  ['-v', /did you mean --version/],
  ['encode --urlsafe', /did you mean --url\?/],
  ['completions csh', /bash, zsh, fish/],
])('sextet %s is wrong usage', (line, stderr) => {
  expect(sextet(line.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(stderr),
  });
});

test('an error has its place, an excerpt with a caret and a hint', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'config.json'), '{\n  "db": {\n    "日本": 5432 "ssl": true\n');
  expect(sextet(['encode', '--json', 'config.json'], '', { cwd }).stderr).toBe(
    [
      'sextet: config.json:3:16: expected "," or "}" after this value',
      '    "日本": 5432 "ssl": true',
      '                 ^',
      'hint: a comma is probably missing\n',
    ].join('\n'),
  );
});

test('a fault in the last byte of a long stream is placed', () => {
  const text = `${`${'QUJD'.repeat(19)}\r\n`.repeat(50_000)}QUJ*`;
  expect(sextet(['decode'], text).stderr).toMatch(/^sextet: <stdin>:50001:4: .*\nQUJ\*\n {3}\^\n/);
});

test('notes go to standard error, and --quiet drops them', () => {
  expect(sextet(['decode'], 'aGl=')).toMatchObject({
    stdout: 'hi',
    stderr: expect.stringMatching(/^sextet: note: .*cut short\n$/),
  });
  expect(sextet(['decode', '-q'], 'aGl=')).toMatchObject({ stdout: 'hi', stderr: '' });
});

test('--stats gives the sizes, and shows that the kernel is at work', () => {
  expect(sextet(['encode', '--json', '--stats'], '[ 1, 2 ]').stderr).toBe(
    'sextet: 8 bytes in (5 bytes after minifying), 8 characters out, ratio 1.000, padding 1; WebAssembly SIMD\n',
  );
  expect(sextet(['decode', '--stats'], 'aGk=').stderr).toBe(
    'sextet: 4 bytes in, 2 bytes out, ratio 0.500, padding 1; WebAssembly SIMD\n',
  );
});

test('without WebAssembly the results are the same', () => {
  const bytes = seededBytes(300_000);
  const env = { ...process.env, NODE_OPTIONS: '--jitless' };
  const encoded = sextet(['-w76', '--stats'], bytes, { env });
  expect(encoded.stderr).toContain('without SIMD');
  expect(encoded.stdout).toBe(sextet(['-w76'], bytes).stdout);
  expect(sextet(['-d'], encoded.bytes, { env }).bytes.equals(bytes)).toBe(true);
});

test('--version and --help', () => {
  expect(sextet(['--version']).stdout).toBe(
    `sextet ${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
  );
  expect(sextet(['--help']).stdout).toMatch(/not encryption.*Commands:.*Examples:/s);
  expect(sextet(['help', 'encode']).stdout).toMatch(/-w, --wrap N.*Envelopes:.*k8s-secret.*Examples:/s);
  expect(sextet(['obfuscate', '-h']).stdout).toMatch(/Steps:.*gzip/s);
});

test.each([
  ['decode --lines', 'aGk=\nb2s=\n  a*\naGk=\n', 'hi\nok\n', /:3:4: /],
  ['encode --json --lines', '[1]\n[2, 3, 4\n[3]', 'WzFd\n', /:2:9: .*cut short/],
  ['encode --relaxed --lines', '[1,]\n{a: b}', 'WzFd\n', /:2:5: /],
])('sextet %s answers the lines before a fault', (line, input, stdout, stderr) => {
  expect(sextet(line.split(' '), input)).toMatchObject({
    status: 1,
    stdout,
    stderr: expect.stringMatching(stderr),
  });
});

test('--lines answers each line as it comes', async () => {
  const { child } = start(['decode', '--lines']);
  child.stdin.write('aGk=\n');
  expect(String(await new Promise((done) => child.stdout.once('data', done)))).toBe('hi\n');
});

describe("files round-trip and equal GNU's output", () => {
  test.each([
    ['a.docx', docx],
    ['a.ipynb', ipynb],
    ['a.png', png],
  ])('%s', (name, make) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, name), make());
    const script = `for w in 0 76; do cmp <(sextet -w $w ${name}) <(base64 -w $w ${name}); base64 -w $w ${name} | sextet -d | cmp - ${name}; done`;
    expect(shell(script, cwd)).toMatchObject({ status: 0, stderr: '' });
  });

  test('a file past 2 GiB, in a heap of 32 MB', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'edge'), seededBytes(3_000_001));
    // Sparse, so that it costs no disk; the data at its end lies past every 31-bit offset.
    const script = `cp edge big; truncate -s 2G big; cat edge >> big; export NODE_OPTIONS=--max-old-space-size=32
      cmp <(sextet -w 76 big) <(base64 big); sextet big | sextet -d | cmp - big`;
    expect(shell(script, cwd)).toMatchObject({ status: 0, stderr: '' });
  }, 600_000);
});

test('--lines refuses to cut UTF-16 as bytes', () => {
  expect(sextet(['encode', '--lines'], Buffer.from('\ufeffa\nb\n', 'utf16le'))).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/UTF-16.*UTF-8/s),
  });
});

test('--lines leaves out a known prefix, with a note for each kind', () => {
  const { stdout, stderr } = sextet(
    ['decode', '--lines'],
    `aGk=\nsha256-${btoa('hello world again!')}\nwhsec_${btoa('and a secret too!!')}\n`,
  );
  expect(stdout).toBe('hi\nhello world again!\nand a secret too!!\n');
  expect(stderr).toMatch(/line 2: left out the prefix "sha256-"\n.*line 3: left out the prefix "whsec_"/);
});

test('a Secret is shown with the other documents of its file', () => {
  const other = 'kind: ConfigMap\ndata:\n  a: b\n---\n';
  expect(sextet(['decode'], `${other}kind: Secret\ndata:\n  k: aGk=\n`).stdout).toBe(
    `${other}kind: Secret\nstringData:\n  k: hi\n`,
  );
});
