import { expect, test, vi } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { CONTEXTS, DAMAGE, VALUES } from '../../fuzz/transport.js';
import { sourceOf } from '../../src/jobs/feed.js';
import { addStops } from '../../src/jobs/reading/find-stops.js';
import { OpenedInput } from '../../src/jobs/reading/opened-input.js';

vi.mock('../../src/jobs/reading/find-stops.js', { spy: true });

const MARKS = [
  'DATA:;base64,YQ',
  'data%3A%3Bbase64%2CYQ',
  '=?utf-8?b?YQ==?=',
  'cn:: YQ==',
  'cGx1bQ%3D%3D',
  'OrderController',
  'begin 644 a\n#86)C\n`\nend',
];

async function sitesIn(text) {
  const sites = [];
  const input = await OpenedInput.open(sourceOf(text), {});
  for await (const _ of input.scan({
    site: ({ key, start, end, evidence }) => sites.push([key, start, end, evidence]),
  }));
  return sites;
}

test('the kernel skips nothing that the scanner would stop at', async () => {
  const random = new Random(64);
  const transports = [...Object.values(CONTEXTS), ...Object.values(DAMAGE), () => random.pick(MARKS)];
  let text = `A log.\n${'Nothing here.\n'.repeat(80_000)}`;
  for (let count = 0; count < 5000; count++) {
    const bytes = random
      .pick(Object.values(VALUES))(random)
      .subarray(0, random.pick([5, 9, 14, 1000]));
    text += `${random.pick(transports)(bytes.toString('base64'), random)}\n${' '.repeat(random.below(9))}\n`;
  }
  const skipping = await sitesIn(text);
  expect([addStops.mock.calls.length > 0, skipping.length > 3000]).toEqual([true, true]);
  addStops.mockImplementation((stops, { length }, at) => {
    for (let index = 0; index < length; index++) stops.add(at + index);
  });
  expect(skipping).toEqual(await sitesIn(text));
});
