import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { guessCharset } from '../../src/web/worker/charset-guess.js';

const guess = (bytes) => guessCharset({ bytes, isWhole: true }, false);
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each(['café', 'Grüße', 'irmã', 'CAFÉ', '¿Qué tal?', '£5 a head', 'déjà vu', 'på återseende'])(
  '%s in Latin-1 is not taken for cut UTF-8',
  (text) => expect(guess(latin1(text))).toEqual({ charset: 'windows-1252', isCut: false }),
);

test('UTF-8 that is cut inside any character is known as that', () => {
  const bytes = Buffer.from('It’s a café 🎻 in Москва and 東京, naïve as ever.');
  const inside = [...bytes.keys()].filter((at) => (bytes[at] & 0xc0) === 0x80);
  const cuts = [
    ...inside.slice(2).map((at) => bytes.subarray(0, at)),
    ...inside.slice(0, -1).map((at) => bytes.subarray(at)),
  ];
  expect(cuts.map(guess)).toEqual(cuts.map(() => ({ charset: 'utf-8', isCut: true })));
  expect(guess(Buffer.from('plain café').subarray(0, -1))).toEqual({ charset: 'utf-8', isCut: true });
});

test('at most one in a thousand random keys is shown as text', () => {
  const keys = Array.from({ length: 20_000 }, (_, seed) =>
    createHash('sha512')
      .update(String(seed))
      .digest()
      .subarray(0, 16 * (1 + (seed % 4))),
  );
  expect(keys.filter(guess).length).toBeLessThanOrEqual(20);
});
