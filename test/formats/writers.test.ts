import { expect, test } from 'vitest';
import { FORMATS, isFreeText, isPlain } from '../../src/formats/list.js';
import { writerNamed } from '../../src/formats/writers.js';

test.each(FORMATS)('the list of writers agrees with the envelope $name', ({ name, writer }) => {
  if (writer) expect(writerNamed(name)).toBe(writer);
  else expect(() => writerNamed(name)).toThrow('is only read');
});

test('one format is plain, and one is free text', () => {
  expect(FORMATS.filter(isPlain).map(({ name }) => name)).toEqual(['raw']);
  expect(FORMATS.filter(isFreeText).map(({ name }) => name)).toEqual(['text']);
});
