import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { base64, PLACES, usePage } from './page.js';

const visit = usePage();

const bytes = randomBytes(100_000_000);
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

test.each(PLACES)('100 MB go there and back, with a preview first, %s', async (place) => {
  const user = await visit(place, { before: recordPhases });
  user.page.setDefaultTimeout(100_000);
  await user.page.setInputFiles('[type="file"]', large);
  expect(await user.output()).toBe(base64(bytes.subarray(0, 24 * 1024)));
  expect(await user.page.evaluate(() => [...window.phases])).toEqual(['working, with progress', 'complete']);
  const encoded = await user.download();
  expect([encoded.name, encoded.bytes.equals(Buffer.from(base64(bytes)))]).toEqual(['large.bin.b64', true]);
  await user.press('Copy');
  await user.page.getByText('too much for the clipboard').waitFor();
  await user.press('Swap');
  const decoded = await user.download();
  expect([decoded.name, decoded.bytes.equals(bytes)]).toEqual(['large.bin', true]);
});

test('work is cancelled by the button, and by newer input', async () => {
  const user = await visit();
  await user.page.setInputFiles('[type="file"]', endless);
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

test('a large paste is held like a file, joined to what was typed, and copied whole', async () => {
  const user = await visit();
  const text = 'é123456789'.repeat(500_000);
  await user.page.keyboard.type('start ');
  await user.paste(text);
  await user.page.getByText('held like a file').waitFor();
  expect(await user.page.locator('#input').count()).toBe(0);
  expect(await user.itemsOf('Input size')).toEqual(['5,500,006 bytes (5.2 MiB)']);
  await user.press('Copy');
  await user.button('Copied').waitFor();
  expect((await user.clipboard()) === base64(`start ${text}`)).toBe(true);
});

test('text that is slow to lay out is held sooner', async () => {
  const user = await visit();
  for (const text of ['a\n'.repeat(5000), 'a 🎻 '.repeat(2000)]) {
    await user.paste(text);
    await user.page.getByText('held like a file').waitFor();
    expect(await user.output()).toBe(base64(text));
    await user.press('Clear');
  }
});

test('a fault in the last byte takes the preview away', async () => {
  const user = await visit();
  await user.choose('Decode');
  await user.open({ 'a.b64': `${'QUJD\n'.repeat(1_000_000)}*` });
  expect(await user.alert()).toContain('Line 1,000,001, column 1');
  expect(await user.page.locator('#output, [data-preview]').count()).toBe(0);
});
