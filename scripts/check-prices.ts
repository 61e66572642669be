import { isDeepStrictEqual } from 'node:util';
import { readBoundsCases, resultOf } from '../fuzz/bounds.js';
import { PRICES } from '../src/values/segmenter/prices.js';

// Moves each price up and down, and shows which case of test/values/bounds.txt then fails. Exits with 1 if a price
// can be moved both ways unnoticed. One way may be harmless: nothing outbids a saving that already always wins.

/** A thousand times likelier or less likely. A larger price is doubled and dropped. */
const STEP = 10;

const cases = readBoundsCases();

async function firstFailure(): Promise<string | undefined> {
  for (const given of cases) if (!isDeepStrictEqual(await resultOf(given), given)) return given.title;
  return undefined;
}

const failing = await firstFailure();
if (failing) throw new Error(`"${failing}" fails with the prices as they are`);

const counts = [0, 0, 0];
for (const [name, price] of Object.entries(PRICES)) {
  const failures: (string | undefined)[] = [];
  const size = Math.max(STEP, Math.abs(price));
  for (const step of [-size, size]) {
    Object.assign(PRICES, { [name]: price + step });
    failures.push(await firstFailure());
  }
  Object.assign(PRICES, { [name]: price });
  counts[failures.filter(Boolean).length]++;
  console.log(
    `${name} ${price}\n  lower:  ${failures[0] ?? 'UNNOTICED'}\n  higher: ${failures[1] ?? 'UNNOTICED'}`,
  );
}
console.log(`${counts[2]} prices are held both ways, ${counts[1]} one way, ${counts[0]} not at all`);
process.exitCode = counts[0] > 0 ? 1 : 0;
