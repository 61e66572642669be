import { expect, test, vi } from 'vitest';
import { find, reveal } from '../../../src/find.js';
import { LINE, ORDER } from '../../support/folders.js';

// Which readings are close is the segmenter's affair, so here every value after the first line has a rival.
vi.mock('../../../src/formats/text/free-text.js', async (importOriginal) => {
  const original = await importOriginal();
  const doubted = (site) =>
    site.start > LINE.length ? { ...site, rival: { message: 'it may go on' } } : site;
  const scanText = (scan, from) =>
    original.scanText({ ...scan, site: (site) => scan.site(doubted(site)) }, from);
  return { ...original, scanText };
});

const NOTE = { code: 'caution', message: '2:11: it may go on' };

test('find lists a value whose bounds are a close call, and says so with its place', async () => {
  const [lines, notes] = [[], []];
  for await (const { line } of find(LINE + LINE, { onNote: (note) => notes.push(note) })) lines.push(line);
  expect([lines, notes]).toEqual([[1, 2], [NOTE]]);
});

test('find says nothing of one that it leaves out', async () => {
  const onNote = vi.fn();
  expect(await find(LINE + LINE, { match: /absent/, onNote }).next()).toMatchObject({ done: true });
  expect(onNote).not.toHaveBeenCalled();
});

test('reveal shows it, and says so too', async () => {
  const notes = [];
  const shown = await reveal(LINE + LINE, { onNote: (note) => notes.push(note) });
  expect([shown, notes]).toEqual([`POST body=«${ORDER}» ok\n`.repeat(2), [NOTE]]);
});
