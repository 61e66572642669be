import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { unpack } from '../../src/envelope.js';
import { replace } from '../../src/find.js';
import { found } from '../support/unpacking.js';

const TEXT = 'The ferry leaves at nine?? and >> comes back. '.repeat(4);

test.each([
  ['KEY=VGhlIGZl\ncnJ5IGxlYXZl', 'The ferry leave'],
  ['KEY=V\r\nGhlIGZlcnI=\r\n', 'The ferr'],
  ['q=VGhl\nIGY%3D\n', 'The f'],
  ['HOST=db\nKEY=VGhlIGZlc\nnJ5IGxlYXY=\nPORT=5432\n', 'The ferry leav'],
])('a value that is broken at any place is joined, with a note: %j', async (input, text) => {
  const { texts, notes } = await found(input);
  expect([texts, notes.includes('repair')]).toEqual([[text], true]);
});

test.each(['done', 'API=', 'DB_PASSWORD', 'token=', 'NEXT=1'])(
  '%s on the next line is no part of it',
  async (next) =>
    expect(await found(`export KEY=VGhlIGZlcnJ5IGxlYXZl\n${next}\n`, { pick: 'KEY' })).toMatchObject({
      texts: ['The ferry leave'],
      notes: [],
    }),
);

test('set replaces both lines', async () => {
  const changed = await replace('KEY=VGhlIGZlc\nnJ5IGxlYXY=\nPORT=5432\n', 'KEY', 'Hello!');
  expect(changed).toBe('KEY=SGVsbG8h\nPORT=5432\n');
});

test('of 4,000 broken values, none is cut short without a note', async () => {
  const counts = { right: 0, refused: 0, noted: 0, silent: 0 };
  for (let seed = 1; seed <= 4000; seed++) {
    const random = new Random(seed);
    const length = 12 + random.below(150);
    const data = Buffer.from(random.oneIn(2) ? random.bytes(length) : TEXT.slice(0, length));
    const digits = data.toString('base64');
    const at = 1 + random.below(digits.length - 1);
    const outcome = await unpack(`KEY=${digits.slice(0, at)}\n${digits.slice(at)}\n`).then(
      ({ items, notes }) => (data.equals(items[0].bytes) ? 'right' : notes.length > 0 ? 'noted' : 'silent'),
      () => 'refused',
    );
    counts[outcome]++;
  }
  expect(counts.silent).toBe(0);
  expect(counts.right).toBeGreaterThan(3900);
});

test.each([
  [
    'KEY="',
    'YwJV1tCVz7n9//UFW6f7Tmg0ffzaSIQ5oj4gPPM\nLNPcUkcE/9jzhc2VPurViiKXQLwYo98vYbXkPPo0GxRQ\n=',
    '"\n',
  ],
  ['', 'd\nU4dJgAjGgbiJgwuBmLA/JiJHdo=', '\n'],
])('a line that makes the value whole is part of it: %j%j', async (before, digits, after) => {
  const { items } = await unpack(before + digits + after);
  expect(items.map(({ bytes }) => Buffer.from(bytes))).toEqual([Buffer.from(digits, 'base64')]);
});
