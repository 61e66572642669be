import { expect, test } from 'vitest';
import { BOUNDED, LISTS, SECOND_SET, UNBOUNDED } from '../../fuzz/containers.js';
import { decodingOf, isListedWhole, plant, plantList } from '../../fuzz/planting.js';
import { Random } from '../../fuzz/random.js';
import { unpack } from '../../src/envelope.js';
import { find } from '../../src/find.js';

// Crosses containers, prefixes, widths, alphabets and kinds of content. PLANTED=1 prints the counts.

const EACH = 200;

async function count(name, containers, planter, seed) {
  const random = new Random(seed);
  const counts = { all: 0, listed: 0, right: 0, refused: 0, named: 0, wrong: 0 };
  for (const container of Object.values(containers)) {
    for (let round = 0; round < EACH; round++, counts.all++) {
      const planted = planter(container, random);
      counts.listed += Number(await isListedWhole({ find }, planted));
      counts[await decodingOf({ unpack }, planted)]++;
    }
  }
  if (process.env.PLANTED) console.log(name, counts);
  return counts;
}

test.each([
  ['where syntax marks both ends', BOUNDED, 0.998],
  ['elsewhere', UNBOUNDED, 0.98],
])('values are read whole %s', async (name, containers, share) => {
  const { all, listed, named, wrong } = await count(name, containers, plant, 1421);
  expect(listed / all).toBeGreaterThanOrEqual(share);
  expect(named / all).toBeLessThanOrEqual(0.002);
  expect(wrong).toBe(0);
});

test('so they are in a second set of containers', async () => {
  const { all, listed, wrong } = await count('second set', SECOND_SET, plant, 7468);
  expect(listed / all).toBeGreaterThanOrEqual(0.98);
  // Narrow lines of floats, all full and each after a label, are read as a list, of which decode takes the likeliest.
  expect(wrong).toBeLessThanOrEqual(1);
});

test('the values of a list stay apart', async () => {
  // Bare lines of 48-byte keys are also one value wrapped at 64, and are read as that.
  const { all, listed } = await count('lists', LISTS, plantList, 2045);
  expect(listed / all).toBeGreaterThanOrEqual(0.965);
});
