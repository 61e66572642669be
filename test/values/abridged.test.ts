import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { abridged } from '../../src/values/segmenter/abridged.js';

const DIGITS = createHash('shake256', { outputLength: 60_001 }).update('abridged').digest('base64');
const wrapped = (width, ending) => DIGITS.replace(new RegExp(`.{${width}}`, 'g'), `$&${ending}`);
const BLOCKS = [
  ['one line', DIGITS],
  ['lines of 76', wrapped(76, '\n')],
  ['lines of 75, with CRLF', wrapped(75, '\r\n')],
  ['lines of 1', wrapped(1, '\n')],
];

const shapeOf = (text) => ({
  ends: [text.slice(0, 8192), text.slice(-8192)],
  widths: new Set(text.includes('\n') ? text.split('\n').map(({ length }) => length) : []),
  lastGroup: text.replace(/\s/g, '').length % 4,
});

test.each(BLOCKS)('%s keeps its ends, its widths and its last group', (_, text) => {
  expect(abridged(text).length).toBeLessThan(18_000);
  expect(shapeOf(abridged(text))).toEqual(shapeOf(text));
});

test.each(BLOCKS)('%s stays whole if anything else stands in its middle', (_, text) => {
  for (let at = 40_000; at < 40_080; at++)
    for (const other of ['\n', '\r', ' ', '=', '-', '%', 'A']) {
      if (text[at] === other || (other === 'A' && !/\s/.test(text[at]))) continue;
      const changed = text.slice(0, at) + other + text.slice(at + 1);
      expect([at, other, abridged(changed).length]).toEqual([at, other, text.length]);
    }
});
