import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { nextLayer, peelLayers, putLayersOn } from '../../src/values/layers.js';
import { bytesOf, seededBytes } from '../support/coders.js';
import { png } from '../support/sample-files.js';

const JSON_TEXT = Buffer.from('{"a":"???>>>"}');
const base64 = (bytes, alphabet = 'base64') => Buffer.from(Buffer.from(bytes).toString(alphabet));
const peel = (bytes, options) => peelLayers(bytes, { most: Infinity, ...options });

test.each([
  ['base64 gzip', base64(gzipSync(JSON_TEXT)), JSON_TEXT],
  ['base64 base64', base64(base64('password')), 'password'],
  ['base64', bytesOf('YWRtaW4=\n'), 'admin'],
  ['base64', base64(Buffer.from('Get-Date', 'utf16le')), Buffer.from('Get-Date', 'utf16le')],
  ['base64url', base64(JSON_TEXT, 'base64url'), JSON_TEXT],
  ['base64', base64(png()), png()],
  ['zlib', deflateSync(JSON_TEXT), JSON_TEXT],
  ['deflate', deflateRawSync(JSON_TEXT), JSON_TEXT],
  ['base64 deflate', base64(deflateRawSync(seededBytes(400_000))), seededBytes(400_000)],
  ['gzip', Buffer.concat([gzipSync('a'), gzipSync(''), gzipSync('b')]), 'ab'],
])('peels %s (%#)', async (names, outer, inner) => {
  const { bytes, layers } = await peel(outer);
  expect(layers.map(({ name }) => name).join(' ')).toBe(names);
  expect(Buffer.from(bytes).equals(Buffer.from(inner))).toBe(true);
  expect(await nextLayer(outer, true)).toBe(layers[0].name);
});

test.each([
  'user',
  'password',
  'administrator',
  'CorrectHorseBatteryStaple',
  'aGk=',
  'd41d8cd98f00b204e9800998ecf8427e',
  'a plain sentence',
  '',
])('leaves %j alone', async (text) => expect((await peel(bytesOf(text))).layers).toEqual([]));

test('leaves random keys alone, as bytes and as Base64', async () => {
  let peeled = 0;
  for (let seed = 0; seed < 10_000; seed++) {
    const key = seededBytes([12, 16, 24, 32, 64][seed % 5], seed);
    for (const value of [key, base64(key)]) peeled += (await peel(value)).layers.length;
  }
  expect(peeled).toBe(0);
});

test('peels no more than it is asked to', async () => {
  expect((await peel(base64(gzipSync(JSON_TEXT)), { most: 1 })).layers).toMatchObject([
    { name: 'base64', size: gzipSync(JSON_TEXT).length },
  ]);
});

test.each([gzipSync, deflateSync, deflateRawSync])('a bomb stops at the limit (%#)', async (compress) => {
  const bomb = compress(Buffer.alloc(20_000_000));
  await expect(peel(bomb, { maxSize: 1_000_000 })).rejects.toMatchObject({ code: 'too-large' });
  expect(await nextLayer(bomb, true)).toBeDefined();
});

test('damaged gzip is an error, not a result', async () => {
  const damaged = gzipSync(JSON_TEXT);
  damaged[damaged.length - 6] ^= 1;
  await expect(peel(damaged)).rejects.toMatchObject({ code: 'invalid-compression' });
});

test.each([
  ['eyJhIjoiPz8/Pj4+In0=', 'eyJiIjoiPz8/In0='],
  ['eyJhIjoiPz8_Pj4-In0', 'eyJiIjoiPz8_In0'],
  ['eyJhIjoiPz8_Pj4-In0=\n', 'eyJiIjoiPz8_In0=\n'],
  ['eyJhIjoi\r\nPz8/Pj4+\r\nIn0=', 'eyJiIjoi\r\nPz8/In0='],
])('other bytes go back into the layer of %j as it was written', async (outer, expected) => {
  const { bytes, layers } = await peel(bytesOf(outer));
  expect(await putLayersOn(bytes, layers)).toEqual(bytesOf(outer));
  expect(await putLayersOn(bytesOf('{"b":"???"}'), layers)).toEqual(bytesOf(expected));
});

test.each([gzipSync, deflateSync, deflateRawSync])(
  'layers go back on in their order (%#)',
  async (compress) => {
    const { layers } = await peel(base64(compress(base64(JSON_TEXT))));
    const again = await peel(await putLayersOn(bytesOf('another value'), layers));
    expect(again.bytes).toEqual(bytesOf('another value'));
    expect(again.layers.map(({ name }) => name)).toEqual(layers.map(({ name }) => name));
    expect(layers).toHaveLength(3);
  },
);
