import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { decode, decodeText, encode, encodedLength, isValid, SextetError } from '../../../src/index.js';
import { outcomeOf, seededBytes } from '../../support/coders.js';

describe('what goes in', () => {
  const buffer = Uint8Array.of(0, 0, 104, 105, 0, 0).buffer;

  test.each([
    ['a string, as UTF-8', 'é€🙂', 'w6nigqzwn5mC'],
    ['a BOM and line ends', '\ufeffa\r\n', '77u/YQ0K'],
    ['a view with an offset', new Uint8Array(buffer, 2, 2), 'aGk='],
    ['a DataView', new DataView(buffer, 2, 2), 'aGk='],
    ['a wider view', new Uint16Array(buffer, 2, 1), 'aGk='],
    ['an ArrayBuffer', buffer, 'AABoaQAA'],
    ['a SharedArrayBuffer', new SharedArrayBuffer(1), 'AA=='],
    ['a pooled Buffer', Buffer.from('hi'), 'aGk='],
    ['bytes from another realm', runInNewContext('Uint8Array.of(104, 105).buffer'), 'aGk='],
  ])('%s', (_, data, expected) => expect(encode(data)).toBe(expected));

  test('a lone surrogate is placed', () => {
    expect(outcomeOf(() => encode('a\n🙂\ud83d')).error).toMatchObject({
      code: 'invalid-text',
      offset: 4,
      line: 2,
      column: 2,
    });
  });

  test('Base64 may be given as bytes', () => expect(decodeText(Buffer.from('aGk='))).toBe('hi'));
});

test.each([
  () => encode(42),
  () => encode(null),
  () => encode([1, 2]),
  () => encode('', 'base64url'),
  () => encode('', { alphabet: 'hex' }),
  () => encode('', { wrap: -1 }),
  () => encode('', { wrap: 1.5 }),
  () => encode('', { padding: 'no' }),
  () => encode('', { lineEnding: '\r' }),
  () => decode(undefined),
  () => decode('', { strict: 1 }),
  () => isValid({}),
  () => encodedLength(-1),
])('misuse is a TypeError: %s', (call) => expect(call).toThrow(TypeError));

test.each([2, 64, 1000, 100_000])(
  '%i decoded bytes are a plain Uint8Array with a buffer of its own',
  (length) => {
    for (const wrap of [0, 76]) {
      const bytes = decode(encode(seededBytes(length), { wrap }));
      expect([bytes.constructor, bytes.byteOffset, bytes.buffer.byteLength]).toEqual([Uint8Array, 0, length]);
    }
  },
);

test('encodedLength is the length of the result', () => {
  for (const options of [
    {},
    { padding: false },
    { alphabet: 'base64url', wrap: 5 },
    { wrap: 4, lineEnding: '\r\n' },
  ]) {
    for (let length = 0; length < 40; length++)
      expect(encodedLength(length, options)).toBe(encode(new Uint8Array(length), options).length);
  }
});

test('isValid follows the options', () => {
  expect([
    isValid('aGk'),
    isValid('aGk', { strict: true }),
    isValid('aGk', { strict: true, alphabet: 'base64url' }),
    isValid('a'),
  ]).toEqual([true, false, true, false]);
});

describe('decodeText', () => {
  test.each(['\ufeffé', '\ufffd', '', 'a\0b'])('undoes encode on %j', (text) =>
    expect(decodeText(encode(text))).toBe(text),
  );

  test('places a byte that is not text at the digit where it starts', () => {
    expect(outcomeOf(() => decodeText('QUJD\nQf8=')).error).toMatchObject({
      code: 'invalid-text',
      offset: 6,
      line: 2,
      column: 2,
    });
  });
});

test('a result past the longest string points to streams', () => {
  const { error } = outcomeOf(() => encode(new Uint8Array(403 * 1024 * 1024)));
  expect(error).toMatchObject({ code: 'too-large', hint: expect.stringContaining('sextet/stream') });
});

test('an error is an Error, and holds none of the input', () => {
  expect.assertions(3);
  try {
    decode('c2VjcmV0*');
  } catch (error) {
    expect(error).toBeInstanceOf(SextetError);
    expect(String(error)).toBe('SextetError: "*" is not Base64');
    expect(JSON.stringify(error)).not.toContain('c2Vj');
  }
});
