import { describe, expect, test } from 'vitest';
import { isMap, isScalar, isSeq, stringify } from 'yaml';
import { Random } from '../../fuzz/random.js';
import { find } from '../../src/find.js';
import { pointerTo } from '../../src/formats/json/siblings.js';
import { keyOf } from '../../src/formats/secret/yaml-manifest.js';
import { isBinary, MOST_BYTES, YamlSource } from '../../src/formats/yaml/parsing.js';
import { Outline, pointerIn } from '../../src/formats/yaml/tokens.js';
import { byteString } from '../../src/text/byte-string.js';
import { base64 } from '../support/folders.js';

/** Each scalar's pointer, bounds and tag by the library's tree; `undefined` if the library refuses the text. */
function byTree(text) {
  const scalars = [];
  let source: YamlSource;
  try {
    source = new YamlSource(text, 0);
  } catch {
    return undefined;
  }
  const visit = (node, pointer) => {
    const { start, end } = isScalar(node) ? source.rangeOf(node) : {};
    if (start < end) scalars.push([pointer, start, end, isBinary(node)]);
    if (isSeq(node)) for (const [index, item] of node.items.entries()) visit(item, `${pointer}/${index}`);
    if (isMap(node)) for (const pair of node.items) visit(pair.value, pointerTo(pointer, keyOf(pair)));
  };
  for (const { contents } of source.documents) visit(contents, '');
  return scalars;
}

function byTokens(text) {
  const result = { scalars: [], hasDoubt: false };
  const scalar = ({ start, end, isBinary }, owner) =>
    start < end && result.scalars.push([pointerIn(owner), start, end, isBinary]);
  const doubt = () => Object.assign(result, { hasDoubt: true });
  new Outline(0, { scalar, doubt, comment() {}, close() {} }).push(text, true);
  return result;
}

const WORDS = [
  'a',
  'name',
  'a/b~c',
  'é 長',
  'two words',
  'it\'s "so"',
  'a: b',
  '- x',
  '#1',
  'l1\nl2\n',
  ' in\ndent',
  '',
  7,
  null,
];

function dataOf(random, depth) {
  const several = (make) => Array.from({ length: random.below(4) }, make);
  const kind = depth > 3 ? 0 : random.below(4);
  if (kind === 1) return several(() => dataOf(random, depth + 1));
  if (kind > 1)
    return Object.fromEntries(several(() => [random.pick(WORDS.slice(0, 9)), dataOf(random, depth + 1)]));
  return random.pick([...WORDS, 'long words '.repeat(12), Buffer.from('bytes')]);
}

function documentOf(random) {
  const shared = dataOf(random, 2);
  const text = stringify(
    { first: shared, second: dataOf(random, 0), third: shared },
    {
      version: '1.1',
      indent: 2 + random.below(3),
      indentSeq: random.pick([true, false]),
      collectionStyle: random.pick(['any', 'any', 'flow']),
      defaultStringType: random.pick(['PLAIN', 'PLAIN', 'QUOTE_DOUBLE', 'QUOTE_SINGLE', 'BLOCK_FOLDED']),
    },
  );
  const all = random.pick(['', '# a comment\n---\n', '- x\n...\n']) + text;
  return byteString(Buffer.from(random.below(5) ? all : all.replaceAll('\n', '\r\n')));
}

const EDITS = [
  ' ',
  '\n',
  '\t',
  ':',
  ': ',
  '- ',
  '? ',
  '"',
  "'",
  '[',
  ']',
  '{',
  '}',
  ',',
  ' #',
  '|',
  '&a ',
  '!!binary ',
  '',
];

describe('the tokens give what the tree gives', () => {
  test('in 500 generated documents, with no doubt', () => {
    const random = new Random(12);
    for (let count = 0; count < 500; count++) {
      const text = documentOf(random);
      expect(byTokens(text), text).toEqual({ scalars: byTree(text), hasDoubt: false });
    }
  });

  test('in 1,000 damaged ones, or they have a doubt', () => {
    const random = new Random(13);
    const tally = { valid: 0, doubted: 0, unnoticed: 0 };
    const boundsOf = (scalars) => scalars.map(([, start, end]) => `${start}-${end}`);
    for (let count = 0; count < 1000; count++) {
      const whole = documentOf(random).replace(/[\x80-\xff]|\r/g, '');
      const at = random.below(whole.length);
      const text = whole.slice(0, at) + random.pick(EDITS) + whole.slice(at + random.below(2));
      const [tree, { scalars, hasDoubt }] = [byTree(text), byTokens(text)];
      // The tree drops what follows some empty keys, so the tokens may give more.
      if (tree) expect(boundsOf(scalars), text).toEqual(expect.arrayContaining(boundsOf(tree)));
      tally[tree ? 'valid' : hasDoubt ? 'doubted' : 'unnoticed']++;
    }
    expect([tally.valid > 400, tally.doubted > 400]).toEqual([true, true]);
    // Those are misplaced anchors, tags and empty keys, which move no value's bounds.
    expect(tally.unnoticed).toBeLessThan(25);
  });

  test.each([
    '? a long key\n: value\n? no value\nb: c\n',
    'a: [b: c, {d: e, f}, [g]]\n',
    'a:\n- b:\n  - c\n  d: e\n- - f\n  - g\nh: i\n',
    '&x a: !!binary\n  YQ==\nb: !!binary\nc: d\n*x : e\n',
    'a: |2 # note\n    b\n  c\nd: >-\n\n  e\n',
    '%YAML 1.1\n%TAG !u! tag:x,2011:\n--- !u!1 &1\na: b\n--- c\n',
    '{"a":"b", c: # note\n  d}\n',
  ])('in %j', (text) => {
    expect(byTokens(text)).toEqual({ scalars: byTree(text), hasDoubt: false });
  });
});

describe('YAML that is too long to hold', () => {
  const value = base64('a few plain words');
  const filler = `  - |2\n    ${'words '.repeat(2000)}\n    more\n`.repeat(MOST_BYTES / 12_000);
  async function found(text) {
    const notes = [];
    const keys = [];
    for await (const { key, size } of find(text, { onNote: ({ message }) => notes.push(message) }))
      keys.push([key, size]);
    return { keys, notes };
  }

  test('keeps its keys and its declarations', async () => {
    const end = `last:\n  content: aGk=\n  encoding: base64\n  list: [a, ${value}]\n`;
    expect(await found(`first: ${value}\nfiller:\n${filler}${end}`)).toEqual({
      keys: [
        ['/first', 17],
        ['/last/content', 2],
        ['/last/list/1', 17],
      ],
      notes: [],
    });
  });

  test("gives a Secret's values, and is searched as text from a fault on, with no value cut there", async () => {
    const wrapped = base64('wrapped words '.repeat(9)).replace(/.{64}/g, '$&\n');
    const end = `secret:\n  data:\n    pin: aGk=\n  kind: Secret\nbroken: ${wrapped}\n`;
    expect(await found(`filler:\n${filler}${end}`)).toEqual({
      keys: [
        ['/secret/data/pin', 2],
        ['broken', 126],
      ],
      notes: [expect.stringContaining('over the limit of 16 MiB for Secrets')],
    });
  });
});
