import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encode } from '../../src/index.js';
import { decodeJson, encodeJson, minify, prettify } from '../../src/json.js';
import { outcomeOf } from '../support/coders.js';
import { documents, mutatedDocuments } from './documents.js';

const PROPERTY = { seed: 7159, numRuns: 2000 };
const relaxed = (text) => minify(text, { relaxed: true });

test('numbers, escapes, key order and duplicate keys stay', () => {
  expect(minify(String.raw`{ "b": 9007199254740995, "2": [2.50, 1e400, -0], "b": "\u00e9\/" }`)).toBe(
    String.raw`{"b":9007199254740995,"2":[2.50,1e400,-0],"b":"\u00e9\/"}`,
  );
});

test("an offset in a string counts that string's code units, a BOM included", () => {
  expect(outcomeOf(() => minify('\ufeff["é🙂" 1]')).error).toMatchObject({ offset: 8, line: 1, column: 7 });
});

test('an offset in UTF-16 counts its bytes', () => {
  expect(outcomeOf(() => minify(Buffer.from('\ufeff[\n"é🙂" 1]', 'utf16le'))).error).toMatchObject({
    offset: 18,
    line: 2,
    column: 6,
  });
});

test('empty input is not JSON', () => expect(() => minify(' \n')).toThrow(/empty/));

describe('prettify', () => {
  test.each([2, 4, '\t'])('lays out as JSON.stringify does with the indent %j', (indent) => {
    const property = fc.property(fc.jsonValue(), (value) => {
      expect(prettify(JSON.stringify(value), { indent })).toBe(JSON.stringify(value, null, indent));
    });
    fc.assert(property, { ...PROPERTY, numRuns: 300 });
  });

  test('changes only whitespace', () => {
    fc.assert(
      fc.property(documents, ({ spaced, minified }) => minify(prettify(spaced)) === minified),
      PROPERTY,
    );
  });

  test('holds the deepest nesting at the widest indent', () => {
    const text = `${'['.repeat(1024)}1${']'.repeat(1024)}`;
    expect(prettify(text, { indent: 10 })).toBe(JSON.stringify(JSON.parse(text), null, 10));
  });
});

describe('relaxed', () => {
  test.each([
    ["{ city: 'Oslo', /* c */ n: [1.0,], }", '{"city":"Oslo","n":[1.0]}'],
    [String.raw`['say "hi"', 'it\'s', 'a\\', '\"']`, String.raw`["say \"hi\"","it's","a\\","\""]`],
    ['// top\r{url: "http://a/*b*/", // end\n}', '{"url":"http://a/*b*/"}'],
    [
      '{$a_1: true, größe: null, true: 1, 2: [true,/**/ ], content-type: 0}',
      '{"$a_1":true,"größe":null,"true":1,"2":[true],"content-type":0}',
    ],
    ['1 // last', '1'],
  ])('%j', (text, expected) => expect(relaxed(text)).toBe(expected));

  test.each([
    ['[,]', 2],
    ['[1,,]', 4],
    ['{a:,}', 4],
    ['[1/**/2]', 7],
    ['[1] /* open', 5],
    ["['open", 7],
    ['{a: b}', 5],
    ['{“a”: 1}', 2],
    ["{'é': True}", 7],
    ['1,', 2],
  ])('refuses %j at column %i, without pointing to itself', (text, column) => {
    const { error } = outcomeOf(() => relaxed(text));
    expect([error.line, error.column, error.offset]).toEqual([1, column, column - 1]);
    expect(error.hint).not.toContain('--relaxed');
  });

  test('leaves strict JSON as strict mode does', () => {
    fc.assert(
      fc.property(documents, ({ spaced, minified }) => relaxed(spaced) === minified),
      PROPERTY,
    );
  });

  test('gives strict JSON or an error, whatever it is given', () => {
    const property = fc.property(mutatedDocuments, (bytes) => {
      const { value } = outcomeOf(() => relaxed(bytes));
      if (value !== undefined) expect(minify(value)).toBe(value);
    });
    fc.assert(property, PROPERTY);
  });

  test('stops at maxSize', () => {
    expect(minify('[1,2,]', { relaxed: true, maxSize: 6 })).toBe('[1,2]');
    expect(outcomeOf(() => minify('[1,2,]', { relaxed: true, maxSize: 5 })).error.code).toBe('too-large');
  });
});

describe('to Base64 and back', () => {
  test('encodeJson takes the options of both steps', () => {
    expect(encodeJson("{ a: '???>' }", { relaxed: true, alphabet: 'base64url' })).toBe('eyJhIjoiPz8_PiJ9');
  });

  test('decodeJson gives the text as it was written', () => {
    expect(decodeJson(encode('\ufeff{ "n": 1.10 }'))).toBe('{ "n": 1.10 }');
  });

  test('a fault in the decoded JSON is placed in the Base64', () => {
    const { error } = outcomeOf(() => decodeJson(encode('[1,\n  x]')));
    expect(error).toMatchObject({ code: 'invalid-json', offset: 8, message: expect.stringContaining('2:3') });
  });

  test('a value instead of its text is misuse', () => expect(() => encodeJson({ a: 1 })).toThrow(TypeError));
});

test('a comment that starts with # is named, with the kinds that can be removed', () => {
  expect(outcomeOf(() => relaxed('[1 # one\n]')).error).toMatchObject({
    message: 'JSON has no comments',
    hint: expect.stringContaining('only // and /* */'),
    column: 4,
  });
});

test('in relaxed JSON, a fault before a comment that is never closed is the one reported', () => {
  expect(() => relaxed('[1, /* one')).toThrow('never closed');
  expect(() => relaxed('[1 2 /* one')).toThrow('expected ","');
});

test('relaxed JSON of many windows comes out whole', () => {
  const numbers = Array.from({ length: 60_000 }, (_, index) => index);
  expect(relaxed(`[${numbers.map((number) => `{a: ${number}},`).join('')}]`)).toBe(
    JSON.stringify(numbers.map((a) => ({ a }))),
  );
});
