import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** What needs a browser, large inputs, long sweeps or many processes. Only `npm run test:quick` leaves it out. */
const SLOW = [
  'test/cli/**',
  'test/web/**',
  'test/**/{in-browser,memory,property,streaming}.test.ts',
  'test/codecs/base64/back-ends.test.ts',
  'test/codecs/digits.test.ts',
  'test/jobs/find/library.test.ts',
  'test/jobs/packing-streams.test.ts',
  'test/jobs/stops.test.ts',
  'test/project/{docs,fuzz}.test.ts',
  'test/values/{damage,planted}.test.ts',
];

/** These mock a module, so each needs a process of its own. The other files share one, which is faster. */
const MOCKING = ['test/jobs/stops.test.ts', 'test/jobs/find/close-calls.test.ts'];

/** Vitest starts the largest files first. These are small but take longest, and one would end alone on an idle machine. */
const LONGEST = /\/(?:limits|fuzz|planted|damage|streaming|back-ends|property|large|threads)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rankOf = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}

export default defineConfig(({ mode }) => {
  const leftOut = { quick: SLOW, coverage: ['test/web/**'] }[mode] ?? [];
  const shared = {
    // These act on the processes that tests start.
    env: {
      // No test uses TLS, and where this is set, Node 20 reads all its certificates at each start of the command.
      NODE_EXTRA_CA_CERTS: '',
      ...(process.env.SEXTET_COVERAGE && { NODE_V8_COVERAGE: process.env.SEXTET_COVERAGE }),
    },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  };
  return {
    test: {
      // Vitest keeps a core spare by default, which on two cores runs one file at a time.
      maxWorkers: '100%',
      sequence: { sequencer: LongestFirst },
      globalSetup: 'test/support/install-tools.ts',
      projects: [
        {
          test: {
            ...shared,
            name: 'shared',
            include: ['test/**/*.test.ts'],
            exclude: [...leftOut, ...MOCKING],
            isolate: false,
            setupFiles: 'test/support/fresh-modules.ts',
          },
        },
        { test: { ...shared, name: 'mocking', include: MOCKING, exclude: leftOut } },
      ],
    },
  };
});
