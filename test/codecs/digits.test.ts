import { execFileSync } from 'node:child_process';
import * as scure from '@scure/base';
import { describe, expect, test } from 'vitest';
import { base64With } from '../../src/codecs/base64/own-digits.js';
import { hex } from '../../src/codecs/hex.js';
import { codecNamed, DIGIT_CODECS } from '../../src/codecs/list.js';
import * as library from '../../src/codecs.js';
import { located } from '../../src/text/locator.js';
import { bytesOf, outcomeOf, runInChunks, seededBytes, textOf } from '../support/coders.js';
import { countedKernel } from '../support/counted-kernel.js';

const codecs = { ...library };

const BCRYPT = './ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const STANDARD = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

const load = (name) => (name === 'bcrypt' ? base64With(BCRYPT) : codecNamed(name).load());
const hexOf = (bytes) => Buffer.from(bytes).toString('hex');
const basenc = (flags, input) => String(execFileSync('basenc', flags, { input, maxBuffer: 2 ** 26 }));

/** By the definition, in BigInt, where neither basenc nor @scure/base has the codec. */
function groupsInRadix(bytes, size, digits, isLowestFirst) {
  let text = '';
  for (let at = 0; at < bytes.length; at += size) {
    const group = bytes.subarray(at, at + size);
    let number = BigInt(`0x${hexOf(group).padEnd(isLowestFirst ? 0 : size * 2, '0')}`);
    const written = [];
    for (let left = size + 1; left > 0; left--, number /= BigInt(digits.length))
      written.push(digits[Number(number % BigInt(digits.length))]);
    const kept = (isLowestFirst ? written : written.reverse()).slice(0, group.length + 1).join('');
    text += kept === '!!!!!' ? 'z' : kept;
  }
  return text;
}

const ASCII85 = Array.from({ length: 85 }, (_, value) => String.fromCharCode(33 + value));

const INDEPENDENT = {
  base64: scure.base64.encode,
  base64url: scure.base64urlnopad.encode,
  hex: scure.hex.encode,
  base32: scure.base32.encode,
  base32hex: scure.base32hex.encode,
  crockford: scure.base32crockford.encode,
  base58: scure.base58.encode,
  base45: (bytes) => groupsInRadix(bytes, 2, '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:', true),
  ascii85: (bytes) => groupsInRadix(bytes, 4, ASCII85, false),
  z85: (bytes) => basenc(['--z85', '-w0'], bytes),
  bcrypt: (bytes) => scure.base64.encode(bytes).replace(/[^=]/g, (digit) => BCRYPT[STANDARD.indexOf(digit)]),
};

describe.each([...DIGIT_CODECS.map(({ name }) => name), 'bcrypt'])('%s', (name) => {
  test('agrees with an independent codec at every length and chunking', async () => {
    const codec = await load(name);
    const { kernel } = countedKernel();
    for (let length = 0; length <= 64; length += name === 'z85' ? 4 : 1) {
      const bytes = seededBytes(length, length).fill([0, 255, 7][length % 3], 0, length % 11);
      const text = INDEPENDENT[name](bytes);
      const results = new Set();
      for (let size = 1; size <= text.length + 1; size++) {
        for (const options of [{}, { kernel, strict: true }]) {
          const encoded = textOf(runInChunks(codec.createEncoder(options), bytes, size));
          results.add(`${encoded} ${hexOf(runInChunks(codec.createDecoder(options), bytesOf(text), size))}`);
        }
      }
      expect([...results]).toEqual([`${text} ${hexOf(bytes)}`]);
    }
  });

  test('wraps at any width, and reads that back', async () => {
    const codec = await load(name);
    const bytes = seededBytes(200);
    const text = INDEPENDENT[name](bytes);
    for (const wrap of [1, 2, 3, 5, 64, 75, 76, text.length, 1e10]) {
      for (const options of [{ lineEnding: '\n' }, { lineEnding: '\r\n', kernel: countedKernel().kernel }]) {
        const lines = text.match(new RegExp(`.{1,${Math.min(wrap, 1000)}}`, 'g'));
        const wrapped = runInChunks(codec.createEncoder({ ...options, wrap }), bytes, 77);
        expect(textOf(wrapped)).toBe(lines.map((line) => line + options.lineEnding).join(''));
        expect(runInChunks(codec.createDecoder({ ...options, strict: true }), wrapped, 99)).toEqual(bytes);
      }
    }
  });
});

test.each([
  ['hex', '--base16', true],
  ['base32', '--base32', true],
  ['base32hex', '--base32hex', true],
  ['z85', '--z85', false],
])('%s equals basenc %s across windows', async (name, flag, hasKernelLoops) => {
  const codec = await load(name);
  const bytes = seededBytes(400_004);
  for (const wrap of [0, 75, 76]) {
    const { kernel, taken } = countedKernel();
    const text = basenc([flag, `-w${wrap}`], bytes);
    expect(textOf(runInChunks(codec.createEncoder({ wrap, kernel, upperCase: true }), bytes, 150_001))).toBe(
      text,
    );
    expect(hexOf(runInChunks(codec.createDecoder({ kernel }), bytesOf(text), 150_001))).toBe(hexOf(bytes));
    expect([taken.encodeBits > 399_900, taken.decodeBits > text.length - 500, taken.wrap > 0]).toEqual([
      hasKernelLoops,
      hasKernelLoops,
      wrap > 0,
    ]);
  }
});

test.each(['hex', 'base32', 'base32hex', 'crockford'])(
  'the kernel judges every byte in every lane of %s as the plain decoder does',
  async (name) => {
    const codec = await load(name);
    const { kernel } = countedKernel();
    const clean = runInChunks(codec.createEncoder({}), seededBytes(40), 40);
    for (const strict of [false, true]) {
      for (let byte = 0; byte < 256; byte++) {
        const outcomesWith = (options) =>
          Array.from({ length: 16 }, (_, lane) =>
            outcomeOf(() =>
              hexOf(runInChunks(codec.createDecoder(options), clean.with(16 + lane, byte), 100)),
            ),
          );
        expect(outcomesWith({ strict, kernel })).toEqual(outcomesWith({ strict }));
      }
    }
  },
);

test.each([
  // RFC 4648 §10.
  ['base32', 'f', 'MY======'],
  ['base32', 'fo', 'MZXQ===='],
  ['base32', 'foo', 'MZXW6==='],
  ['base32', 'foob', 'MZXW6YQ='],
  ['base32', 'fooba', 'MZXW6YTB'],
  ['base32', 'foobar', 'MZXW6YTBOI======'],
  ['base32hex', 'f', 'CO======'],
  ['base32hex', 'foob', 'CPNMUOG='],
  ['base32hex', 'foobar', 'CPNMUOJ1E8======'],
  ['hex', 'foobar', '666f6f626172'],
  // RFC 9285 §4.3 and §4.4.
  ['base45', 'AB', 'BB8'],
  ['base45', 'Hello!!', '%69 VD92EX0'],
  ['base45', 'base-45', 'UJCLQE7W581'],
  ['base45', 'ietf!', 'QED8WEX0'],
  // ZeroMQ's RFC 32.
  ['z85', Buffer.from('864fd26fb559f75b', 'hex'), 'HelloWorld'],
  ['base58', 'Hello World!', '2NEpo7TZRRrLZSi2U'],
  ['base58', Buffer.from('0000287fb4cd', 'hex'), '11233QC4'],
  ['ascii85', 'Man sure.', '9jqo^F*2M7/c'],
  ['ascii85', new Uint8Array(7), 'z!!!!'],
])('%s writes %s as %s, and reads it strictly', (name, data, text) => {
  expect(codecs[name].encode(data)).toBe(text);
  expect(hexOf(codecs[name].decode(text, { strict: true }))).toBe(hexOf(Buffer.from(data)));
});

/** The one outcome of all chunkings, with the notes. */
async function outcomeInChunks(name, text, options) {
  const codec = await load(name);
  const outcomes = Array.from({ length: text.length }, (_, index) => {
    const notes = [];
    const decoder = located(codec.createDecoder({ ...options, note: ({ message }) => notes.push(message) }));
    return {
      ...outcomeOf(() => hexOf(runInChunks(decoder, bytesOf(text), index + 1))),
      notes: notes.join('; '),
    };
  });
  for (const outcome of outcomes) expect(outcome).toEqual(outcomes[0]);
  return outcomes[0];
}

test.each([
  ['hex', 'DEADbeef', 'deadbeef', /^$/],
  ['hex', ' de ad\tbe ef\n', 'deadbeef', /^$/],
  ['hex', '0xdeadbeef', 'deadbeef', /prefix 0x/],
  ['hex', '0XDE, 0x00,\n0x0a', 'de000a', /0x.*commas/],
  ['hex', '\\xde\\xad', 'dead', /prefix \\x/],
  ['hex', 'DE:AD:\n    BE:EF', 'deadbeef', /^left out the colons between the bytes$/],
  ['hex', 'dead-beef', 'deadbeef', /hyphens/],
  ['base32', 'mzxw 6ytb oi', '666f6f626172', /^$/],
  ['base32', 'MZXW-6YTB-OI', '666f6f626172', /hyphens/],
  ['base32', 'MY======MY======', '6666', /joined/],
  ['base32', 'MZ', '66', /stray bits/],
  ['base32hex', 'cpnmuoj1e8', '666f6f626172', /^$/],
  ['crockford', 'oOiI-lL01', '0002108401', /hyphens/],
  ['base58', ' 2g\n', '61', /^$/],
  ['ascii85', ' <~9jqo^ z\n/c~\n>\n', '4d616e20000000002e', /^$/],
  ['ascii85', '9jqo^~>', '4d616e20', /^$/],
  ['ascii85', '<~~>', '', /^$/],
  ['ascii85', '!!!!!', '00000000', /^$/],
  ['ascii85', '/d', '2e', /last digit/],
  ['z85', 'Hello World', '864fd26fb559f75b', /^$/],
  ['bcrypt', 'YEi', '6869', /^$/],
])('%s takes %j, but not when strict', async (name, text, bytes, notes) => {
  expect(await outcomeInChunks(name, text)).toEqual({ value: bytes, notes: expect.stringMatching(notes) });
  expect(await outcomeInChunks(name, text, { strict: true })).toHaveProperty('error');
});

test.each([
  ['hex', 'abc', 'truncated 1:3'],
  ['hex', 'ab\nc\n\n', 'truncated 2:1'],
  ['hex', 'ab\r\ncg', 'invalid-character 2:2'],
  ['hex', 'abé', 'invalid-character 1:3'],
  ['hex', '0:1b:2', 'truncated 1:1'],
  ['hex', '0x1, 0x2', 'truncated 1:3'],
  ['hex', 'ab 0x', 'truncated 1:5'],
  ['hex', '1x23', 'invalid-character 1:2'],
  ['hex', 'ab\\12', 'invalid-character 1:3'],
  ['hex', '00000000: 3132  12', 'invalid-character 1:9'],
  ['hex', 'fe80::0001', 'invalid-character 1:5'],
  ['base32', 'MZXW6YT1', 'invalid-character 1:8'],
  ['base32', 'M', 'truncated 1:1'],
  ['base32', 'MZX', 'truncated 1:3'],
  ['base32', 'MZXW6Y', 'truncated 1:6'],
  ['base32', 'MZX=====', 'invalid-padding 1:4'],
  ['base32', 'MY==\n', 'invalid-padding 1:5'],
  ['base32', 'MY=======', 'invalid-padding 1:9'],
  ['base32', 'MY==MY==', 'invalid-padding 1:5'],
  ['base32', 'MZXW6YTB=', 'invalid-padding 1:9'],
  ['base32hex', 'CW', 'invalid-character 1:2'],
  ['crockford', '0U', 'invalid-character 1:2'],
  ['crockford', 'CR======', 'invalid-character 1:3'],
  ['base58', '2g\n0', 'invalid-character 2:1'],
  ['base45', 'GGW', 'invalid-character 1:3'],
  ['base45', 'bb8', 'invalid-character 1:1'],
  ['base45', 'BB8B', 'truncated 1:4'],
  ['base45', 'BB8BB', 'truncated 1:5'],
  ['ascii85', 's8W-"', 'invalid-character 1:5'],
  ['ascii85', '9jzqo', 'invalid-character 1:3'],
  ['ascii85', '9jqo^F', 'truncated 1:6'],
  ['ascii85', '<~9jqo^\n', 'truncated 1:8'],
  ['ascii85', '9jqo^~x', 'invalid-character 1:7'],
  ['ascii85', '<~9jqo^~>9j', 'invalid-character 1:10'],
  ['z85', 'HelloWor', 'truncated 1:8'],
  ['z85', '#####', 'invalid-character 1:5'],
  ['z85', 'Hel"o', 'invalid-character 1:4'],
  ['bcrypt', 'YE+i', 'invalid-character 1:3'],
])('%s refuses %j as %s', async (name, text, expected) => {
  const { error } = await outcomeInChunks(name, text);
  expect(`${error.code} ${error.line}:${error.column}`).toBe(expected);
  expect(error.hint).toBeTruthy();
});

describe('sextet/codecs', () => {
  test('has every codec of the list', () =>
    expect(Object.keys(codecs).sort()).toEqual(
      [...DIGIT_CODECS.map(({ name }) => name), 'withDigits'].sort(),
    ));

  test('takes options, and places errors', () => {
    expect(codecs.hex.encode('ÿ', { upperCase: true, wrap: 3 })).toBe('C3B\nF\n');
    expect(codecs.base32.encode('f', { padding: false })).toBe('MY');
    expect(outcomeOf(() => codecs.hex.decode('ab\ncd', { strict: true })).error).toMatchObject({
      offset: 2,
      line: 1,
      column: 3,
    });
    expect(outcomeOf(() => codecs.z85.encode('abcde')).error.code).toBe('refused');
  });

  test('digits that hold "=" are not padded', () => {
    const { encode, decode } = codecs.withDigits(STANDARD.replace('A', '='));
    expect(encode(new Uint8Array(1))).toBe('==');
    expect(decode('====')).toEqual(new Uint8Array(3));
    expect(() => encode('a', { padding: true })).toThrow(TypeError);
  });

  test.each([
    () => codecs.withDigits('abc'),
    () => codecs.withDigits(STANDARD.replace('B', 'A')),
    () => codecs.withDigits(STANDARD.replace('B', ' ')),
    () => codecs.withDigits(STANDARD.replace('B', 'é')),
    () => codecs.base32.encode('a', { wrap: -1 }),
    () => codecs.base32.encode('a', { upperCase: true }),
    () => codecs.hex.decode('aa', { strict: 1 }),
    () => codecs.hex.encode(12),
  ])('misuse is a TypeError: %s', (call) => expect(call).toThrow(TypeError));

  test('Base58 stops at 64 KiB, both ways', () => {
    const { encode, decode } = codecs.base58;
    const largest = new Uint8Array(65536).fill(255);
    expect(hexOf(decode(encode(largest)))).toBe(hexOf(largest));
    for (const call of [
      () => encode(new Uint8Array(65537)),
      () => decode('1'.repeat(65537)),
      () => decode('z'.repeat(1e6)),
    ])
      expect(outcomeOf(call).error).toMatchObject({
        code: 'too-large',
        message: expect.stringContaining('64 KiB'),
      });
  });
});

describe('hex dumps', () => {
  const decode = (text, size) =>
    outcomeOf(() => hexOf(runInChunks(located(hex.createDecoder({})), bytesOf(text), size)));

  test.each([
    '000000 68 65 6c 6c 6f\n000005\n',
    '000000 68\r\n000001\r\n',
    '00000000  68 69',
    '00000000  68',
    '00000000  68 69    |hi|\n00000002\n',
    '000001a0  68 69 6a',
    '\n0000   68 65 6c',
    '000000 6568 6c6c 006f\n',
    '7ffe1234 68 69\n7ffe1236 6a',
    '00000000 6c6c6568 6c6c6568 6c6c6568 6c6c6568\n00000010 6c6c6568',
  ])('%j is refused at every chunking', (text) => {
    const { error } = decode(text, text.length);
    expect(error.message).toMatch(/offset of a hex dump/);
    for (let size = 1; size < text.length; size++) expect(decode(text, size)).toEqual({ error });
  });

  test.each(['00000000 deadbeef', '00000000 de', '0000 0001\n0002 0003', '01000000 01 02', '00 00 68'])(
    '%j is data',
    (text) => expect(hexOf(codecs.hex.decode(text))).toBe(text.replace(/\s/g, '')),
  );

  test('no seeded hex in groups is refused, and every dump of it is', () => {
    for (let seed = 0; seed < 3000; seed++) {
      const bytes = Buffer.from(seededBytes(1 + (seed % 61), seed));
      const digits = hexOf(bytes.fill(0, 0, Math.min(seed % 7, bytes.length)));
      const lines = digits.match(/.{1,32}/g);
      const grouped = (line, width) => line.match(new RegExp(`.{1,${width}}`, 'g')).join(' ');
      const plain = lines.map((line) => grouped(line, 2 << (seed % 4))).join('\n');
      expect(hexOf(codecs.hex.decode(plain))).toBe(digits);
      const offset = (at) => at.toString(16).padStart(seed % 2 ? 6 : 8, '0');
      const dump = lines.map((line, at) => `${offset(at * 16)} ${grouped(line, 2)}\n`).join('');
      expect(() => codecs.hex.decode(dump + offset(bytes.length))).toThrow(/hex dump/);
    }
  });
});
