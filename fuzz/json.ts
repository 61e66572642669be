import assert from 'node:assert/strict';
import { createJsonReader } from '../src/json/reader.js';
import { RelaxedMinifier } from '../src/json/relaxed.js';
import { minify, prettify } from '../src/json.js';
import { FROM_UTF8 } from '../src/text/locator.js';
import { checkPlace, KERNEL, runChunks } from './outcome.js';
import type { Random } from './random.js';

const TOKENS = [
  ...'{}[],:"\'\\/*0-+.eEu \n\r\t\x01é🙂\ufeff',
  '//',
  '/*',
  '*/',
  'true',
  'null',
  'None',
  '\\u00',
  '{"a":',
  '“',
];
const CHARACTERS = [
  ...'abc é日🙂/*,:]',
  '\\"',
  '\\\\',
  '\\n',
  '\\/',
  '\\u00e9',
  '\\ud800',
  'a longer run of plain text',
];
const BARE = [
  '0',
  '-0',
  '1.50',
  '1e400',
  '-12.5E-3',
  '9007199254740995',
  `0.${'3'.repeat(40)}`,
  'true',
  'false',
  'null',
];

/** The same value written twice: minified, and loosely. */
function generate(random: Random, depth: number, isRelaxed: boolean): [string, string] {
  const gap = (): string =>
    random.pick([
      '',
      '',
      ' ',
      '\r\n',
      `\n${' '.repeat(random.below(70))}`,
      ...(isRelaxed ? ['/* " */', "// '\n"] : []),
    ]);
  const string = (): [string, string] => {
    const body = Array.from({ length: random.length() >> (depth > 2 ? 1 : 4) }, () =>
      random.pick(CHARACTERS),
    ).join('');
    return [`"${body}"`, isRelaxed && random.oneIn(2) ? `'${body}'` : `"${body}"`];
  };
  const kind = random.below(depth > 0 ? 4 : 2);
  if (kind === 0) return string();
  if (kind === 1) return Array(2).fill(random.pick(BARE)) as [string, string];
  const members = Array.from({ length: random.below(6) }, () => {
    const [tight, loose] = generate(random, depth - 1, isRelaxed);
    const [tightKey, looseKey] = isRelaxed && random.oneIn(2) ? ['"k_é1"', 'k_é1'] : string();
    return kind === 2
      ? [tight, gap() + loose + gap()]
      : [`${tightKey}:${tight}`, `${gap()}${looseKey}${gap()}:${gap()}${loose}${gap()}`];
  });
  const [open, close] = kind === 2 ? '[]' : '{}';
  const trailing = isRelaxed && members.length > 0 && random.oneIn(2) ? ',' : '';
  return [
    open + members.map(([tight]) => tight).join() + close,
    open + members.map(([, loose]) => loose).join() + trailing + gap() + close,
  ];
}

/** By JSON.parse, and a regular expression that drops the whitespace outside strings. */
function byParse(bytes: Buffer): Buffer | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    JSON.parse(text);
    return Buffer.from(text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/gs, '$1'));
  } catch {
    return undefined;
  }
}

export function fuzzStrictJson(random: Random): void {
  const input = random.mutate(Buffer.from(generate(random, 4, false)[1]), TOKENS);
  const expected = runChunks(createJsonReader({}), [input]);
  checkPlace(expected, input);
  // A zero byte at the start makes it UTF-16, which JSON.parse does not read; nor has it a limit on depth.
  if (!input.subarray(0, 2).includes(0) && expected.error?.code !== 'too-deep')
    assert.deepEqual(expected.bytes, byParse(input));
  assert.deepEqual(runChunks(createJsonReader({}, KERNEL), random.chunks(input)), expected);
  if (expected.bytes) assert.equal(minify(prettify(input)), String(expected.bytes));
}

export function fuzzRelaxedJson(random: Random): void {
  const [tight, loose] = generate(random, 3, true);
  assert.equal(minify(loose, { relaxed: true }), tight);
  const input = random.mutate(Buffer.from(loose), TOKENS);
  const outcome = runChunks(createJsonReader({ relaxed: true }), random.chunks(input));
  checkPlace(outcome, input);
  // Wherever the strict scanner hands over, the outcome is that of rewriting from the start.
  const [everywhere, never] = [0, Infinity].map((checkpointGap) =>
    Object.assign(new RelaxedMinifier(() => FROM_UTF8, undefined, KERNEL), { checkpointGap }),
  );
  assert.deepEqual(runChunks(everywhere, random.chunks(input)), runChunks(never, [input]));
  if (outcome.bytes) assert.deepEqual(byParse(outcome.bytes), outcome.bytes);
  const strict = runChunks(createJsonReader({}), [input]);
  if (strict.bytes) assert.deepEqual(outcome, strict);
}
