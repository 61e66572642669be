import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { createJob as decodeJob } from '../../src/cli/commands/decode.js';
import { createJob as inspectJob } from '../../src/cli/commands/inspect.js';
import { commandHelp, generalHelp } from '../../src/cli/help.js';
import { COMMAND_NAMES, COMMANDS } from '../../src/cli/table.js';
import { wrapped } from '../../src/cli/wrapping.js';
import { inspect } from '../../src/envelope.js';
import { find } from '../../src/find.js';
import { sourceOf } from '../../src/jobs/feed.js';
import { png } from '../support/sample-files.js';
import { workshop } from './tools.js';

const { read, certify } = workshop();
const CERTIFICATE = certify('shop.test', 12, '-addext', 'subjectAltName=DNS:shop.test,DNS:www.shop.test');
certify('other', 1);

const base64 = (data) => Buffer.from(data).toString('base64');
const secret = (key) =>
  `kind: Secret\ndata:\n  tls.crt: ${base64(CERTIFICATE)}\n  tls.key: ${base64(read(key))}\n`;

/** A command's job, run in this process. */
async function outputOf(createJob, input, flags = {}) {
  const [chunks, notes] = [[], []];
  const note = ({ message }) => notes.push(message);
  const [result] = await createJob({ output: 'file', ...flags }).resultsOf([sourceOf(input)], false, note);
  await result({ write: (chunk) => chunks.push(Buffer.from(chunk)), note });
  return { text: String(Buffer.concat(chunks)), notes };
}
const report = async (input, flags) => (await outputOf(inspectJob, input, flags)).text;
const tooWide = (text) => text.split('\n').filter((line) => line.length > 80);

test('a TLS Secret: which names, until when, and whether the key belongs', async () => {
  const text = await report(secret('shop.test.key'));
  expect(text).toMatch(
    /^Kubernetes Secret with 2 items\nKey +the private key "tls.key" belongs to the certificate "tls.crt"\n/,
  );
  expect(text).toMatch(
    /tls.crt: certificate for shop.test, expires in 12 days.*Names +shop.test, www.shop.test.*chain of trust/s,
  );
  expect(tooWide(text)).toEqual([]);
  expect(await report(secret('other.key'))).toMatch(
    /^.*\nWarning +the private key "tls.key" does not belong/,
  );
  expect((await inspect(secret('other.key'))).keyMatches).toMatchObject([
    { key: 'tls.key', certificate: 'tls.crt', belongs: false },
  ]);
});

test('no form of a private key is previewed', async () => {
  const pem = String(read('other.key'));
  const jwk = createPrivateKey(pem).export({ format: 'jwk' });
  const spaced = Buffer.from(jwk.d, 'base64url')
    .toString('hex', 0, 4)
    .replace(/..(?!$)/g, '$& ');
  const inputs = [
    base64(JSON.stringify({ key: pem })),
    pem,
    base64(pem),
    JSON.stringify(jwk),
    base64(JSON.stringify(jwk)),
    base64(`key = "${pem}"`),
  ];
  for (const input of inputs)
    for (const flags of [{}, { json: true }]) {
      const text = await report(input, flags);
      expect(
        [jwk.d.slice(0, 8), spaced, pem.split('\n')[1].slice(0, 20)].filter((part) => text.includes(part)),
      ).toEqual([]);
    }
  expect(await report(JSON.stringify(jwk))).toMatch(/^EC P-256 private key\n/);
});

test("a token's verdict comes first, and its spelling once", async () => {
  const token = ['{"alg":"HS256"}', '{"exp":1000000000}', 's'.repeat(32)].map((part) =>
    Buffer.from(part).toString('base64url'),
  );
  const text = await report(token.join('.'));
  expect(text).toMatch(/^JWT signed with HS256, expired \d+ years ago, not verified\n/);
  expect(text.match(/alphabet/g)).toHaveLength(1);
  expect(text.split('\n').length).toBeLessThan(16);
});

test.each([
  [png(), /^this is not Base64: PNG image, 16 × 16/],
  [Buffer.concat([png(), Buffer.from('\0 aGVsbG8= \0')]), /PNG image/],
  [gzipSync('hello'), /gzip/],
  ['<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>', /SVG image, 8 × 8/],
])('another kind of file is named: %#', (input, message) =>
  expect(inspect(input)).rejects.toMatchObject({
    message: expect.stringMatching(message),
    hint: expect.stringContaining('encode'),
  }),
);

test('a stray byte in Base64 keeps its own error', () =>
  expect(inspect(Buffer.from('QUJDREVG\xffQUJDREVGQUJD', 'latin1'))).rejects.toMatchObject({ offset: 8 }));

test('each of many items is said to be what it is when picked alone', async () => {
  const random = new Random(4);
  const text = 'the quick brown fox';
  const values = [
    ...[
      text,
      `${text}?>>>`,
      `${text}\n`,
      '{ "a" : [1.10, "\\" "] }',
      '<a><b/></a>',
      base64(text),
      png(2),
      png().subarray(0, 99),
    ],
    ...[
      gzipSync(text),
      deflateRawSync(text),
      Buffer.from(`${text}\n`, 'utf16le'),
      Buffer.from('caf\xe9 au lait', 'latin1'),
    ],
    ...Array.from({ length: 40 }, () => random.bytes(16 + random.below(80))),
  ].flatMap((data) => [base64(data), Buffer.from(data).toString('base64url')]);
  const fields = [...values, 'dGhlIHF1aWNrIGJyb3duIGZveB=='].map((value, index) => [`k${index}`, value]);
  const input = JSON.stringify({ kind: 'Secret', data: Object.fromEntries(fields) });
  const { items, notes } = await inspect(input);
  const alone = await Promise.all(fields.map(([pick]) => inspect(input, { pick })));
  expect(items).toEqual(alone.map((one) => one.items[0]));
  expect(notes.map(({ code }) => code)).toEqual(expect.arrayContaining(['cut-short', 'trailing-bits']));
  expect(notes).toEqual(alone.flatMap((one) => one.notes));
  expect(await report(input, { json: true })).toBe(`${JSON.stringify(await inspect(input), null, 2)}\n`);
});

test('more than 50 items are listed, a line each', async () => {
  const log = (count) => `{"body":"${base64('{"greeting":"hello"}')}"}\n`.repeat(count);
  expect((await report(log(50))).match(/^Preview/gm)).toHaveLength(50);
  expect(
    (await report(log(51))).match(/^\/body#\d+: JSON, 20 bytes: \{"greeting":"hello"\}$/gm),
  ).toHaveLength(51);
});

test('--pretty and --view write the view, and damage is a note', async () => {
  const decode = (data, flags) => outputOf(decodeJob, base64(data), flags);
  expect((await decode(CERTIFICATE, { pretty: true })).text).toMatch(/^certificate for shop.test/);
  expect((await decode(CERTIFICATE, { view: 'der' })).text).toMatch(
    /2\.5\.4\.3 CN\n +UTF8String "shop.test"/,
  );
  expect((await decode(deflateRawSync('<a><b>text</b></a>'), { pretty: true, deep: true })).text).toBe(
    '<a>\n  <b>text</b>\n</a>\n',
  );
  expect((await decode(Buffer.from('<a>é</a>', 'latin1'), { pretty: true, charset: 'latin1' })).text).toBe(
    '<a>é</a>\n',
  );
  expect((await decode('{"kty":"oct","k":"aGk"}', { pretty: true })).text).toBe(
    '{\n  "kty": "oct",\n  "k": "aGk"\n}\n',
  );
  expect(await decode([0x82, 1], { view: 'cbor' })).toEqual({
    text: '[1\n',
    notes: [expect.stringContaining('at byte 2')],
  });
  expect(await report(base64([1]), { view: 'cbor' })).toMatch(/^read as cbor\nPreview +1\n/);
  await expect(decode('hello', { pretty: true })).rejects.toMatchObject({ code: 'invalid-json' });
  await expect(decode(Buffer.alloc(16 * 2 ** 20 + 1), { view: 'cbor' })).rejects.toMatchObject({
    code: 'too-large',
  });
  await expect(decode('hello', { view: 'yaml' })).rejects.toMatchObject({ exitCode: 2 });
});

test.each([
  ['zstd', '28b52ffd0458'],
  ['xz', 'fd377a585a00'],
  ['bzip2', '425a6839314159265359'],
  ['lz4', '04224d186440'],
])('--deep names the command that undoes %s', async (name, start) =>
  expect(
    (await outputOf(decodeJob, base64(Buffer.from(`${start}00ff`, 'hex')), { deep: true })).notes,
  ).toEqual([expect.stringContaining(`"${name} -d"`)]),
);

test('find --deep says once what it cannot undo', async () => {
  const value = base64(Buffer.from(`28b52ffd0458${'a7'.repeat(20)}`, 'hex'));
  const notes = [];
  for await (const _ of find(`A=${value}\nB=${value}\n`, {
    deep: true,
    onNote: (note) => notes.push(note.message),
  }));
  expect(notes).toEqual([expect.stringMatching(/^1:3: .*"zstd -d"/)]);
});

test("the manual's recipe picks the certificates with under 30 days left", async () => {
  const pattern = new RegExp(/grep -E '(.*)'/.exec(readFileSync('docs/contents.md', 'utf8'))[1]);
  const summaries = await Promise.all(
    [1, 12, 29, 30, 120, 3650].map(
      async (days) => (await inspect(certify('a', days))).items[0].details.summary,
    ),
  );
  expect(summaries.map((summary) => pattern.test(summary))).toEqual([true, true, true, false, false, false]);
});

test('help and previews fit 80 columns, and break no word', async () => {
  for (const help of [generalHelp(), ...COMMAND_NAMES.map(commandHelp)]) expect(tooWide(help)).toEqual([]);
  for (const name of COMMAND_NAMES)
    expect(generalHelp().replace(/\s+/g, ' ')).toContain(COMMANDS[name].summary);
  const text = await report(base64('extraordinary '.repeat(30)));
  expect(tooWide(text)).toEqual([]);
  expect(new Set(text.match(/\bex\S*|\S*ry\b/g))).toEqual(new Set(['extraordinary']));
  expect(wrapped('水水水 https://shop.test/basket', 20)).toEqual(['水水水', 'https://shop.test/', 'basket']);
});

test('--json writes all of a document or none of it', async () => {
  const values = Array.from({ length: 300 }, (_, index) => `  k${index}: ${base64(`value ${index}`)}\n`);
  const manifest = `kind: Secret\ndata:\n${values.join('')}`;
  expect(JSON.parse(await report(manifest, { json: true })).items).toHaveLength(300);
  const [result] = await inspectJob({ json: true }).resultsOf([sourceOf(`${manifest}  last: QU*D\n`)]);
  const written = [];
  await expect(result({ write: (chunk) => written.push(chunk) })).rejects.toMatchObject({ line: 303 });
  expect(written).toEqual([]);
});

test('--pretty says that compressed bytes need --deep', async () => {
  const xml = '<a><b>some text, some text, some text, some text</b></a>';
  for (const [name, pack] of Object.entries({ gzip: gzipSync, deflate: deflateRawSync })) {
    await expect(outputOf(decodeJob, base64(pack(xml)), { pretty: true })).rejects.toMatchObject({
      message: `the decoded bytes are compressed with ${name}`,
      hint: expect.stringContaining('--deep'),
    });
    const { text } = await outputOf(decodeJob, base64(pack(xml)), { pretty: true, deep: true });
    expect(text).toMatch(/^<a>\n {2}<b>/);
  }
});

test("a curve's identifier is named, and an unknown one is not taken for DER", async () => {
  expect(await report('BggqhkjOPQMBBw==')).toMatch(/^DER identifier of P-256\n/);
  expect(await report('BggqhkjOPQMBfw==')).toMatch(/^binary data/);
});

test('a JWK has no note on what was left out, and inside other JSON shows no private number', async () => {
  const jwk = createPrivateKey(read('other.key')).export({ format: 'jwk' });
  expect(await report(JSON.stringify(jwk))).not.toContain('left out');
  const text = await report(base64(JSON.stringify({ signing: { kty: jwk.kty, d: jwk.d } })));
  expect(text).toContain('"d": "…');
  expect(text).not.toContain(jwk.d.slice(0, 8));
});
