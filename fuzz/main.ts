import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { Random } from './random.js';
import { TARGETS } from './targets.js';

// npm run fuzz -- [--minutes N] [--seed N] [--only TARGET]
// Each case has a seed of its own, so `--only TARGET --seed N --minutes 0` runs a find again.
const { values } = parseArgs({
  options: { minutes: { type: 'string' }, seed: { type: 'string' }, only: { type: 'string' } },
});
const names = values.only ? [values.only] : Object.keys(TARGETS);
if (!(names[0] in TARGETS)) throw new Error(`choose a target from ${Object.keys(TARGETS).join(', ')}`);
const firstSeed = Number(values.seed ?? Math.floor(Math.random() * 2 ** 30));
const end = Date.now() + Number(values.minutes ?? 20) * 60_000;

// A loop that never ends cannot report itself, so another thread watches the seed move on.
const current = new Int32Array(new SharedArrayBuffer(4));
const watchdog = `const current = require('node:worker_threads').workerData;
  for (let seed = current[0]; ; seed = current[0]) {
    Atomics.wait(current, 0, seed, 60000);
    if (current[0] !== seed) continue;
    require('node:fs').writeSync(2, 'seed ' + seed + ' hangs\\n');
    process.kill(process.pid, 'SIGKILL');
  }`;
new Worker(watchdog, { eval: true, workerData: current }).unref();

console.log(`fuzzing ${names.join(', ')} from seed ${firstSeed}`);
const MOST_FINDS = 10;
let finds = 0;
let seed = firstSeed;
do {
  Atomics.store(current, 0, seed);
  for (const name of names) {
    try {
      await TARGETS[name](new Random(seed));
    } catch (error) {
      finds++;
      console.error(`\n--only ${name} --seed ${seed}\n${(error as Error).stack?.slice(0, 1500)}`);
    }
  }
  seed++;
} while (Date.now() < end && finds < MOST_FINDS);
console.log(`${seed - firstSeed} cases for each target, ${finds} finds`);
process.exit(finds > 0 ? 1 : 0);
