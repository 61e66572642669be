import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchFolder, sextet } from '../support/command.js';

const MIB = 2 ** 20;

/** Runs under a cap on the heap, and on time: a guard against work that grows without bound, not a measure of speed. */
function run(line, content, heapMegabytes = 600) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in'), content);
  const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=${heapMegabytes}` };
  return sextet([...line.split(' '), 'in', '--stats', '-o', '/dev/null'], '', { cwd, env, timeout: 100_000 });
}

/** `filler` repeated between the two ends, to exactly `size` bytes. */
function padded(before, filler, after, size) {
  const content = Buffer.alloc(size, filler);
  content.write(before);
  content.write(after, size - after.length);
  return content;
}

const refused = (pattern) => ({ status: 1, stderr: expect.stringMatching(pattern) });
const SECRET = 'kind: Secret\ndata:\n';

describe('just under and just over', () => {
  test.each([
    [
      'a Secret in JSON, which is read whole',
      'decode',
      (size) => padded('{"kind":"Secret","data":{"a":"aGk="}', ' ', '}', size),
      256 * MIB,
      /limit of 256 MiB.*--max-size/s,
    ],
    [
      'relaxed JSON',
      'encode --relaxed',
      (size) => padded('[1,/*', '.', '*/]', size),
      256 * MIB,
      /limit of 256 MiB.*--max-size/s,
    ],
    [
      'decompression',
      'decode --deep',
      (size) => gzipSync(Buffer.alloc(size), { strategy: constants.Z_RLE }).toString('base64'),
      256 * MIB,
      /limit of 256 MiB.*--max-size/s,
    ],
    [
      'YAML',
      'decode',
      (size) => padded(`${SECRET}  a: aGk=\n#`, '.', '\n', size),
      16 * MIB,
      /limit of 16 MiB/,
    ],
    ["a Secret's data", 'encode --as k8s-secret --name a', (size) => Buffer.alloc(size), MIB, /1 MiB/],
    [
      'items',
      'decode --pick 1',
      (count) =>
        `Content-Type: multipart/mixed; boundary=b\n\n${'--b\nContent-Transfer-Encoding: base64\n\naGk=\n'.repeat(count)}--b--`,
      100_000,
      /limit of 100,000 items/,
    ],
    ['JSON nesting', 'encode --json', (depth) => '['.repeat(depth) + ']'.repeat(depth), 1024, /1,024/],
    [
      'nested layers',
      'decode --deep',
      (count) =>
        Array(count)
          .fill(0)
          .reduce((inner) => gzipSync(inner), Buffer.from('a'))
          .toString('base64'),
      16,
      /16/,
    ],
  ])('%s', (_, line, make, limit, message) => {
    expect(run(line, make(limit)).status).toBe(0);
    const over = make(limit + 1);
    expect(run(line, over)).toMatchObject(refused(message));
    if (limit === 256 * MIB) expect(run(`${line} --max-size 257M`, over).status).toBe(0);
  });

  test.each([
    ['encode --as data-uri', '', 'a', ''],
    ['encode --as mime', '', 'a', ''],
    ['encode --as json --json', '"', 'a', '"'],
    ['decode', '', 'A', ''],
    ['decode', 'data:;base64,   ', 'A', ''],
  ])('%s streams past 256 MiB in a heap of 32 MB (%#)', (line, before, filler, after) => {
    expect(run(line, padded(before, filler, after, 260 * MIB), 32).status).toBe(0);
  });
});

test.each([
  ['YAML', `${SECRET}  a: aGk=\nb: [${'1,'.repeat(8_000_000)}]`, /3,000,000 tokens/],
  [
    'YAML that is all brackets',
    `${SECRET}  a: aGk=\nb: ${'['.repeat(20_000)}${']'.repeat(20_000)}`,
    // The mapping is the first level, so the 128th bracket opens the 129th.
    /:4:131: .*128 levels/,
  ],
  ['JSON', `[${'"aGk=",'.repeat(5_000_000)}""]`, /100,000 items/],
  ['variables', 'A=aGk=\n'.repeat(5_000_000), /100,000 items/],
])('millions of tiny values in %s are refused before they fill the memory', (_, content, message) => {
  expect(run('decode', content)).toMatchObject(refused(message));
});

describe('YAML aliases that expand', () => {
  test('are not followed outside the data', () => {
    const levels = Array.from(
      { length: 30 },
      (_, level) => `a${level + 1}: &a${level + 1} {items: [${Array(9).fill(`*a${level}`)}]}\n`,
    );
    expect(
      run(
        'decode',
        `kind: List\na0: &a0 {kind: Secret, data: {k: aGk=}}\n${levels.join('')}items: [*a30]\n`,
        64,
      ).status,
    ).toBe(0);
  });

  test('stop at the limit inside it', () => {
    const keys = Array.from({ length: 5000 }, (_, index) => `  k${index}: *a\n`);
    expect(run('decode', `${SECRET}  a: &a ${'A'.repeat(MIB)}\n${keys.join('')}`, 128)).toMatchObject(
      refused(/limit of 256 MiB/),
    );
  });

  test('cannot multiply the keys', () => {
    const data = Array.from({ length: 5000 }, (_, index) => `k${index}: ""`);
    expect(
      run('decode', `kind: List\nd: &d {${data}}\nitems:\n${'- {kind: Secret, data: *d}\n'.repeat(5000)}`),
    ).toMatchObject(refused(/100,000 items/));
  });
});

describe('40 MB that a regular expression must cross', () => {
  // V8's stack for backtracking overflows after 11 million repeats of one character, or 4 million of a longer piece.
  const SIZE = 40_000_000;

  test.each([
    ['a JSON payload', '{"encoding":"base64","content":"', '"}'],
    [
      'a mail',
      'Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\nContent-Transfer-Encoding: base64\r\n\r\n',
      '\r\n--b--',
    ],
    ['HTML', '<img src="data:;base64,', '">'],
    ['CSS', 'a { b: url(data:;base64,', ') }'],
    ['PEM', '-----BEGIN A-----\n', '\n-----END A-----'],
    ['a variable', 'KEY=', '\n'],
    ['a URL', 'https://a.example/?a=', '&b=1'],
    ['Basic credentials', 'Basic ', ''],
  ])('a document in %s', (_, before, after) => {
    expect(run('decode', padded(before, 'A', after, SIZE + before.length + after.length)).stderr).toContain(
      '30,000,000 bytes out',
    );
  });

  test.each([
    ['<', '"data:'],
    ['<', ' '],
    ['KEY=a', ' '],
    ['KEY="', '\\"'],
    ['?a=*', '&'],
    ['-----BEGIN A-----\n', '-'],
    ['-----BEGIN A-----\n', 'A: b\n'],
    ['Content-Type: a/b\n', ' '],
    ['Content-Transfer-Encoding: base64\n\n', '\n--'],
    ['=?a?B?aGk=?=', '=?a?B?'],
    ['Bearer ', '.'],
    ['data:', ';a='],
  ])('%j and then only %j is a clear error', (before, filler) => {
    expect(run('decode', padded(before, filler, '*', SIZE))).toMatchObject(refused(/^sextet: in:\d+:\d+: /m));
  });
});
