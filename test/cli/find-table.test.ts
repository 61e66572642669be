import { afterEach, expect, test, vi } from 'vitest';
import { cellWidth } from '../../src/cli/io/printable.js';
import { ProgressLine } from '../../src/cli/search/progress-line.js';
import { Table } from '../../src/cli/search/table.js';

const hash = (line, size = 64) => ({
  ...{ key: `/packages/p${line}/integrity`, line, column: 9, size, layers: [], evidence: 'declared' },
  ...{ description: 'binary data', mediaType: 'application/octet-stream', preview: '9f 3a …' },
});
const note = (line, more) => ({
  ...hash(line, 5),
  ...{ key: `note#${line}`, description: 'plain text', charset: 'utf-8', preview: 'hello', ...more },
});
const series = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));

function drawn(files, width = 80, between = (_table, _row) => {}) {
  const lines = [];
  const settings = { width, hasColour: false, hasHeadings: true, folds: true, hasSummary: true };
  const table = new Table({ add: (line) => lines.push(line), flush() {} }, settings);
  for (const [file, rows] of Object.entries(files)) {
    for (const row of rows) {
      table.add(file, row);
      between(table, row);
    }
    table.endFile();
  }
  const values = Object.values(files).flat().length;
  table.end({ values, filesWithValues: Object.keys(files).length, filesSearched: 40 });
  return lines;
}

test('hashes fold into one line, which leaves the other values in sight', () => {
  const lock = series(1200, (line) => (line === 700 ? note(line) : hash(line, line % 2 ? 64 : 20)));
  expect(drawn({ 'lock.json': lock, 'a.log': [note(1)] })).toEqual([
    'lock.json',
    '1:9    integrity  ≤ 64 bytes  binary data  1,199 values, to line 1200',
    '700:9  note#700      5 bytes  plain text   hello',
    '',
    'a.log',
    '1:9  note#1  5 bytes  plain text  hello',
    '',
    '1,201 values in 2 of 40 files; 1,199 folded (add "| cat" to list all)',
  ]);
});

test.each([
  ['five hashes', series(5, hash), 5],
  ['six hashes', series(6, hash), 1],
  ['25 texts', series(25, note), 25],
  ['26 texts', series(26, note), 21],
  ['keys with names of their own', series(30, (line) => ({ ...hash(line), key: `/data/key${line}` })), 30],
  ['certificates', series(10, (line) => ({ ...hash(line), summary: 'certificate' })), 10],
])('the rows of %s', (_, rows, count) => {
  expect(drawn({ a: rows })).toHaveLength(count + 3);
});

test('a fold keeps one line and its whole count, however often the rows are printed', () => {
  const lines = drawn({ a: series(100, note) }, 80, (table, { line }) => line % 30 === 0 && table.flush());
  expect(lines.slice(21, -2)).toEqual(['21:9  note     5 bytes  plain text  80 more, to line 100']);
});

test('what a live input gives after a pause is not folded', () => {
  const lines = drawn({ a: series(20, hash) }, 80, (table, { line }) => line === 10 && table.unfold());
  expect([lines[1], lines.length]).toEqual([expect.stringContaining('10 values, to line 10'), 14]);
});

test.each([8, 20, 40, 80, 120])('no line is wider than %i columns', (width) => {
  const long = '長い名前/'.repeat(40);
  const rows = [note(1, { key: `${long}end`, preview: long, description: long }), ...series(9, hash)];
  const lines = drawn({ [`${long}file`]: rows }, width);
  expect(lines.filter((line) => cellWidth(line) > width)).toEqual([]);
  expect(lines[0]).toMatch(/^….*file$/);
});

afterEach(() => vi.useRealTimers());

test('progress shows after a second of silence, fits the screen, and goes before any output', () => {
  vi.useFakeTimers();
  const draws = [];
  const progress = new ProgressLine(60, (text) => draws.push(text));
  const update = (wait) => {
    vi.advanceTimersByTime(wait);
    progress.update({
      totals: { filesSearched: 1204 },
      path: `${'a/'.repeat(50)}\x1b.log`,
      bytesRead: 2 ** 25,
    });
  };
  update(999);
  expect(draws).toEqual([]);
  update(1);
  progress.clear();
  update(999);
  expect(draws).toEqual(['\r\x1b[Ksearching: 1,204 files done; 32 MiB of …/a/a/a/a/a/\\x1b.log', '\r\x1b[K']);
});
