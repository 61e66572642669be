import { expect, test } from 'vitest';
import { unpack } from '../../../src/envelope.js';

test.each([
  [999, '999 items are called "k"'],
  [1500, 'at least 1,000 items are called "k"'],
])('an ambiguous pick gives a true count of %i matches', async (length, message) => {
  const json = JSON.stringify(Array.from({ length }, () => ({ k: 'aGVsbG8gYWdhaW4sIGhlbGxv' })));
  await expect(unpack(json, { pick: 'k' })).rejects.toMatchObject({ code: 'ambiguous', message });
});
