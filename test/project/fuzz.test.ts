import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { TARGETS } from '../../fuzz/targets.js';

test.each(Object.keys(TARGETS))('a quick run finds nothing in %s', async (name) => {
  const finds = [];
  for (let seed = 0; seed < (name === 'scanners' ? 200 : 3000); seed++) {
    try {
      await TARGETS[name](new Random(seed));
    } catch (error) {
      finds.push(`seed ${seed}: ${error.message.slice(0, 300)}`);
    }
  }
  expect(finds).toEqual([]);
});
