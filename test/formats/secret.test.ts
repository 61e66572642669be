import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { ByteCollector } from '../../src/core/bytes.js';
import { unpack } from '../../src/envelope.js';
import { openInput, soleItem } from '../../src/jobs/decode/decode-job.js';
import { sourceOf } from '../../src/jobs/feed.js';
import { textOf } from '../support/coders.js';
import { found, refusal } from '../support/unpacking.js';

const secret = (name, body) => `apiVersion: v1\nkind: Secret\nmetadata:\n  name: ${name}\n${body}`;
const indented = (text) => `- ${text.trimEnd().replaceAll('\n', '\n  ')}\n`;

/** What the command prints. */
async function printed(input, settings) {
  const output = new ByteCollector();
  const note = () => {};
  await soleItem(await openInput(sourceOf(input), {}, note), settings).write(
    { write: output.add, note },
    settings,
  );
  return textOf(output.view());
}

test.each([
  [
    'quoted and folded values',
    secret('a', 'data:\n  a: "aGk="\n  b: >-\n    aGVs\n    bG8=\n  c:\n  d: null\n'),
    { a: 'hi', b: 'hello', c: '', d: '' },
  ],
  [
    'stringData over data',
    secret('a', 'data:\n  a: aGk=\n  b: aGk=\nstringData:\n  b: 0x10\n'),
    { a: 'hi', b: '0x10' },
  ],
  ['an alias', secret('a', 'data:\n  a: &x aGk=\n  b: *x\n'), { a: 'hi', b: 'hi' }],
  ['flow style', '{kind: Secret, data: {a: aGk=}}', { a: 'hi' }],
  ['a Markdown fence', `\`\`\`yaml\n${secret('a', 'data:\n  a: aGk=\n')}\`\`\``, { a: 'hi' }],
  [
    'several documents',
    `${secret('a', 'data:\n  k: aGk=\n')}---\nkind: ConfigMap\ndata:\n  k: no\n---\n${secret('b', 'data:\n  k: b2s=\n')}`,
    { 'a/k': 'hi', 'b/k': 'ok' },
  ],
  [
    'a List',
    `apiVersion: v1\nitems:\n${indented(secret('a', 'data:\n  k: aGk=\n'))}kind: List\n`,
    { k: 'hi' },
  ],
  [
    'JSON',
    '{"apiVersion":"v1","data":{"a":"Pz8\\/"},"kind":"Secret","stringData":{"b":"\\u00e9"}}',
    { a: '???', b: 'é' },
  ],
  [
    'a SecretList in JSON',
    '{"kind":"SecretList","items":[{"metadata":{"name":"a"},"data":{"k":"aGk="}},{"metadata":{"name":"b"},"data":{"k":"b2s="}}]}',
    { 'a/k': 'hi', 'b/k': 'ok' },
  ],
])('reads %s', async (_, input, values) => {
  const { envelope, items, texts } = await found(input);
  expect([envelope, Object.fromEntries(items.map(({ key }, index) => [key, texts[index]]))]).toEqual([
    'k8s-secret',
    values,
  ]);
});

test('finds a Secret whose kind comes after a MiB of data', async () => {
  const data = 'QUJD'.repeat(300_000);
  for (const input of [
    `apiVersion: v1\ndata:\n  k: ${data}\nkind: Secret\n`,
    `{"apiVersion":"v1","data":{"k":"${data}"},"kind":"Secret"}`,
  ]) {
    expect(await found(input)).toMatchObject({ envelope: 'k8s-secret', items: [{ key: 'k' }] });
  }
});

test.each([
  [secret('a', 'data:\n  # é\n  pw: aG*=\n'), /^invalid-character 7:9 in key "pw"/],
  [secret('a', 'data:\n  pw: |\n    QUJD\n    aG*=\n'), /^invalid-character 8:7 in key "pw"/],
  [secret('a', 'data:\n  pw: aGk=\n  pw: b2s=\n'), /^invalid-envelope 7:3 .*twice/],
  [secret('a', 'data:\n  pw:\n    a: b\n'), /^invalid-envelope 6:3 .*"pw" is not a string/],
  [secret('a', 'data:\n  pw: "aGk=\n'), /^invalid-envelope .*not valid YAML/],
  [secret('a', 'type: Opaque\n'), /^not-found .*no data/],
  ['apiVersion: v1\nkind: ConfigMap\n', /^not-found .*no field/],
  ['{"kind":"Secret","data":{"pw":"aG*="}}', /^invalid-character 1:34 in key "pw"/],
])('refuses %j', async (input, pattern) => expect(await refusal(input)).toMatch(pattern));

test('a bad value does not keep another from being picked', async () => {
  expect((await found(secret('a', 'data:\n  bad: "*"\n  good: aGk=\n'), { pick: 'good' })).texts).toEqual([
    'hi',
  ]);
});

test('prints the same manifest with stringData, and binary values under data', async () => {
  const rest =
    '  creationTimestamp: null\n  labels:\n  resourceVersion: "12"\n  generation: 9007199254740995 # big\n';
  expect(
    await printed(
      secret(
        'db',
        `${rest}data:\n  user: YXBw\n  port: NTQzMg==\n  blob: /wCA\n  cert: YQpiCg==\ntype: Opaque\n`,
      ),
    ),
  ).toBe(
    secret(
      'db',
      `${rest}data:\n  blob: /wCA\nstringData:\n  user: app\n  port: "5432"\n  cert: |\n    a\n    b\ntype: Opaque\n`,
    ),
  );
});

test('prints JSON as JSON, with its numbers as they were', async () => {
  expect(await printed('{"kind":"Secret","data":{"a":"aGk=","b":"/wCA"},"n":1.10}')).toBe(
    '{\n  "kind": "Secret",\n  "data": {\n    "b": "/wCA"\n  },\n  "stringData": {\n    "a": "hi"\n  },\n  "n": 1.10\n}\n',
  );
});

test('prints every document', async () => {
  const text = await printed(`${secret('a', 'data:\n  k: aGk=\n')}---\n${secret('b', 'data:\n  k: b2s=\n')}`);
  expect(parseAllDocuments(text).map((document) => document.toJS().stringData)).toEqual([
    { k: 'hi' },
    { k: 'ok' },
  ]);
});

test('any text survives being printed', async () => {
  const pieces = fc.constantFrom(
    'a',
    ' ',
    '\n',
    '\r',
    '\t',
    '#',
    ': ',
    '- ',
    '"',
    "'",
    '\\',
    'é',
    'no',
    '1',
    '---',
    '\u2028',
    '\u0085',
    '\ufeff',
    '\u00a0',
  );
  const property = fc.asyncProperty(fc.array(pieces), async (parts) => {
    const bytes = Buffer.from(parts.join(''));
    const { data, stringData } = parse(
      await printed(secret('a', `data:\n  k: "${bytes.toString('base64')}"\n`)),
      { version: '1.1' },
    );
    expect(stringData ? Buffer.from(stringData.k) : Buffer.from(data.k, 'base64')).toEqual(bytes);
  });
  await fc.assert(property, { seed: 1123, numRuns: 1000 });
});

test("peeling a Helm release's Secret gives the release", async () => {
  const release = btoa(gzipSync('{"name":"app"}').toString('base64'));
  expect(await printed(secret('a', `data:\n  release: ${release}\n`), { peel: Infinity })).toBe(
    '{"name":"app"}',
  );
});

test.each([
  ['a second data section', secret('a', 'data:\n  a: b2xk\n  b: b2xk\ndata:\n  a: aGk=\n'), /second/],
  ['the same in JSON', '{"kind":"Secret","data":{"a":"b2xk"},"data":{"a":"aGk="}}', /second/],
  ['!!binary in stringData', secret('a', 'stringData:\n  a: !!binary aGk=\n'), /^$/],
  ['!!binary in data', secret('a', `data:\n  a: !!binary ${btoa('aGk=')}\n`), /^$/],
])('reads %s as kubectl does', async (_, input, note) => {
  expect((await found(input)).texts).toEqual(['hi']);
  expect((await unpack(input)).notes.map(({ message }) => message).join()).toMatch(note);
});

test('escapes the characters that end a line for kubectl', async () => {
  const value = Buffer.from('a \u2028 b\u2029').toString('base64');
  expect(await printed(secret('a', `data:\n  k: ${value}\n`))).toContain('k: "a \\u2028 b\\u2029"');
});

test('keeps the comments', async () => {
  const body =
    '# the values\ndata:\n  # first\n  a: aGk= # mine\n  # second\n  b: /wCA # binary\ntype: Opaque # end\n';
  expect(await printed(`# top\n${secret('a', body)}`)).toBe(
    `# top\n${secret('a', '# the values\ndata:\n  # second\n  b: /wCA # binary\nstringData:\n  # first\n  a: hi # mine\ntype: Opaque # end\n')}`,
  );
});

test('the limit on decompression holds for all keys together', async () => {
  const value = gzipSync(Buffer.alloc(600_000, 'a')).toString('base64');
  const input = secret('a', `data:\n  a: ${value}\n  b: ${value}\n`);
  await expect(printed(input, { peel: Infinity, maxSize: 1_000_000 })).rejects.toMatchObject({
    code: 'too-large',
  });
});

test('a Secret beside another document is shown the same each time', async () => {
  const manifest = 'kind: ConfigMap\n---\nkind: Secret\ndata:\n  a: aGk=\n  b: AAEC/w==\n';
  const { document } = await openInput(sourceOf(manifest), {}, () => {});
  const shown = [];
  const output = { write: (chunk) => shown.push(String(Buffer.from(chunk))), note() {} };
  await document.write(output);
  await document.write(output);
  const expected = 'kind: ConfigMap\n---\nkind: Secret\ndata:\n  b: AAEC/w==\nstringData:\n  a: hi\n';
  expect(shown).toEqual([expected, expected]);
});
