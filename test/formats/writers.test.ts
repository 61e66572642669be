import { expect, test } from 'vitest';
import { FORMATS } from '../../src/formats/list.js';
import { writerNamed } from '../../src/formats/writers.js';

test.each(FORMATS)('the list of writers agrees with the envelope $name', ({ name, writer }) => {
  if (writer) expect(writerNamed(name)).toBe(writer);
  else expect(() => writerNamed(name)).toThrow('is only read');
});
