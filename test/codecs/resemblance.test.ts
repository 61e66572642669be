import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { resembledCodec } from '../../src/codecs/resemblance.js';
import * as library from '../../src/codecs.js';

const codecs = { ...library };

const WORDS =
  'the of Key ID user ADMIN 2024 42 token, pass_word {"a": 1} Tromsø 日本 https://a.test/x DEAD cafe'.split(
    ' ',
  );
const prose = (random, length) =>
  Array.from({ length: 1 + (length >> 2) }, () => random.pick(WORDS)).join(' ');

const CONTENTS = [
  (random, length) => random.bytes(length),
  (random, length) => prose(random, length),
  (random, length) => prose(random, length).toUpperCase(),
  (random, length) => Buffer.from(prose(random, length >> 1), 'utf16le'),
  (random, length) => random.bytes(length).toString('hex'),
  (random, length) => Uint32Array.from({ length: length >> 2 }, () => random.below(300)),
  (random, length) => Float32Array.from({ length: length >> 2 }, () => random.below(10)),
  (random, length) => Buffer.alloc(length, random.below(256)),
  (random, length) => gzipSync(prose(random, length)),
];

const CONTEXTS = [
  (value) => value,
  (value) => `${value}\n`,
  (value) => `KEY=${value}`,
  (value) => `{"id":7,"data":["${value}"]}`,
  (value) => `https://a.test/?x=${encodeURIComponent(value)}&y=[1]`,
  (value) => encodeURIComponent(value),
  (value) => `<a href="#x">${value}</a>`,
  (value) => `a{b:url(data:image/png;base64,${value})!important}`,
  (value) => `$x=@('${value}');[Convert]::FromBase64String($x[0])`,
  (value) => value.replace(/.{4}/g, '$& '),
];

test('Base64 almost never looks like another codec', () => {
  const tripped = [];
  for (let seed = 0; seed < 30_000; seed++) {
    const random = new Random(seed);
    const data = random.pick(CONTENTS)(random, 1 + random.below(random.pick([12, 33, 70, 300])));
    const options = { padding: !random.oneIn(3), wrap: random.pick([0, 0, 64]) };
    const text = random.pick(CONTEXTS)(codecs[random.pick(['base64', 'base64url'])].encode(data, options));
    const found = resembledCodec(text);
    if (found) tripped.push(`${found.codec}: ${text}`);
  }
  expect(tripped.length, tripped.slice(0, 40).join('\n')).toBeLessThanOrEqual(3);
});

test.each([
  ['hex', 0.99],
  ['base32', 0.98],
  ['base32hex', 0.98],
  ['crockford', 0.95],
  // Most short Base58 is faultless Base64 as well.
  ['base58', 0.4],
  ['base45', 0.9],
  ['ascii85', 0.7],
  ['z85', 0.7],
])('random values in %s are named at least %d of the time, and hardly ever wrongly', (name, share) => {
  const counts = { right: 0, unnamed: 0, wrong: 0 };
  for (let seed = 0; seed < 2000; seed++) {
    const random = new Random(seed);
    const bytes = random.bytes(seed % 200 ? random.pick([20, 32, 48, 64, 200]) : 4000);
    const found = resembledCodec(codecs[name].encode(bytes, { wrap: random.pick([0, 76]) }));
    counts[found ? (found.codec === name ? 'right' : 'wrong') : 'unnamed']++;
  }
  expect(counts.right, JSON.stringify(counts)).toBeGreaterThanOrEqual(2000 * share);
  expect(counts.wrong, JSON.stringify(counts)).toBeLessThanOrEqual(10);
});

test.each([
  ['d41d8cd98f00b204e9800998ecf8427e\n', 'hex'],
  ['0xdeadbeef', 'hex'],
  ['66:1B:11:20:5B:6E', 'hex'],
  ['de ad be ef', 'hex'],
  ['0xde, 0xad, 0xbe, 0xef', 'hex'],
  ['48656c6c6f20776f726c64', 'hex'],
  ['MY======', 'base32'],
  ['JBSWY3DPEHPK3PXP', 'base32'],
  ['bifk eiiv 5s5v br5y qika 3qeb 4u', 'base32'],
  ['<~9jqo^~>', 'ascii85'],
  ['user', undefined],
  ['aGVsbG8gd29ybGQ\naGVsbG8gYWdhaW4', undefined],
  ['AAAAAAAAAAAAAAAA', undefined],
  ['administratorrights2', undefined],
  ['REDACTED', undefined],
  ['2024-01-02 10:11:12', undefined],
  ['', undefined],
])('%j looks like %s', (text, codec) => expect(resembledCodec(text)?.codec).toBe(codec));
