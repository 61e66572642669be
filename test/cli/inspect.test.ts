import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inspect } from '../../src/envelope.js';
import { seededBytes } from '../support/coders.js';
import { sextet } from '../support/command.js';
import { png } from '../support/sample-files.js';

const tokenWith = (claims) =>
  ['{"alg":"HS256"}', claims, 's'.repeat(32)]
    .map((part) => Buffer.from(part).toString('base64url'))
    .join('.');

test('tells a person what it is, layer by layer', () => {
  const input = `"${gzipSync('{"n":1.10}\n').toString('base64').replace(/.{20}/g, '$&\r\n')}"`;
  expect(sextet(['inspect'], input).stdout).toMatch(
    /^JSON, 11 bytes, in gzip\nRepair +removed the surrounding quotes.*"n": 1\.10.*UTF-8, ends in a newline.*gzip, holding 11 bytes\nBase64 +either alphabet, padded, 20 columns, CRLF\nInput +Plain Base64/s,
  );
});

test.each([
  ['cABhAHMAcwB3AG8AcgBkAA==', /UTF-16LE.*password/s],
  ['77u/Pz8_Pg'.replace('/', '_'), /with a BOM.*URL-safe.*left out/s],
  [Buffer.from(png()).toString('base64'), /^PNG image, 16 × 16\n/],
  ['APz9/g==', /00 fc fd fe/],
  [
    tokenWith('{"iat":1000000000,"exp":1000003600}'),
    /HS256.*Issued +2001-09-09T01:46:40Z.*Expires +2001-09-09T02:46:40Z \(expired\)/s,
  ],
  [tokenWith('{"exp":99999999999}'), /not expired/],
])('describes %s', (input, pattern) => expect(sextet(['inspect'], input).stdout).toMatch(pattern));

test("--json is the library's answer", async () => {
  const input = 'data:text/plain;base64,aGkK';
  const expected = {
    envelope: 'data-uri',
    input: { size: 27, charset: 'utf-8', hasBom: false },
    items: [
      {
        key: '1',
        declaredType: 'text/plain',
        base64: { padding: 0, lacksPadding: false, wrap: 0 },
        size: 3,
        layers: [],
        content: {
          size: 3,
          mediaType: 'text/plain',
          description: 'plain text',
          charset: 'utf-8',
          hasBom: false,
          endsInNewline: true,
          preview: { kind: 'text', content: expect.stringMatching(/^hi/), isCut: false },
        },
      },
    ],
    notes: [],
  };
  expect(JSON.parse(sextet(['inspect', '--json'], input).stdout)).toEqual(expected);
  expect(await inspect(input)).toEqual(expected);
});

test('a layer that cannot be peeled is a note, not a failure', async () => {
  const { items, notes } = await inspect(gzipSync(Buffer.alloc(5000)).toString('base64'), { maxSize: 1000 });
  expect([items[0].content.mediaType, notes[0].message]).toEqual([
    'application/gzip',
    expect.stringContaining('limit of 1000 bytes'),
  ]);
});

test('decode prints a JWT with its numbers as they were, and lists several items', () => {
  expect(sextet(['decode'], tokenWith('{ "id": 9007199254740995 }'))).toMatchObject({
    stdout: '{"header":{"alg":"HS256"},"payload":{"id":9007199254740995}}\n',
    stderr: expect.stringContaining('not verified'),
  });
  expect(sextet(['decode'], 'A=aGk=\nB=b2s=')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/2 items.*--pick.*--out-dir:\n {2}A\n {2}B\n$/s),
  });
});

test('--json escapes the controls that JSON allows raw', () => {
  const { stdout } = sextet(['inspect', '--json'], Buffer.from('\u009bhello \u202ethere').toString('base64'));
  expect(stdout).toContain('"\\u009bhello \\u202ethere"');
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
});

test('in a long list, text is cut after a word', () => {
  const { stdout } = sextet(['inspect'], JSON.stringify(Array(51).fill(btoa('some words '.repeat(30)))));
  expect(stdout).toContain(`\n/0: plain text, 330 bytes: ${'some words '.repeat(4)}some…\n`);
});

test('among several items, an expired token is warned of first', () => {
  const tokens = { a: tokenWith('{}'), b: tokenWith('{"exp":1000000000}') };
  expect(sextet(['inspect'], JSON.stringify(tokens)).stdout).toMatch(
    /^JSON payload with 2 items\nWarning +\/b: JWT signed with HS256, expired \d+ years ago, not verified\nNote/,
  );
});

test('a layer that is over the limit is left on, with a note', () => {
  const input = gzipSync(seededBytes(3_000_000, 1)).toString('base64');
  const { status, stdout } = sextet(['inspect', '--max-size', '2M'], input);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^gzip data, .*\nNote +a layer was left on: .*limit of 2 MiB/),
  ]);
});

test('a long list says of each value what it would say of it alone', () => {
  const values = [
    gzipSync('packed'),
    png(4),
    Buffer.from(btoa('under two layers')),
    Buffer.from('plain words'),
  ];
  const itemsOf = (list) =>
    JSON.parse(
      sextet(
        ['inspect', '--json'],
        JSON.stringify(list.map((bytes) => ({ b64: Buffer.from(bytes).toString('base64') }))),
      ).stdout,
    ).items;
  const alone = itemsOf(values);
  expect(alone.map(({ layers }) => layers.length)).toEqual([1, 0, 1, 0]);
  expect(itemsOf(Array(5).fill(values).flat()).slice(0, 4)).toEqual(alone);
});
