import { defineConfig } from 'vitest/config';

/** What needs a browser, large inputs, long sweeps or many processes. Only `npm run test:quick` leaves it out. */
const SLOW = [
  'test/cli/**',
  'test/web/**',
  'test/**/{in-browser,memory,property,streaming}.test.ts',
  'test/codecs/base64/back-ends.test.ts',
  'test/codecs/digits.test.ts',
  'test/jobs/find/library.test.ts',
  'test/jobs/packing-streams.test.ts',
  // It mocks a module, which needs a run that shares none.
  'test/jobs/stops.test.ts',
  'test/project/{docs,fuzz}.test.ts',
  'test/values/{damage,planted}.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.ts'],
    // Vitest keeps a core spare by default, which on two cores runs one file at a time, and loads the source for each.
    ...(mode === 'quick' && { exclude: SLOW, maxWorkers: '100%', isolate: false }),
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
