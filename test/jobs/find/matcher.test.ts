import { expect, test } from 'vitest';
import { Matcher } from '../../../src/jobs/find/matcher.js';

const MIB = 2 ** 20;

/** The first window ends inside "needle". */
const TEXT = Buffer.from(`start ${'x'.repeat(4 * MIB - 10)} needle ${'x'.repeat(5 * MIB)} end`);

test.each([
  [/^start/, true],
  [/end$/, true],
  [/ needle /, true],
  [/ nee/, true],
  [/^x/m, false],
  [/[xe]$/m, false],
  [/nee\b/, false],
  [/nee(?!dle)/, false],
])('the edge of a window is no edge of the text: %s', (pattern, expected) => {
  const matcher = new Matcher(pattern);
  for (let at = 0; at < TEXT.length; at += MIB) matcher.push(TEXT.subarray(at, at + MIB));
  expect(matcher.finish()).toBe(expected);
});
