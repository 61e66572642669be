import { expect, test } from 'vitest';
import { sourceOf } from '../../../src/jobs/feed.js';
import { inspectSource } from '../../../src/jobs/inspect/inspect-job.js';
import { openVerified } from '../../../src/jobs/token/open-verified.js';
import { hmacToken, SECRET } from '../../support/tokens.js';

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
