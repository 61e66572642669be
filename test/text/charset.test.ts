import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { readText } from '../../src/charset.js';
import { passThrough } from '../../src/core/coder.js';
import { byteString } from '../../src/text/byte-string.js';
import { advance, START } from '../../src/text/position.js';
import { TextInput } from '../../src/text/text-input.js';
import { Utf8Checker } from '../../src/text/utf8-checker.js';
import { bytesOf, outcomeOf, runInChunks, textOf } from '../support/coders.js';
import { countedKernel } from '../support/counted-kernel.js';

const hex = (digits) => Buffer.from(digits, 'hex');
const utf16 = (text, isBigEndian) =>
  isBigEndian ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', bytesOf('é€🙂'), undefined, 'é€🙂'],
  ['UTF-8 with a BOM', bytesOf('\ufeffé'), undefined, 'é'],
  ['UTF-16LE with a BOM', utf16('\ufeff日本🙂'), undefined, '日本🙂'],
  ['UTF-16BE with a BOM', utf16('\ufeff日本🙂', true), undefined, '日本🙂'],
  ['UTF-16LE alone', utf16('password'), undefined, 'password'],
  ['UTF-16BE alone', utf16('Привет, мир', true), undefined, 'Привет, мир'],
  ['named UTF-16', utf16('日本'), 'UTF16LE', '日本'],
  ['windows-1252', hex('80e9'), 'windows-1252', '€é'],
  ['latin1, which the web reads as windows-1252', hex('80e9'), 'Latin-1', '€é'],
  ['KOI8-R', hex('cdc9d2'), 'koi8-r', 'мир'],
  ['Shift_JIS', hex('93fa967b'), 'shift_jis', '日本'],
  ['GBK', hex('d6d0cec4'), 'cp936', '中文'],
  ['a BOM over a wrong name', bytesOf('\ufeffé'), 'windows-1252', 'é'],
  ['nothing', hex(''), undefined, ''],
])('reads %s', (_, bytes, charset, expected) => expect(readText(bytes, { charset })).toBe(expected));

test.each([
  ['a legacy code page is not guessed', hex('efbbbf610a62e9'), undefined, [6, 2, 2]],
  ['a lone surrogate in UTF-16', utf16('\ufeffa\nb\ud83dc'), undefined, [8, 2, 2]],
  ['half a UTF-16 unit', hex('fffe610062'), undefined, [4, 1, 2]],
  ['a byte that the code page lacks', hex('61ff'), 'windows-1253', [1, 1, 2]],
  ['UTF-32', hex('fffe000061000000'), undefined, [0, 1, 1]],
])('%s', (_, bytes, charset, place) => {
  const { code, offset, line, column } = outcomeOf(() => readText(bytes, { charset })).error;
  expect([code, offset, line, column]).toEqual(['invalid-text', ...place]);
});

test('an unknown charset is misuse', () =>
  expect(() => readText(hex('61'), { charset: 'klingon' })).toThrow(TypeError));

test('UTF-16 gives the same text at any chunk size', () => {
  const property = fc.property(
    fc.string({ unit: 'binary' }),
    fc.boolean(),
    fc.integer({ min: 1, max: 9 }),
    (text, isBigEndian, size) => {
      expect(
        textOf(runInChunks(new TextInput(passThrough), utf16(`\ufeffa${text}`, isBigEndian), size)),
      ).toBe(`a${text}`);
    },
  );
  fc.assert(property, { seed: 2781, numRuns: 500 });
});

test('the kernel counts lines and columns as TypeScript does', () => {
  const { kernel } = countedKernel();
  const piece = fc.tuple(
    fc.constantFrom('\n', '\r', '\r\n', 'é', '🙂', 'x'),
    fc.oneof(fc.nat(3), fc.nat(70), fc.nat(30_000)),
  );
  const property = fc.property(fc.array(piece), fc.boolean(), (pieces, afterCr) => {
    const text = bytesOf(pieces.map(([unit, count]) => unit.repeat(count)).join(''));
    expect(kernel.advance({ ...START, afterCr }, text)).toEqual(advance({ ...START, afterCr }, text));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([1, 2, 3, 100])('UTF-8 is checked and passed on in chunks of %i', (size) => {
  const text = bytesOf('aé日🙂b');
  const checked = (bytes) => runInChunks(new Utf8Checker(), bytes, size);
  expect(checked(text)).toEqual(text);
  for (const bad of [text.subarray(0, 9), text.with(8, 0x41)])
    expect(outcomeOf(() => checked(bad)).error).toMatchObject({ code: 'invalid-text', offset: 6 });
});

test('a byte string is the same without Buffer, as in a browser', () => {
  const samples = [bytesOf('plain'), bytesOf('é'), Uint8Array.from({ length: 20_000 }, (_, at) => at)];
  vi.stubGlobal('Buffer', undefined);
  let strings: string[];
  try {
    strings = samples.map(byteString);
  } finally {
    vi.unstubAllGlobals();
  }
  expect(strings).toEqual(samples.map((bytes) => Buffer.from(bytes).toString('latin1')));
});
