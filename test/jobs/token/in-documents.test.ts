import { expect, test, vi } from 'vitest';
import { openInput } from '../../../src/jobs/decode/decode-job.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { inspectSource } from '../../../src/jobs/inspect/inspect-job.js';
import { openVerified } from '../../../src/jobs/token/open-verified.js';
import { hmacToken, SECRET } from '../../support/tokens.js';

vi.mock('../../../src/jobs/decode/decode-job.js', { spy: true });

const TOKEN = hmacToken({ exp: 4e9 });

/** The next input opens as a document with these values, of which those with dots are tokens. */
async function nextDocumentHolds(values) {
  const items = [];
  for (const [key, value] of Object.entries(values)) {
    const {
      document,
      items: [first],
    } = await openInput(sourceOf(value), {}, () => {});
    items.push({ ...(document ?? first), key, token: document && (async () => value) });
  }
  openInput.mockResolvedValueOnce({
    envelope: 'json',
    charset: 'utf-8',
    hasBom: false,
    items,
    document: items[0],
  });
}

const verified = (note = () => {}) => openVerified(sourceOf(''), { secret: SECRET }, note);

test('of a document, only its one token is offered', async () => {
  await nextDocumentHolds({ '/avatar': 'aGk=', '/token': TOKEN });
  const notes = [];
  const { items, document } = await verified(({ message }) => notes.push(message));
  expect([items.map(({ key }) => key), document, notes]).toEqual([
    ['/token'],
    undefined,
    ['took "/token", the only token'],
  ]);
});

test.each([
  ['ambiguous', { a: TOKEN, b: TOKEN }],
  ['not-found', { a: 'aGk=' }],
  ['invalid-signature', { a: 'aGk=', b: hmacToken({}, undefined, 'another secret') }],
])('a document is refused as %s', async (code, values) => {
  await nextDocumentHolds(values);
  await expect(verified()).rejects.toMatchObject({ code });
});

test("inspect gives a token's dates with its item", async () => {
  await nextDocumentHolds({ a: 'aGk=', b: TOKEN });
  const { items } = await inspectSource(sourceOf(''), {});
  expect(items.map(({ jwt }) => jwt)).toEqual([
    undefined,
    { algorithm: 'HS256', expiresAt: '2096-10-02T07:06:40Z', isExpired: false },
  ]);
});
