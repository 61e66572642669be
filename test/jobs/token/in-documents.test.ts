import { describe, expect, test } from 'vitest';
import { tokenAt } from '../../../src/formats/jwt/bounds.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { inspectSource } from '../../../src/jobs/inspect/inspect-job.js';
import { openVerified } from '../../../src/jobs/token/open-verified.js';
import { hmacToken, SECRET, shownToken } from '../../support/tokens.js';

const TOKEN = hmacToken({ exp: 4e9 });
const FACTS = { algorithm: 'HS256', expiresAt: '2096-10-02T07:06:40Z', isExpired: false };

const verified = (input, note = () => {}) => openVerified(sourceOf(input), { secret: SECRET }, note);

test('of a document, only its one token is offered', async () => {
  const notes = [];
  const input = JSON.stringify({ avatar: 'aGVsbG8gd29ybGQ=', token: `Bearer ${TOKEN}` });
  const { items, document } = await verified(input, ({ message }) => notes.push(message));
  expect([items.map(({ key }) => key), document, notes]).toEqual([
    ['/token'],
    undefined,
    [expect.stringMatching(/^took the field "\/token"; left out the field "\/avatar"/)],
  ]);
});

test.each([
  ['ambiguous', { a: TOKEN, b: TOKEN }],
  ['not-found', { a: 'aGk=' }],
  ['invalid-signature', { a: 'aGk=', b: hmacToken({}, undefined, 'another secret') }],
])('a document is refused as %s', async (code, values) => {
  await expect(verified(JSON.stringify(values))).rejects.toMatchObject({ code });
});

test.each([
  `{"id_token":"${TOKEN}"}`,
  `TOKEN=${TOKEN}`,
  `10:00:01 GET /me 200 auth=${TOKEN} 3ms`,
  `token: ${TOKEN}`,
])('the token in %j is verified, and inspect gives its dates', async (input) => {
  expect((await verified(input)).items).toHaveLength(1);
  expect((await inspectSource(sourceOf(input), {})).items.map(({ jwt }) => jwt)).toEqual([FACTS]);
});

test('a picked segment is verified by its own token, and by no other', async () => {
  const input = JSON.stringify({ good: TOKEN, bad: hmacToken({}, undefined, 'another secret') });
  const open = (pick) => openVerified(sourceOf(input), { secret: SECRET, pick }, () => {});
  expect((await open('/good/payload')).items.map(({ key }) => key)).toEqual(['/good/payload']);
  await expect(open('/bad/payload')).rejects.toMatchObject({ code: 'invalid-signature' });
});

describe('a token that is split over lines of source', () => {
  const shown = '{"header":{"alg":"HS256"},"payload":{"exp":4000000000}}\n';
  const dot = TOKEN.indexOf('.');

  test.each(['\\\n', '\\\r\n    ', '" +\n  "', '"\n  + "', '"\n  "', '" .\n"', '" \\\n "'])(
    'by %j is read and verified',
    async (joint) => {
      for (const first of [
        dot - 6,
        dot,
        dot + 1,
        dot + 9,
        TOKEN.lastIndexOf('.'),
        TOKEN.lastIndexOf('.') + 1,
      ]) {
        const split = [TOKEN.slice(0, first), TOKEN.slice(first, -7), TOKEN.slice(-7)].join(joint);
        const input = `let token = "${split}";\n`;
        expect((await shownToken(input)).text).toBe(shown);
        expect((await shownToken(input, { pick: 'token/payload' })).text).toBe('{"exp":4000000000}');
        expect(await (await verified(input)).items[0].token()).toBe(TOKEN);
      }
    },
  );

  test('does not take in what is added to it', async () => {
    const { items } = await verified(`let token = "${TOKEN}" + "suffix";`);
    expect(await items[0].token()).toBe(TOKEN);
  });

  test('may have 256 joints', () => {
    const token = hmacToken({ a: 'a'.repeat(300) });
    const split = (count) =>
      [...token.slice(0, count), token.slice(count)].join('\\\n').replace('e\\\ny', 'ey');
    const lengthOf = (text) => tokenAt(text)?.text.length;
    expect([lengthOf(split(257)), lengthOf(split(258))]).toEqual([split(257).length, undefined]);
  });
});

test('spaces in a token are line ends, unless words follow it', async () => {
  expect((await shownToken(TOKEN.replace(/.{24}/g, '$& '), { pick: 'payload' })).text).toBe(
    '{"exp":4000000000}',
  );
  const cut = TOKEN.slice(0, -5).replace(/.{24}/g, '$& ');
  expect((await shownToken(cut)).text).toContain('{"exp":4000000000}');
  for (const words of [' is old', ' QUJD', ' x'])
    expect((await verified(TOKEN + words)).isVerified).toBe(true);
});
