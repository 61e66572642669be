import { describe, expect, test } from 'vitest';
import { ByteCollector } from '../../src/core/bytes.js';
import { unpack } from '../../src/envelope.js';
import { openInput } from '../../src/jobs/decode/decode-job.js';
import { bytesOf, textOf } from '../support/coders.js';
import { found, refusal } from '../support/unpacking.js';

/** The damaged input, its bytes, and what its note says. */
const REPAIRS = [
  ['"aGk="', 'hi', /quotes/],
  ["'aGk=',\n", 'hi', /quotes/],
  ['“aGk=”', 'hi', /quotes/],
  ["b'aGk='", 'hi', /Python/],
  ['```\naGk=\n```\n', 'hi', /fence/],
  ['```base64\r\naGk=\r\n```', 'hi', /fence/],
  ['```aGk=```', 'hi', /fence/],
  ['aGk%3D', 'hi', /percent/],
  ['%22aGk%3D%22', 'hi', /quotes/],
  ['&quot;aGk=&quot;', 'hi', /quotes/],
  ['data%3Atext%2Fplain%3Bbase64%2CaGk%3D', 'hi', /percent/],
  ['data%3Atext%2Fplain%3Bbase64%2CaGk=', 'hi', /percent/],
  ['Pj4%2bPz8%2F%0D%0AaGk%253D', '>>>???hi', /percent/],
  ['Pj4\\u002BPz8\\/\\r\\naGk\\u003d', '>>>???hi', /JSON/],
  ['aGVs&#13;\nbG8&#x3D;', 'hello', /XML/],
  ['Pj4&plus;&amp;#10;', '>>>', /XML/],
  ['aGk=b2s=QQ==\nQQ', 'hiokAA', /pieces/],
  ['aG\u200bVs\u00a0bG8=\ufeff', 'hello', /zero-width/],
  ['QQ=\u200b=', 'A', /zero-width/],
  ['QQ=%3D', 'A', /percent/],
  ['aGk=%\n', 'hi', /zsh/],
  ['Pj4 b2s=', '>>>ok', /"\+"/],
  ['Pj4%20b2s%3D', '>>>ok', /"\+"/],
  [' IA=', '\ufffd\ufffd', /"\+"/],
];

test.each(REPAIRS)('%j is repaired, with a note', async (input, text, note) => {
  const { items, notes } = await unpack(input);
  expect(textOf(items[0].bytes)).toBe(text);
  expect(notes).toContainEqual({ code: 'repair', message: expect.stringMatching(note) });
});

test.each(REPAIRS)('strict refuses %j', async (input) => {
  expect(await refusal(input, { strict: true })).toMatch(/^invalid-(character|padding) 1:/);
});

test.each([
  ['  aGVs\n\tbG8  \n\n', 'hello'],
  ['aGVs bG8=', 'hello'],
  ['aGVs bG8g d29y bGQ', 'hello world'],
  ['aGVs bG8g d29y bGQh aGk=', 'hello world!hi'],
  ['QQ==', 'A'],
  ['KEY=', '(F'],
  ['aGk= \n', 'hi'],
  ['aGk   \n', 'hi'],
  ['aGVsbG8gd2\n9ybGQsIGhp\n', 'hello world, hi'],
])('%j needs no note', async (input, text) =>
  expect(await found(input)).toMatchObject({ envelope: 'raw', texts: [text], notes: [] }),
);

test('trailing bits decode, with a note', async () =>
  expect(await found('aGl=')).toMatchObject({ texts: ['hi'], notes: ['trailing-bits'] }));

test.each([
  ['"aGk=', /^truncated 1:6 .*quotes/],
  ['```\naGk=\n', /^truncated 2:5 .*fence/],
  ["b'aG%2B\\/*'", /^invalid-character 1:10 /],
  ['```\né\u00a0\n```', /^invalid-character 2:1 /],
  ['\u200baGk%2A', /^invalid-character 1:5 /],
  ['aGVsbG8…', /^invalid-character 1:8 .*shortened/],
  ['aGVs"bG8=', /^invalid-character 1:5 .*pair/],
  ['aG=k', /^invalid-padding 1:4 /],
  ['QQ=', /^invalid-padding 1:4 /],
  ['QUJD=', /^invalid-padding 1:5 /],
  ['Pj4+Pz8_', /^mixed-alphabets 1:8 /],
])('%j is refused, at its place in the input as given', async (input, pattern) =>
  expect(await refusal(input)).toMatch(pattern),
);

describe('spaces that could be either', () => {
  const input = 'x7+Qm Zk3 9fWp2 u8Rz Lq0Tg==';

  test('are refused with both readings', async () => {
    expect(await refusal(input)).toMatch(/^ambiguous 1:6 .*16 bytes.*19 bytes.*--from raw.*--from query/);
  });

  test('and each choice gives its reading', async () => {
    const { choices } = await unpack(input).catch((error) => error);
    const readings = await Promise.all(
      choices.map(async ({ options }) => Buffer.from((await unpack(input, options)).items[0].bytes)),
    );
    expect(readings).toEqual([' ', '+'].map((space) => Buffer.from(input.replaceAll(' ', space), 'base64')));
  });
});

describe('past the first MiB', () => {
  const LONG = 'QUJD'.repeat(300_000);
  const DECODED = 'ABC'.repeat(300_000);

  async function streamed(text, tailSize) {
    const bytes = bytesOf(text);
    const chunks = [bytes.subarray(0, LONG.length - 600)];
    for (let at = chunks[0].length; at < bytes.length; at += tailSize)
      chunks.push(bytes.subarray(at, at + tailSize));
    const output = new ByteCollector();
    const notes = [];
    const note = ({ code }) => notes.push(code);
    await (await openInput({ chunks }, {}, note)).items[0].write({ write: output.add, note });
    return { text: textOf(output.view()), notes };
  }

  test.each([
    [`b'${LONG}aGk%3D'\n`, 'hi', 2],
    [`\`\`\`\n${LONG}aG\u200bk\\u003d&#10;b2s=\n\`\`\``, 'hiok', 5],
    [`"data:text/plain;base64,${LONG}aGk%3D#top"`, 'hi', 2],
    [`data%3Atext%2Fplain%3Bbase64%2C${LONG}aGk%3D`, 'hi', 1],
    [`${LONG}aGk=${' \n'.repeat(900)}%`, 'hi', 1],
  ])('repairs are the same at any chunk size (%#)', async (input, ending, noteCount) => {
    for (const size of [1, 5, 511, 100_000]) {
      const { text, notes } = await streamed(input, size);
      expect([text === DECODED + ending, notes]).toEqual([true, Array(noteCount).fill('repair')]);
    }
  });

  test('a percent-encoded data URI streams', async () => {
    for (const size of [1, 2, 100_000])
      expect((await streamed(`data:,${LONG}a%20b%c3%A9 100%!  \n`, size)).text.slice(-12)).toBe(
        'JDa bé 100%!',
      );
  });

  test('a space that contradicts the start is an error', async () => {
    expect(await refusal(`${LONG}Pj4 b2s=`)).toMatch(/^ambiguous 1:1200004 /);
    expect(await refusal(`data:;base64,${LONG}Pj4 b2s=`)).toMatch(/^ambiguous .*--from data-uri/);
  });

  test('faults are placed in the input as given', async () => {
    expect(await refusal(`\ufeff"data:;base64,\n${LONG}%2B*AA"`)).toMatch(/^invalid-character 2:1200004 /);
    expect(await refusal(`"${LONG}Q${'\n'.repeat(5000)}"`)).toMatch(/^truncated 1:1200002 /);
    const saved = Buffer.from(`\ufeff${LONG}\r\nQ*`, 'utf16le');
    await expect(unpack(saved)).rejects.toMatchObject({ offset: saved.length - 2, line: 2, column: 2 });
  });
});
