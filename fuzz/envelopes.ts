import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { ByteCollector } from '../src/core/bytes.js';
import { HEAD_SIZE } from '../src/core/limits.js';
import { inspect, type PackOptions, pack, unpack } from '../src/envelope.js';
import { FORMATS } from '../src/formats/list.js';
import { openInput } from '../src/jobs/decode/decode-job.js';
import type { ItemSettings, OpenSettings } from '../src/jobs/decode/types.js';
import { checkPlace, type Outcome, refusalOf } from './outcome.js';
import type { Random } from './random.js';

const TOKENS = [
  ...'"\'`=&#%;:,.?<>(){}[]|*!-\\ \t\n\r\u200b\u00a0é',
  ...[
    '%3D',
    '%2B',
    '%20',
    '\\n',
    '\\/',
    '\\u002B',
    '&#13;',
    '&amp;',
    '```',
    "b'",
    'data:',
    ';base64,',
    'url(',
    '\r\n\r\n',
    '\r\n--b\r\n',
  ],
  ...[
    '-----BEGIN A-----',
    '-----END A-----',
    '=?utf-8?B?',
    '?=',
    'export ',
    'KEY=',
    'Bearer ',
    'Basic ',
    'aGk=',
  ],
  ...[
    '\n---\n',
    'kind: Secret\n',
    '\ndata:\n  ',
    '\nstringData:\n  ',
    '&a ',
    '*a',
    '<<: ',
    '!!binary ',
    '? ',
    '"kind":"Secret",',
    '"items":[',
  ],
];

const WRITTEN: readonly PackOptions[] = [
  ...(['raw', 'data-uri', 'html', 'css', 'mime', 'json', 'query'] as const).map((as) => ({
    as,
    name: 'é "a".bin',
  })),
  { as: 'raw', wrap: 76 },
  { as: 'pem', name: 'A' },
  { as: 'env', name: 'KEY' },
  { as: 'k8s-secret', name: 'db', field: 'key' },
];

/** Shapes that are only read, each around one value. */
const READ_ONLY: readonly ((base64: string) => string)[] = [
  (base64) =>
    `MIME-Version: 1.0\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\na=\r\n=C3=A9\r\n--b\r\nContent-Type: image/png; name="=?utf-8?Q?a?="\r\nContent-Transfer-Encoding: base64\r\n\r\n${base64}\r\n--b--`,
  (base64) =>
    `apiVersion: v1\nkind: List\nitems:\n- kind: Secret\n  metadata: &a {name: a}\n  data:\n    k: |\n      ${base64}\n`,
  (base64) => `{"kind":"SecretList","items":[{"metadata":{"name":"a"},"data":{"k":"${base64}"}}]}`,
  (base64) => `# a\nA=1\nexport B_BASE64="data:;base64,${base64}" # b\n`,
  (base64) => `https://a.example/?b=1&b64=data%3A%3Bbase64%2C${encodeURIComponent(base64)}`,
  (base64) => `Authorization: Basic ${base64}`,
  (base64) => `ENV KEY="-----BEGIN A-----\\n${base64}\\n-----END A-----\\n"`,
  (base64) => `A=1\nKEY=base64:${base64}\nB=`,
  (base64) => `<img srcset="a.png 1x, data:a/b&#43;c;base64,${base64.replaceAll('+', '&#x2B;')}&#10; 2x">`,
  (base64) => encodeURIComponent(`data:;base64,${base64}`),
  (base64) =>
    `From a@b Mon Jan 1\nContent-Transfer-Encoding: base64\n\n${base64}\n\n-- \nlist\n\nFrom a@b Tue Jan 2\nTo: c\n\nhi`,
];

/** What transport does to Base64, each of which must be undone exactly. */
const DAMAGE: readonly ((base64: string) => string)[] = [
  (base64) => `b'${base64}'`,
  (base64) => `\`\`\`\n${base64}\n\`\`\``,
  (base64) => `${encodeURIComponent(base64)}%`,
  (base64) =>
    JSON.stringify(base64.replace(/.{60}/g, '$&\n')).replaceAll('/', '\\/').replaceAll('+', '\\u002B'),
  (base64) => base64.replace(/.{64}/g, '$&&#13;\n'),
  (base64) => base64.replace(/.{7}/g, '$&\u200b'),
];

const OTHERS = [
  'eyJhbGciOiJIUzI1NiJ9.eyJleHAiOjF9.c2ln',
  'Subject: =?utf-8?B?ww==?=\r\n =?utf-8?Q?=A9?=',
  'data:text/plain,a%20b',
  'Pj4 b2s= aGk=',
  '[{"key":"eyJhbGciOiJIUzI1NiJ9.eyJleHAiOjF9.c2ln"},{"key":"b2sh"}]',
  'key=eyJhbGciOiJIUzI1NiJ9.eyJleHAiOjF9.c2ln',
  'KEY=aGVsbG8g\nd29ybGQ=\n',
  'eyJhIjoxfQ\neyJiIjoyfQ ',
];

/** Every item and the document, one after another. */
async function readAll(
  chunks: readonly Uint8Array[],
  settings: OpenSettings,
  itemSettings: ItemSettings,
): Promise<Outcome> {
  const bytes = new ByteCollector();
  const output = { write: bytes.add, note() {} };
  try {
    const { items, document } = await openInput({ chunks }, settings, output.note);
    for (const item of document ? [...items, document] : items) await item.write(output, itemSettings);
    return { bytes: Buffer.from(bytes.view()) };
  } catch (error) {
    return refusalOf(error);
  }
}

function payloadOf(random: Random): Buffer {
  if (random.oneIn(1000))
    return Buffer.alloc(HEAD_SIZE * 0.75 + random.below(2000) - 1000, random.bytes(1001));
  return random.pick([
    () => random.bytes(random.length()),
    () => Buffer.from('{"a": "é"}\n'),
    () => gzipSync('[1]'),
  ])();
}

export async function fuzzEnvelopes(random: Random): Promise<void> {
  const payload = payloadOf(random);
  const text = random.oneIn(2)
    ? await pack(payload, random.pick(WRITTEN))
    : random.pick([...READ_ONLY, ...DAMAGE])(payload.toString('base64'));
  assert.deepEqual(
    (await unpack(text)).items.map(({ bytes }) => Buffer.from(bytes)),
    [payload],
    text.slice(0, 200),
  );

  const input = random.mutate(Buffer.from(random.oneIn(8) ? random.pick(OTHERS) : text), TOKENS);
  const settings = random.pick<OpenSettings>([
    {},
    {},
    {},
    { from: random.pick(FORMATS).name, strict: random.oneIn(3) },
    { pick: random.pick(['1', 'key']) },
    { lines: true },
  ]);
  const itemSettings = random.pick<ItemSettings>([{}, {}, { peel: Infinity }, { pretty: true }]);
  const expected = await readAll([input], settings, itemSettings);
  if (!settings.lines) checkPlace(expected, input);
  const chunked = await readAll(random.chunks(input), settings, itemSettings);
  // With faults both in the Base64 and in what it holds, which is met first depends on the chunks.
  if (itemSettings.pretty) assert.deepEqual(chunked.bytes, expected.bytes);
  else assert.deepEqual(chunked, expected);
  if (random.oneIn(10)) await inspect(input).catch(refusalOf);
}
