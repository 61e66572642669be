import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../fuzz/random.js';
import { CONTEXTS, DAMAGE, VALUES } from '../../../fuzz/transport.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { findValues } from '../../../src/jobs/find/find-job.js';
import { mayHoldValues } from '../../../src/jobs/find/sieve.js';
import { endOfName } from '../../../src/values/segmenter/names.js';
import { base64 } from '../../support/folders.js';

function passes(input) {
  const bytes = Buffer.from(input);
  return mayHoldValues((buffer, offset) => bytes.subarray(offset).copy(buffer));
}

/** Whether `find` lists a value or gives a note. */
async function gives(input) {
  let count = 0;
  for await (const _ of findValues(sourceOf(Buffer.from(input)), { onlyCounts: true }, () => count++))
    count++;
  return count > 0;
}

const PROSE = 'Nothing to see in this line.\n';

describe('the sieve', () => {
  test('passes each of 4,000 seeded inputs in which find has something', async () => {
    const random = new Random(141);
    const transports = [...Object.values(CONTEXTS), ...Object.values(DAMAGE)];
    const lost = [];
    let giving = 0;
    for (let count = 0; count < 4000; count++) {
      const bytes = random
        .pick(Object.values(VALUES))(random)
        .subarray(0, random.pick([2, 5, 8, 9, 12, 15, 24, 90]));
      const value = random.pick(transports)(bytes.toString(random.pick(['base64', 'base64url'])), random);
      const input = `${value}\n${PROSE.repeat(random.pick([0, 1, 200]))}`;
      if (passes(input)) giving++;
      else if (await gives(input)) lost.push(value);
    }
    expect([lost, giving > 2000, giving < 3800]).toEqual([[], true, true]);
  });

  test.each([
    'kind: Secret\ndata:\n  pin: abcd\n',
    'kind: ConfigMap\nbinaryData:\n  pin: abcd\n',
    'some: thing\nand: !!binary abcd\n',
    '{"encoding": "base64", "content": "abcd"}',
    '{"kty": "RSA", "e": "AQAB", "use": "sig"}',
    '{"outputs": {"image/png": "AQAB"}}',
    '{"a field": "eyJhIjoxfQ", "n": 1}',
    '{"a field": "cmljaC5nb29k", "n": 1}',
    '<key><Exponent>AQAB</Exponent></key>',
    'const short = atob("YWJj"); // decoded',
    'Authorization: Basic YTpi\nHost: shop.test\n',
    'dn: cn=ada\ncn:: YWJj\nsn: okafor\n',
    'Subject: =?utf-8?b?YWJj?= and more\n',
    'note: SGVs bG8g d29y bGQh\n',
    'ampq ampq ampq ampq ampq ampq\n',
    'https://shop.test/users/profile/dHJ1ZQ==/edit\n',
    Buffer.from(`\ufeffsent ${base64('a few plain words')}`, 'utf16le'),
  ])('passes the short or declared value %#', async (input) => {
    expect([await gives(input), passes(input)]).toEqual([true, true]);
  });

  test('passes a value wherever a window ends', () => {
    const value = ` ${base64('plain words')} `;
    for (const edge of [65_024, 65_536, 130_048])
      for (let at = edge - 20; at < edge + 3; at++)
        expect(passes('.'.repeat(at) + value + PROSE), `${at}`).toBe(true);
  });

  test.each([
    'node_modules/yaml/dist/parse/parser.js',
    'node_modules/yaml/package.json',
    'node_modules/yaml/LICENSE',
  ])('stops %s', (path) => expect(passes(readFileSync(path))).toBe(false));
});

describe('a name', () => {
  test.each([
    'AXValueSourceType"',
    'ATTRIBUTE_SELECTOR_MODE:',
    'org/docs/Web/API/DedicatedWorkerGlobalScope)',
    'sourceMappingURL=index',
    '0x3FC526E57720DB08,',
    'rootDir\\"',
  ])('is passed over: %s', (text) => {
    expect(endOfName(text, 0)).toBe(text.search(/[^\w/]/));
  });

  test.each([
    ['text', 'cmljaC5nb29k '],
    ['padding', 'someName1pA= '],
    ['an escaped digit', 'someName%2B'],
    ['zeros', 'someNameAAAA '],
    ['an odd part', 'api/documents/attachments/download/Zk9qXw3Rb7Tz/original '],
    ['the length of a line', `${'sere'.repeat(12)} `],
    ['more length than any name', `${'some/path/'.repeat(26)} `],
  ])('is looked at if it has %s', (_, text) => {
    expect(endOfName(text, 0)).toBe(0);
  });

  test.each([
    [9, 100],
    [18, 5],
  ])('is what 20,000 random values of %i bytes are at most %i times', (size, most) => {
    const random = new Random(size);
    const values = Array.from({ length: 20_000 }, () => `${base64(random.bytes(size))} `);
    expect(values.filter((value) => endOfName(value, 0) > 0).length).toBeLessThanOrEqual(most);
  });
});
