import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { CONTEXTS, DAMAGE, LOSS, linesOf, VALUES } from '../../fuzz/transport.js';
import { SextetError } from '../../src/core/errors.js';
import { unpack } from '../../src/envelope.js';

const EACH = 100;

/** Several items count as a refusal, because the command then asks which one. */
async function outcomeOf(text, bytes) {
  try {
    const { items, notes } = await unpack(text);
    if (items.length > 1) return 'refused';
    return bytes.equals(items[0].bytes) ? 'right' : notes.length > 0 ? 'wrongWithNote' : 'silentlyWrong';
  } catch (error) {
    if (!(error instanceof SextetError) || !error.hint) throw error;
    return 'refused';
  }
}

async function count(transports, seed) {
  const random = new Random(seed);
  const counts = { all: 0, right: 0, refused: 0, wrongWithNote: 0, silentlyWrong: 0, weakest: 1 };
  for (const transport of Object.values(transports)) {
    const [allBefore, rightBefore] = [counts.all, counts.right];
    for (const makeValue of Object.values(VALUES)) {
      for (let round = 0; round < EACH; round++, counts.all++) {
        const bytes = makeValue(random);
        counts[await outcomeOf(transport(bytes.toString('base64'), random), bytes)]++;
      }
    }
    counts.weakest = Math.min(counts.weakest, (counts.right - rightBefore) / (counts.all - allBefore));
  }
  return counts;
}

test('values in everyday contexts, and with everyday damage, come back right', async () => {
  const counts = await count({ ...CONTEXTS, ...DAMAGE }, 4648);
  expect(counts.silentlyWrong).toBe(0);
  expect(counts.wrongWithNote / counts.all).toBeLessThanOrEqual(0.002);
  expect(counts.right / counts.all).toBeGreaterThanOrEqual(0.99);
  expect(counts.weakest).toBeGreaterThanOrEqual(0.95);
});

test('values that may have lost a digit are refused', async () => {
  const counts = await count(LOSS, 2045);
  expect(counts.silentlyWrong).toBe(0);
  expect(counts.refused / counts.all).toBeGreaterThanOrEqual(0.99);
});

test('undamaged values are all right, in either alphabet and at any width', async () => {
  const random = new Random(7468);
  const wrong = [];
  for (let round = 0; round < 12_000; round++) {
    const bytes = round % 4 ? random.pick(Object.values(VALUES))(random) : random.bytes(1 + random.below(24));
    const digits = bytes.toString(random.pick(['base64', 'base64url']));
    const lines = random.oneIn(3) ? [digits] : linesOf(digits, 1 + random.below(130));
    const text = lines.join(random.pick(['\n', '\r\n'])) + random.pick(['', '\n']);
    if ((await outcomeOf(text, bytes)) !== 'right') wrong.push(text);
  }
  expect(wrong).toEqual([]);
});
