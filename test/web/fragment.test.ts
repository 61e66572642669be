import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { openInput } from '../../src/jobs/decode/decode-job.js';
import { sourceOf } from '../../src/jobs/feed.js';
import { fragmentOf } from '../../src/web/worker/fragment.js';
import { problemOf } from '../../src/web/worker/problem.js';

const wrapped = (digits, width, joint) => digits.match(new RegExp(`.{1,${width}}`, 'g')).join(joint);

/** Each ends in its value, so that a cut falls inside it. */
const CONTAINERS = [
  (digits) => digits,
  (digits) => wrapped(digits, 76, '\r\n'),
  (digits) => `-----BEGIN MESSAGE-----\n${wrapped(digits, 64, '\n')}`,
  (digits) => `{"id": "YW5vdGhlciB3aG9sZSB2YWx1ZQ==", "body": "${digits.replaceAll('/', '\\/')}`,
  (digits) => `{"body": "${wrapped(digits, 64, '\\n')}`,
  (digits) => `https://shop.test/?state=${encodeURIComponent(digits)}`,
  (digits) => `<img alt="é" src="data:application/octet-stream;base64,${digits}`,
  (digits) => `apiVersion: v1\nkind: Secret\ndata:\n  user: YWRh\n  blob: ${digits}`,
  (digits) => `12:00:01 INFO got payload ${digits}`,
];

function bytesFor(seed) {
  const random = createHash('shake256', { outputLength: 300 }).update(String(seed)).digest();
  return seed % 2 ? random : random.map((byte) => (byte % 6 ? 0x61 + (byte % 26) : 0x20));
}

async function problemIn(text) {
  const ignore = () => {};
  try {
    for (const item of (await openInput(sourceOf(text), {}, ignore)).items)
      await item.write({ write: ignore, note: ignore });
  } catch (error) {
    return problemOf(error);
  }
}

test('what is shown of a cut value is its start, and nearly always something is', async () => {
  const tally = { right: 0, nothing: 0, wrong: [] };
  for (let seed = 0; seed < 1800; seed++) {
    const bytes = bytesFor(seed);
    const whole = CONTAINERS[seed % CONTAINERS.length](bytes.toString('base64'));
    const text = whole.slice(0, -(1 + ((seed * 37) % 331)));
    const problem = await problemIn(text);
    if (!problem) continue;
    const fragment = await fragmentOf({ text, charset: 'utf-8' }, { settings: {} }, problem);
    if (!fragment) tally.nothing++;
    else if (bytes.toString('hex').startsWith(fragment.preview.hex.digits)) tally.right++;
    else tally.wrong.push(text);
  }
  expect(tally.wrong).toEqual([]);
  expect(tally.right).toBeGreaterThan(Math.max(500, 19 * tally.nothing));
});
