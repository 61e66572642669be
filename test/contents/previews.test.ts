import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { Table } from '../../src/cli/search/table.js';
import { sourceOf } from '../../src/jobs/feed.js';
import { findValues } from '../../src/jobs/find/find-job.js';
import { workshop } from './tools.js';

const { certify } = workshop();
const base64 = (data) => Buffer.from(data).toString('base64');

async function valuesIn(text) {
  const values = [];
  for await (const value of findValues(sourceOf(text), { all: true }, () => {})) values.push(value);
  return values;
}

const previewsIn = async (text) =>
  Object.fromEntries((await valuesIn(text)).map(({ key, preview }) => [key.split('/').at(-1), preview]));

test('find previews no private number of a JWK, however far its type stands from it', async () => {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const { kty, ...numbers } = privateKey.export({ format: 'jwk' });
  const withheld = Object.fromEntries('d p q dp dq qi'.split(' ').map((it) => [it, 'part of a private key']));
  const yaml = Object.entries({ kty, ...numbers }).map(([name, value]) => `  ${name}: ${value}\n`);
  const json = JSON.stringify({ keys: [{ ...numbers, x5c: ['-'.repeat(6000)], kty }] });
  for (const text of [json, `signing:\n${yaml.join('')}`])
    expect(await previewsIn(text)).toMatchObject({ ...withheld, n: expect.stringMatching(/^\w\w \w\w /) });
  const k = base64('a shared secret in words');
  expect(await previewsIn(JSON.stringify({ kty: 'oct', k }))).toEqual({ k: 'part of a private key' });
  expect(await previewsIn(JSON.stringify({ k }))).toEqual({ k: 'a shared secret in words' });
});

test('find previews no private key inside other text', async () => {
  const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  expect(await previewsIn(base64(JSON.stringify({ key })))).toEqual({
    1: '{"key":"-----BEGIN PRIVATE KEY-----…',
  });
});

test("a certificate's expiry fits a table of 80 columns", async () => {
  const lines = [];
  const table = new Table({ add: (line) => lines.push(line), flush() {} }, { width: 80 });
  for (const value of await valuesIn(certify('shop.test', 12))) table.add('tls.crt', value);
  table.endFile();
  expect(lines).toEqual([expect.stringMatching(/ bytes {2}certificate for shop.test, expires in 12 days$/)]);
});
