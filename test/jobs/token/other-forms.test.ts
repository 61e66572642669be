import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { unpack } from '../../../src/envelope.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { openVerified } from '../../../src/jobs/token/open-verified.js';
import { SECRET, segment } from '../../support/tokens.js';

const HEADER = { alg: 'HS256', b64: false, crit: ['b64'] };

test.each(['{"a":1}', '{"a":"x=1&y=2","b":[1,2]}', '{"to": "the big wide world"}'])(
  'a token with the unencoded payload %s is read and verified',
  async (payload) => {
    const signed = `${segment(HEADER)}.${payload}`;
    const token = `${signed}.${createHmac('sha256', SECRET).update(signed).digest('base64url')}\n`;
    const { items, notes } = await unpack(token, { pick: 'payload' });
    expect(Buffer.from(items[0].bytes).toString()).toBe(payload);
    expect(notes.map(({ code }) => code)).toContain('unverified');
    const verified = (input, pick) => openVerified(sourceOf(input), { secret: SECRET, pick }, () => {});
    expect((await verified(token)).isVerified).toBe(true);
    expect((await verified(token, 'header')).isVerified).toBe(true);
    for (const pick of [undefined, 'header'])
      await expect(verified(token.replace('{"', '{ "'), pick)).rejects.toMatchObject({
        code: 'invalid-signature',
      });
  },
);

test('the refusal of an encrypted token names its algorithms', async () => {
  const token = `${segment({ alg: 'dir', enc: 'A128GCM' })}..aGVsbG8gd29ybGQh.aGVsbG8.aGVsbG8gd29ybGQh`;
  await expect(unpack(token)).rejects.toMatchObject({
    message: expect.stringContaining('with alg dir and enc A128GCM'),
    hint: expect.stringContaining('decode --pick header shows'),
  });
});
