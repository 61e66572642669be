import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createJsonReader } from '../../src/json/reader.js';
import { bytesOf, outcomeOf, runInChunks, textOf } from '../support/coders.js';
import { countedKernel } from '../support/counted-kernel.js';
import { documents, mutatedDocuments } from './documents.js';

const PROPERTY = { seed: 8259, numRuns: 5000 };
const someSize = fc.oneof(fc.integer({ min: 1, max: 150 }), fc.constant(Infinity));
const { kernel, taken } = countedKernel();

const scan = (bytes, size, backEnd) =>
  outcomeOf(() => textOf(runInChunks(createJsonReader({}, backEnd), bytes, size)));

function isJson(bytes) {
  try {
    JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
    return true;
  } catch {
    return false;
  }
}

/** Enough in front of a fault for the kernel to be at work when it comes. */
const LEAD = `{"é": [1, 2, 3], "padding": "${'x'.repeat(60)}",\r\n`;

/** The second line of a document; the column of its fault; what the message and the hint say. */
const SLIPS = [
  ['"a": 1 "b": 2}', 8, /expected "," or "}".*comma is probably missing/],
  ['"a": [1 2]}', 9, /expected "," or "\]".*comma is probably missing/],
  ['"a": [1,]}', 9, /trailing comma.*--relaxed/],
  ['"a": 1, }', 9, /trailing comma.*--relaxed/],
  ['"a": 1 // one', 8, /comments.*--relaxed/],
  ['/* one */ "a": 1}', 1, /comments.*--relaxed/],
  ["'a': 1}", 1, /single quotes.*--relaxed/],
  ['"🙂": \'b\'}', 6, /single quotes.*--relaxed/],
  ['“a”: 1}', 1, /curly quotes/],
  ['"a": 1} ```', 9, /Markdown fence/],
  ['port: 1}', 1, /key port is unquoted.*--relaxed/],
  ['"a": True}', 6, /True is Python.*write true/],
  ['"a": None}', 6, /None is Python.*write null/],
  ['"a": NaN}', 6, /no NaN/],
  ['"a": -Infinity}', 7, /no Infinity/],
  ['"a": truely}', 6, /the word truely/],
  ['"a": "one\ntwo"}', 10, /raw newline.*\\n/],
  ['"a": "\t"}', 7, /raw tab.*\\t/],
  ['"a": "C:\\Users"}', 9, /backslash.*"U".*Windows path/],
  ['"a": "\\u12G4"}', 7, /four hex digits/],
  ['"a": 0x1F}', 7, /no hex numbers/],
  ['"a": 007}', 7, /leading zero/],
  ['"a": 1.}', 8, /digit after the decimal point/],
  ['"a": .5}', 6, /starts with a digit/],
  ['"a":\u00a01}', 5, /U\+00A0 is invisible/],
  ['"a" 1}', 5, /expected ":"/],
  ['"a": [1}', 8, /expected "," or "\]"/],
  ['"a": "cut', 10, /cut short.*closing quote/],
  ['"a": [tru', 10, /cut short.*"\]"/],
  ['"a": 1', 7, /cut short.*"}"/],
  ['"a": 1} {"b": 2}', 9, /second value.*JSON Lines.*--lines/],
  ['"a": 1}}', 8, /after the end/],
];

describe.each([
  ['TypeScript', undefined],
  ['kernel', kernel],
])('%s', (_, backEnd) => {
  test('changes only the whitespace between tokens', () => {
    fc.assert(
      fc.property(documents, someSize, ({ spaced, minified }, size) => {
        expect(scan(bytesOf(spaced), size, backEnd)).toEqual({ value: minified });
      }),
      PROPERTY,
    );
  });

  test('accepts what JSON.parse accepts, and words a fault the same way at any chunk size', () => {
    fc.assert(
      fc.property(mutatedDocuments, someSize, (bytes, size) => {
        const outcome = scan(bytes, size, backEnd);
        expect('value' in outcome).toBe(isJson(bytes));
        expect(outcome).toEqual(scan(bytes, Infinity, undefined));
      }),
      PROPERTY,
    );
  });

  test.each(SLIPS)('names the slip in %j', (line, column, pattern) => {
    for (const size of [1, 2, 3, 7, 33, 64, Infinity]) {
      const { error } = scan(bytesOf(LEAD + line), size, backEnd);
      expect(`${error.message}; ${error.hint}`).toMatch(pattern);
      expect([error.line, error.column]).toEqual([2, column]);
      expect(error.offset).toBe(bytesOf(LEAD + [...line].slice(0, column - 1).join('')).length);
    }
  });

  test('takes exactly the UTF-8 that TextDecoder takes', () => {
    for (let lead = 0x80; lead <= 0xff; lead++) {
      for (const second of [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0]) {
        for (const rest of [[], [0x80], [0xbf, 0x80], [0x80, 0x80, 0x80]]) {
          const bytes = Uint8Array.of(
            ...bytesOf(`"${'x'.repeat(lead % 70)}`),
            lead,
            second,
            ...rest,
            ...bytesOf(`${'y'.repeat(second % 90)}"`),
          );
          expect(scan(bytes, Infinity, backEnd).error?.code).toBe(isJson(bytes) ? undefined : 'invalid-text');
        }
      }
    }
  });

  test('takes exactly the escapes that JSON.parse takes', () => {
    for (let code = 0; code < 128; code++) {
      for (const form of ['\\#', '\\u#000', '\\u000#']) {
        const bytes = bytesOf(
          `${LEAD}"a": "${form.replace('#', () => String.fromCharCode(code))} and more text"}`,
        );
        expect('value' in scan(bytes, Infinity, backEnd)).toBe(isJson(bytes));
      }
    }
  });

  test('nests to 1,024 levels and no further', () => {
    const nested = (depth) => `${'[{"a":'.repeat(depth / 2)}1${'}]'.repeat(depth / 2)}`;
    for (const size of [50, Infinity]) {
      expect(scan(bytesOf(nested(1024)), size, backEnd).value).toBe(nested(1024));
      const { error } = scan(bytesOf(`[${nested(1024)}]`), size, backEnd);
      expect(error).toMatchObject({
        code: 'too-deep',
        offset: 3068,
        message: expect.stringContaining('1,024'),
      });
    }
  });

  test('carries a string, a number and whitespace over many windows', () => {
    const tokens = ['[', `"${'日本\\n語'.repeat(40_000)}"`, ',', '1'.repeat(200_000), ']'];
    expect(scan(bytesOf(tokens.join(' \n'.repeat(70_000))), 100_003, backEnd).value).toBe(tokens.join(''));
  });
});

test('the kernel did its share', () => expect(taken.minify).toBeGreaterThan(1e6));
