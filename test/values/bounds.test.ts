import { expect, test } from 'vitest';
import { readBoundsCases, resultOf } from '../../fuzz/bounds.js';
import { unpack } from '../../src/envelope.js';
import { find, replace } from '../../src/find.js';
import { Reading } from '../../src/values/segmenter/reading.js';
import { seededBytes } from '../support/coders.js';
import { found, refusal } from '../support/unpacking.js';

test.each(readBoundsCases())('$title', async (given) => expect(await resultOf(given)).toEqual(given));

const random = (length, seed) => Buffer.from(seededBytes(length, seed)).toString('base64');
const messagesOf = async (input, options) =>
  (await unpack(input, options)).notes.map(({ message }) => message).join('\n');

test('a close call is named by decode and by find, and refused by set', async () => {
  const input = `Keys:\n${random(81, 8)}\n${random(45, 9)}\n`;
  expect(await messagesOf(input, { pick: '#1' })).toMatch(/close call: it may instead go on with "/);
  const notes = [];
  for await (const _ of find(input, { onNote: ({ message }) => notes.push(message) }));
  expect(notes).toEqual([
    expect.stringMatching(/^2:1: .*go on with/),
    expect.stringMatching(/^3:1: .*start earlier/),
  ]);
  await expect(replace(input, '#1', 'new')).rejects.toMatchObject({ code: 'ambiguous' });
});

test.each(['\n', ' '])(
  'padded pieces decode as one, though one is as wide as a line, parted by %j',
  async (gap) => {
    const pieces = [13, 16, 48, 19].map((size) => Buffer.from(seededBytes(size, size)));
    const { items } = await unpack(pieces.map((piece) => piece.toString('base64')).join(gap));
    expect(items.map(({ bytes }) => Buffer.from(bytes))).toEqual([Buffer.concat(pieces)]);
  },
);

const LARGE = '// The server started, and is ready.\n'.repeat(130);

test.each([2, 4, 8, 11])(
  'in a large input, a first literal of %i digits belongs to the value',
  async (count) => {
    const digits = btoa('server=db01 has been reset');
    const input = `${LARGE}x = "${digits.slice(0, count)}" +\n  "${digits.slice(count)}";\n`;
    expect((await found(input)).texts).toEqual(['server=db01 has been reset']);
  },
);

test('in a large input, short groups that go back too far are a close call', async () => {
  const inGroups = (size) => `${LARGE}${random(size, 3).replace(/.{8}(?=.)/g, '$& ')}\n`;
  expect((await unpack(inGroups(149))).items.map(({ bytes }) => bytes.length)).toEqual([149]);
  expect(await messagesOf(inGroups(299))).toMatch(/close call: it may instead start earlier/);
});

test('a joint that ends in a number takes in no digit of the value', async () => {
  const lines = [random(48, 1), `42${random(48, 2).slice(2)}`, `7${random(20, 3).slice(1)}`];
  const { items } = await unpack(
    `See mailto:a?body=%3E%20${lines.map(encodeURIComponent).join('%0A%3E%20')} now`,
  );
  expect(items.map(({ bytes }) => Buffer.from(bytes).toString('base64'))).toEqual([lines.join('')]);
});

test('a copy of a reading has all its fields', () => {
  const reading = Object.assign(
    new Reading(),
    Object.fromEntries(Object.keys(new Reading()).map((key) => [key, key])),
  );
  expect(reading.copy()).toEqual(reading);
});

test('the error for a lost digit points to the end of the short line', async () => {
  const lines = random(200, 7).match(/.{1,64}/g);
  const input = lines.with(2, lines[2].slice(1)).join('\n');
  expect(await refusal(input)).toMatch(/^truncated 3:64 this line is one character shorter/);
});

test('colour codes have no width, and set keeps them', async () => {
  const [on, off] = ['\x1b[01;31m\x1b[K', '\x1b[m\x1b[K'];
  const line = (digits) => `\x1b[34;1m"k"\x1b[0m: \x1b[0;32m"${digits}"\x1b[0m\n`;
  const input = line(`bWluZ${on}CB0aGU${off}gZ2Fw`);
  expect((await found(input, { pick: 'k' })).texts).toEqual(['mind the gap']);
  expect(await replace(input, 'k', 'step over it')).toBe(line(btoa('step over it') + on + off));
});

test('set replaces the short last line of an element', async () => {
  const element = (digits) => `<r><k>\n${digits}\n</k></r>\n`;
  expect(await replace(element(`${random(36, 3)}\nrpDq`), 'k', 'the new value')).toBe(
    element(btoa('the new value')),
  );
});

test('a value behind numbered prefixes may have any number of lines', async () => {
  const digits = random(90_000, 5);
  const lines = digits.match(/.{1,76}/g).map((line, index) => `[part ${index}] ${line}\n`);
  const { items } = await unpack(`A log.\n${lines.join('')}`);
  expect(items.map(({ bytes }) => Buffer.from(bytes).toString('base64'))).toEqual([digits]);
});

test('each of 8,000 values of one length in an array is listed', async () => {
  const values = Array.from({ length: 8000 }, (_, index) =>
    btoa(`order ${String(index).padStart(5, '0')} was paid, yes!!`),
  );
  let count = 0;
  for await (const { size } of find(JSON.stringify(values))) count += Number(size === 27);
  expect(count).toBe(8000);
});

test.each([
  ['TVKY72MVDBRNS5NURV7DYQEF5M3V3WEQ', /looks like Base32/],
  ['ca978112ca1bbdcafac231b39a23dc4d', /looks like hex/],
  [`whsec_${random(24, 2)}`, /left out the prefix "whsec_"/],
  [`base64-${btoa('{"access":"a long one"}')}`, /left out the prefix "base64-"/],
  [btoa('{"Statement":[{"a":1}]}').replace('=', '_'), /may stand for padding/],
  ['DATA+OMITTED', /placeholder/],
])('%s gets the same bytes and note alone and in a field', async (digits, note) => {
  const inputs = [
    [digits],
    [JSON.stringify({ k: digits }), { pick: 'k' }],
    [`A=1\nk=${digits}\n`, { pick: 'k' }],
  ];
  const { texts } = await found(digits);
  for (const [input, options] of inputs) {
    expect(await messagesOf(input, options)).toMatch(note);
    expect((await found(input, options)).texts).toEqual(texts);
  }
});

const [ONE, TWO] = [btoa('the first of two'), btoa('and the second one')];

test.each([
  [
    `<plist><dict><key>Salt</key><data>${ONE}</data><key>A &amp; B</key>\n<data>${TWO}</data></dict></plist>`,
    'A & B',
  ],
  [
    `<r><data name="a"><value>${ONE}</value></data><data name="logo"><value>${TWO}</value></data></r>`,
    'logo',
  ],
  [`<r><add key="a" value="${ONE}"/><add key='Shared' value="${TWO}"/></r>`, 'Shared'],
])('--pick takes the name that XML gives: %#', async (input, pick) =>
  expect((await found(input, { pick })).texts).toEqual(['and the second one']),
);

test.each([`<r><k>${ONE}, ${TWO}</k></r>`, `<r><a name="k">${ONE}</a><b name="k">${TWO}</b></r>`])(
  'a name that fits two values is refused: %s',
  async (input) => expect(await refusal(input, { pick: 'k' })).toMatch(/^ambiguous .*2 items/),
);

test.each([90_000, 900_000])(
  'a word after %i wrapped bytes is named, whether the input is held or streams',
  async (size) =>
    expect(await messagesOf(`${random(size, 4).replace(/.{76}/g, '$&\n')}\ndone\n`)).toMatch(/"done"/),
);

test.each(['smtp_pw=', 'AWS_KEY=', 'S3Token='])(
  'set leaves the empty variable %s below a value',
  async (next) => {
    for (const size of [24, 48])
      expect(await replace(`K=${random(size, 6)}\n${next}\nB=1\n`, 'K', 'new')).toBe(
        `K=bmV3\n${next}\nB=1\n`,
      );
  },
);

test('the older uuencode is read outside a mail', async () => {
  const input = 'See below.\nbegin 644 a.txt\n%:&5L;&\\`\n`\nend\n';
  expect((await unpack(input)).items).toMatchObject([
    { name: 'a.txt', bytes: new TextEncoder().encode('hello') },
  ]);
});

test('for prose, the error points to the first character that is not Base64', async () =>
  expect(await refusal('Hello, world. This is prose.')).toMatch(
    /^invalid-character 1:6 "," is not Base64; .*encode/,
  ));

test.each([
  ['api_token_R0lGODlhAQABAIAAAP8AAAAA', /"api_token_" looks like a prefix/],
  ['files/documents/eyJpZCI6NTc5NiwibSI6IiQ0MCJ9', /"files\/documents\/" looks like a path/],
  [`${random(201, 1).replace(/.{64}/g, '$&+\n')}\n`, /ends in "\+", as in a table/],
])('canonical Base64 is decoded whole, with a note on its looks: %s', async (input, note) => {
  const { items, notes } = await unpack(input);
  expect(Buffer.from(items[0].bytes)).toEqual(Buffer.from(input, 'base64'));
  expect(notes).toEqual([{ code: 'caution', message: expect.stringMatching(note) }]);
});

test('a value is found after more than a MiB of one word', async () =>
  expect((await found(`${'word '.repeat(300_000)}token=aGVsbG8gd29ybGQ=\n`)).texts).toEqual(['hello world']));

test('narrow lines that end out of sight are a close call, and a long list is none', async () => {
  const notesOn = async (lead) => {
    const lines = random(90_011, 7).match(/.{1,40}/g);
    const notes = [];
    const input = `Output:\n${lines.map((line) => `${lead}${line}\n`).join('')}`;
    for await (const _ of find(input, { onNote: ({ message }) => notes.push(message) }));
    return notes;
  };
  expect((await notesOn('')).at(-1)).toMatch(/^3002:1: .*close call: it may instead start earlier/);
  expect(await notesOn('id=')).toEqual([]);
});

test('groups that may be values of their own are joined with a note', async () =>
  expect(await messagesOf(`${random(33, 1)} ${random(33, 2)} ${random(33, 3)}`)).toMatch(
    /groups were joined/,
  ));

test.each(['', 'x'])('a long line of blanks after %j, below a variable, is passed over', async (word) =>
  expect((await found(`A=aGVsbG8gd29ybGQ=\n${word}${' '.repeat(60_000)}!\n`)).texts).toEqual(['hello world']),
);
