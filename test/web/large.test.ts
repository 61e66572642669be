import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seededBuffer } from '../support/coders.js';
import { base64, usePage } from './page.js';

const visit = usePage();

const bytes = seededBuffer(100_000_000);
const folder = mkdtempSync(join(tmpdir(), 'sextet-'));
const [large, endless] = [join(folder, 'large.bin'), join(folder, 'endless.bin')];

beforeAll(() => {
  writeFileSync(large, bytes);
  // Sparse, so it takes no room on the disk.
  writeFileSync(endless, '');
  truncateSync(endless, 2 ** 30);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Records what the result pane goes through, since no test can be sure to look in time. */
function recordPhases() {
  window.phases = new Set();
  new MutationObserver(() => {
    const { state, preview } = document.querySelector('#result')?.dataset ?? {};
    if (preview) window.phases.add(`${state}${document.querySelector('progress') ? ', with progress' : ''}`);
  }).observe(document, { subtree: true, attributes: true });
}

test('100 MB go there and back, with a preview first', async () => {
  const user = await visit('from disk', { before: recordPhases });
  await user.page.setInputFiles('#files', large);
  expect(await user.settled()).toBe('complete');
  expect(await user.page.getAttribute('#result .start', 'data-text')).toBe(base64(bytes.subarray(0, 3072)));
  expect(await user.page.evaluate(() => [...window.phases])).toEqual(['working, with progress', 'complete']);
  const encoded = await user.download();
  expect([encoded.name, encoded.bytes.equals(Buffer.from(base64(bytes)))]).toEqual(['large.bin.b64', true]);
  await user.press('Copy');
  await user.page.getByText('too much for the clipboard').waitFor();
  await user.page.click('#result .start', { clickCount: 3 });
  await user.page.evaluate(() => getSelection().selectAllChildren(document.body));
  await user.page.keyboard.press('ControlOrMeta+C');
  expect(await user.clipboard()).toContain('only the start is shown');
  expect(await user.clipboard()).not.toContain(base64(bytes.subarray(0, 12)));
  await user.press('Swap');
  const decoded = await user.download();
  expect([decoded.name, decoded.bytes.equals(bytes)]).toEqual(['large.bin', true]);
});

test('work is cancelled by the button, and by newer input', async () => {
  const user = await visit();
  await user.page.setInputFiles('#files', endless);
  // Pressed from inside the page, as soon as it is there.
  await user.page.waitForFunction(() => {
    const cancel = document.querySelector('.progress button');
    cancel?.click();
    return !!cancel;
  });
  expect([await user.settled(), await user.page.locator('#output').count()]).toEqual(['cancelled', 0]);
  await user.press('Start again');
  await user.page.waitForSelector('[data-preview="shown"]');
  await user.open({ 'small.txt': 'hi' });
  expect(await user.download()).toEqual({ name: 'small.txt.b64', bytes: Buffer.from('aGk=') });
});

test('10 MB of text in any script are edited, and their Base64 is shown and selected whole', async () => {
  const user = await visit();
  const { keyboard } = user.page;
  const text = 'नमस्ते दुनिया, 🎻 and more\n'.repeat(188_000);
  expect(Buffer.byteLength(text)).toBeGreaterThan(9_900_000);
  await user.open({ 'a.txt': text });
  await user.page.focus('#input');
  await keyboard.press('ControlOrMeta+End');
  await keyboard.type('end');
  await user.settled();
  await user.page.focus('#output');
  await keyboard.press('ControlOrMeta+A');
  await keyboard.press('ControlOrMeta+C');
  expect((await user.clipboard()) === base64(`${text}end`)).toBe(true);
});

test('a longer paste is held like a file, joined to what was typed, and copied whole', async () => {
  const user = await visit();
  const text = '0123456789'.repeat(1_100_000);
  await user.page.keyboard.type('start ');
  await user.paste(text);
  await user.page.getByText('cannot be edited here').waitFor();
  expect(await user.page.getAttribute('#source .start', 'data-text')).toMatch(/^start 0123/);
  expect(await user.itemsOf('Input size')).toEqual(['11,000,006 bytes (10.5 MiB)']);
  expect((await user.copy()) === base64(`start ${text}`)).toBe(true);
  await user.press('Undo');
  expect(await user.input()).toBe('start ');
});

test('a fault in the last line of a held file takes the preview away, and is shown among its lines', async () => {
  const user = await visit();
  await user.choose('Decode');
  await user.open({ 'a.b64': `${'QUJD\n'.repeat(2_200_000)}QU*D\nREVG` });
  expect(await user.alert()).toContain('Line 2,200,001, column 3');
  expect(await user.page.locator('#output, [data-preview]').count()).toBe(0);
  expect(await user.page.textContent('.surroundings mark')).toBe('*');
  const lines = await user.itemsOf('The lines around the error');
  expect(lines.slice(-3).map((line) => line.split(/\s+/))).toEqual([
    ['2,200,000', 'QUJD'],
    ['2,200,001', 'QU*D'],
    ['2,200,002', 'REVG'],
  ]);
});
