import zlibOfNode from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { STEPS } from '../../../src/jobs/obfuscate/steps.js';
import {
  base45,
  base64,
  base64url,
  deflate,
  deobfuscate,
  gzip,
  hex,
  minify,
  obfuscate,
  percent,
  pipeline,
  zlib,
} from '../../../src/pipeline.js';
import { bytesOf, outcomeOf, seededBytes } from '../../support/coders.js';
import { sextet } from '../../support/command.js';

const JSON_TEXT = '{"city":"Tromsø?","n":1.10}';

// Text that users have stored. Each must open in every later release.
test.each([
  [undefined, 'eyJjaXR5IjoiVHJvbXPDuD8iLCJuIjoxLjEwfQ=='],
  [[minify, base64url], 'eyJjaXR5IjoiVHJvbXPDuD8iLCJuIjoxLjEwfQ'],
  [[minify, gzip, base64], 'H4sIAAAAAAAAA6tWSs4sqVSyUgopys8tPrzDXklHKU/JylDP0KAWAM8xtXYcAAAA'],
  [[minify, deflate, base64url], 'q1ZKziypVLJSCinKzy0-vMNeSUcpT8nKUM_QoBYA'],
  [[minify, zlib, hex], '789cab564ace2ca954b2520a29cacf2d3ebcc35e4947294fc9ca50cfd0a016008ce3091b'],
  [[minify, percent], '%7B%22city%22%3A%22Troms%C3%B8%3F%22%2C%22n%22%3A1.10%7D'],
])('stored text opens, and is written again the same (%#)', (steps, stored) => {
  expect(deobfuscate(stored, { steps })).toBe(JSON_TEXT);
  expect(obfuscate("{ city: 'Tromsø?', n: 1.10, }", { steps })).toBe(stored);
});

test('any list of steps undoes itself', () => {
  const steps = fc.array(fc.constantFrom(gzip, deflate, zlib, base64, base64url, hex, percent), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.property(steps, fc.uint8Array({ size: 'medium' }), (list, bytes) => {
    const { apply, undo } = pipeline(list);
    expect(undo(apply(bytes))).toEqual(bytes);
  });
  fc.assert(property, { seed: 1951, numRuns: 500 });
});

describe.each([
  [gzip, 'gzipSync', 'gunzipSync'],
  [zlib, 'deflateSync', 'inflateSync'],
  [deflate, 'deflateRawSync', 'inflateRawSync'],
])('$name', (step, compress, decompress) => {
  const { apply, undo } = pipeline([step]);

  test("agrees with Node's zlib at every level, wherever a stream ends", () => {
    for (let length = 0; length < 150_000; length = Math.ceil(length * 1.3) + 1) {
      const bytes = Buffer.from(seededBytes(length, length).map((byte) => (length % 2 ? byte : byte & 7)));
      expect(bytes.equals(zlibOfNode[decompress](apply(bytes)))).toBe(true);
      for (const level of [0, 1, 9])
        expect(bytes.equals(undo(zlibOfNode[compress](bytes, { level })))).toBe(true);
    }
  });

  test('refuses data that is cut short or runs on', () => {
    const packed = apply(JSON_TEXT);
    const damaged = [...packed.keys()]
      .map((length) => packed.subarray(0, length))
      .concat([Uint8Array.of(...packed, 1)]);
    for (const bytes of damaged) expect(outcomeOf(() => undo(bytes)).error?.code).toBe('invalid-compression');
  });

  test('stops at maxSize', () => {
    const packed = apply(new Uint8Array(1000));
    expect(pipeline([step], { maxSize: 1000 }).undo(packed)).toHaveLength(1000);
    expect(outcomeOf(() => pipeline([step], { maxSize: 999 }).undo(packed)).error.code).toBe('too-large');
  });
});

test.each([gzip, zlib])('$name checks its checksum', (step) => {
  const { apply, undo } = pipeline([step]);
  const packed = apply(seededBytes(100));
  packed[50] ^= 1;
  expect(() => undo(packed)).toThrow(/checksum/);
});

test("gzip reads a header with a file's name", () => {
  const plain = zlibOfNode.gzipSync('hi');
  const named = Uint8Array.of(
    ...plain.subarray(0, 3),
    8,
    ...plain.subarray(4, 10),
    ...bytesOf('a.txt\0'),
    ...plain.subarray(10),
  );
  expect(pipeline([gzip]).undo(named)).toEqual(bytesOf('hi'));
});

test("a user's own step takes its turn, and is named when it fails", () => {
  const reverse = {
    name: 'reverse',
    apply: (bytes) => bytes.toReversed(),
    undo: (bytes) => bytes.toReversed(),
  };
  expect(obfuscate('[1]', { steps: [minify, base64, reverse] })).toBe('dFzW');
  expect(deobfuscate('dFzW', { steps: [minify, base64, reverse] })).toBe('[1]');
  const cause = new Error('no key');
  const broken = {
    ...reverse,
    name: 'seal',
    apply: () => {
      throw cause;
    },
  };
  expect(() => pipeline([minify, broken]).apply('1')).toThrow(
    expect.objectContaining({
      code: 'step-failed',
      step: 'seal',
      message: 'in the step seal, no key',
      cause,
    }),
  );
});

test.each([
  [
    () => obfuscate('["é🙂" 1]'),
    { code: 'invalid-json', offset: 7, column: 7, message: expect.stringContaining('step minify') },
  ],
  [
    () => deobfuscate('eyJ\nhI*'),
    { code: 'invalid-character', offset: 6, line: 2, message: expect.stringContaining('step base64') },
  ],
  [() => deobfuscate('6g', { steps: [hex] }), { code: 'invalid-character', offset: 1 }],
  [() => deobfuscate('6a6', { steps: [hex] }), { code: 'truncated', offset: 2 }],
  [() => deobfuscate('a%2', { steps: [percent] }), { code: 'invalid-character', offset: 1 }],
  [() => deobfuscate('aGVsbG8='), { code: 'invalid-json' }],
  [() => deobfuscate('user'), { code: 'invalid-text', offset: undefined }],
])('%s fails', (call, error) => expect(outcomeOf(call).error).toMatchObject(error));

test.each(['[1, 2]', '{ "a": 1 }\n', 'true', 'null', '1234', '"aGk="', '\ufeff{}', '{"a":"%20"}'])(
  'JSON passes unchanged: %j',
  (json) => {
    for (const steps of [undefined, [minify, base64], [minify, gzip, base64url], [minify, hex], [percent]])
      expect(deobfuscate(json, { steps })).toBe(json);
  },
);

test('hex that is all digits still opens', () => {
  expect(deobfuscate(obfuscate('"a"', { steps: [minify, hex] }), { steps: [minify, hex] })).toBe('"a"');
});

test('Base45 that is a space and a number still opens', () => {
  expect(deobfuscate(' 10\n', { steps: [base45] })).toBe('\0Q');
});

test('empty stays empty', () => {
  expect([obfuscate(''), obfuscate('', { steps: [gzip, base64] }), deobfuscate('')]).toEqual(['', '', '']);
});

test('passthrough returns garbage as given', () => {
  for (const text of ['not base64!', 'aGVsbG8='])
    expect(deobfuscate(text, { onError: 'passthrough' })).toBe(text);
});

test.each([
  () => pipeline([]),
  () => obfuscate('1', { steps: ['minify'] }),
  () => obfuscate('1', { steps: [gzip] }),
  () => obfuscate({ a: 1 }),
  () => deobfuscate(null, { onError: 'passthrough' }),
  () => deobfuscate('1', { onError: 'ignore' }),
])('misuse is a TypeError: %s', (call) => expect(call).toThrow(TypeError));

describe('in the command', () => {
  test('steps may end in binary', () => {
    const { bytes } = sextet(['obfuscate', '--steps', 'minify,gzip'], '[ 1 ]');
    expect(sextet(['deobfuscate', '--steps', 'minify,gzip'], bytes).stdout).toBe('[1]');
  });

  test('text may be saved as UTF-16, and a fault is placed in it', () => {
    expect(sextet(['deobfuscate'], Buffer.from('\ufeffWzFd\r\n', 'utf16le')).stdout).toBe('[1]');
    expect(sextet(['obfuscate'], Buffer.from('\ufeff[\n"é" 1]', 'utf16le')).stderr).toMatch(
      /^sextet: <stdin>:2:5: in the step minify.*\n"é" 1\]\n {4}\^/,
    );
  });

  test('--lines takes a value a line, and --stats adds up each step', () => {
    expect(sextet(['obfuscate', '--lines', '--stats'], '[ 1 ]\n\n{ }')).toMatchObject({
      stdout: 'WzFd\n\ne30=\n',
      stderr: 'sextet: 10 bytes in, 5 bytes after minify, 8 bytes after base64\n',
    });
    expect(sextet(['deobfuscate', '--lines'], 'WzFd\n[2]\ne3*').stderr).toMatch(/:3:3: /);
  });
});

test.each(STEPS)('$name, used alone, takes a string as its UTF-8', async ({ name }) => {
  const step = (await import('../../../src/pipeline.js'))[name];
  expect(step.name).toBe(name);
  expect(step.apply('"é"')).toEqual(step.apply(new TextEncoder().encode('"é"')));
  expect(String(Buffer.from(step.undo(step.apply('"é"'))))).toBe('"é"');
});
