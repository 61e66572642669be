import { expect, test } from 'vitest';
import { Random } from '../../../fuzz/random.js';
import { replace } from '../../../src/find.js';
import { DOCUMENTS, newValueOf, oldValueOf, sampleOf } from '../../support/documents.js';

const RUNS = 100;

test.each(Object.keys(DOCUMENTS))(
  'in %s, a value reads back and all else stays',
  async (name) => {
    for (let seed = 0; seed < RUNS; seed++) {
      const random = new Random(seed);
      const { key, before, after, spell, read } = sampleOf(name, random);
      const [old, data] = [oldValueOf(random), newValueOf(random)];
      const input = before + spell(old) + after;
      expect(await replace(input, key, old), `seed ${seed}`).toBe(input);
      const result = await replace(input, key, data);
      expect([result.slice(0, before.length), result.slice(-after.length)], `seed ${seed}`).toEqual([
        before,
        after,
      ]);
      const digits = await read(result);
      expect(digits, `seed ${seed}`).toMatch(/^[\w+/\s-]*[=\s]*$/);
      expect(Buffer.from(digits, 'base64'), `seed ${seed}`).toEqual(data);
    }
  },
  60_000,
);
