import { expect, test } from 'vitest';
import { find, reveal } from '../../../src/find.js';

const KOI8 = Buffer.from('d0d2c9d7c5d4', 'hex');

const inJson = (charset, bytes) =>
  JSON.stringify({
    contentType: `text/plain; charset=${charset}`,
    encoding: 'base64',
    content: bytes.toString('base64'),
  });

async function previews(input, match) {
  const found = [];
  for await (const { preview } of find(input, { match })) found.push(preview);
  return found;
}

test.each([
  ['koi8-r', KOI8, 'привет'],
  ['windows-1252', Buffer.from('3520802e', 'hex'), '5 €.'],
  ['utf-16le', Buffer.from('привет', 'utf16le'), 'привет'],
  ['iso-8859-1', Buffer.from('mislabelled é'), 'mislabelled é'],
  ['no-such-charset', Buffer.from('plain words'), 'plain words'],
])('text declared as %s is matched, previewed and revealed', async (charset, bytes, text) => {
  const input = inJson(charset, bytes);
  expect(await previews(input, new RegExp(text))).toEqual([text]);
  expect(await previews(input, /absent/)).toEqual([]);
  expect(await reveal(input)).toContain(`«${text}»`);
});

test('declared text of over a MiB is read to its end', async () => {
  const input = inJson('koi8-r', Buffer.concat([Buffer.alloc(1_100_000, 'word '), KOI8]));
  expect(await previews(input, /привет/)).toHaveLength(1);
  expect((await reveal(input)).slice(-20)).toContain('привет»');
});

test('bytes that are not text stay binary', async () =>
  expect(await reveal(inJson('koi8-r', Buffer.of(0, 1, 2, 255, 254, 3)))).toContain('6 bytes»'));

test.each([
  'From: a@b.test\nContent-Type: text/plain; charset=koi8-r\nContent-Transfer-Encoding: base64\n\n0NLJ18XU\n',
  'data:text/plain;charset=koi8-r;base64,0NLJ18XU',
  '<a href="data:text/plain;charset=KOI8-R;base64,0NLJ18XU">',
  '{"a":"data:text/plain;charset=koi8-r;base64,0NLJ18XU"}',
])('the charset in %j is used', async (input) => {
  expect(await previews(input, /привет/)).toEqual(['привет']);
  expect(await reveal(input)).toContain('«привет»');
});
