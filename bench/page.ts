import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../scripts/browser.js';
import { MB, writeRandomFile } from './data.js';
import { median, race } from './measure.js';
import { printHeading, printRatio, RATIO_COLUMNS } from './report.js';

interface Times {
  readonly preview: number;
  readonly whole: number;
}

// Both are timed inside the page, from the moment that the file is chosen.

const WATCH_SEXTET = `window.timing = new Promise((done) => addEventListener('change', () => {
  const start = performance.now();
  let preview;
  new MutationObserver(() => {
    const { dataset } = document.querySelector('#result');
    if (dataset.preview) preview ??= performance.now() - start;
    if (dataset.state === 'complete') done({ preview, whole: performance.now() - start });
  }).observe(document, { subtree: true, attributes: true });
}, { capture: true, once: true })); undefined`;

// Reading `result` is part of the work: Chromium encodes only then.
const WATCH_FILE_READER = `window.timing = new Promise((done) => addEventListener('change', ({ target }) => {
  const start = performance.now();
  const reader = new FileReader();
  reader.onload = () => {
    window.uri = reader.result;
    done({ whole: performance.now() - start });
  };
  reader.readAsDataURL(target.files[0]);
})); undefined`;

export async function benchPage(folder: string): Promise<void> {
  const path = join(folder, 'page.bin');
  writeRandomFile(path, 100 * MB);
  const expected = readFileSync(path).toString('base64');
  const browser = await launchBrowser();

  async function convert(isOurs: boolean, check?: (page: Page) => Promise<void>): Promise<Times> {
    const page = await browser.newPage();
    if (isOurs) await page.goto(String(pathToFileURL('dist/sextet.html')));
    else await page.setContent('<input type="file">');
    // A person takes longer than this to choose a file.
    await page.waitForTimeout(1000);
    await page.evaluate(isOurs ? WATCH_SEXTET : WATCH_FILE_READER);
    await page.setInputFiles('[type=file]', path);
    const times = await page.evaluate<Times>('timing');
    await check?.(page);
    await page.close();
    return times;
  }

  try {
    await convert(true, async (page) => {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name: 'Download' }).click(),
      ]);
      assert.ok(readFileSync(await download.path(), 'latin1') === expected, "the page's result is wrong");
    });
    await convert(false, async (page) =>
      assert.equal(await page.evaluate('uri.slice(-9999)'), expected.slice(-9999)),
    );
    const previews: number[] = [];
    async function runOurs(): Promise<number> {
      const { preview, whole } = await convert(true);
      previews.push(preview);
      return whole;
    }
    const contenders = [
      { name: 'Sextet', run: runOurs },
      { name: 'FileReader', run: async () => (await convert(false)).whole },
    ];
    const [ours, theirs] = await race(contenders, 9);
    printHeading(`Page, 100 MB file, Chromium ${browser.version().split('.')[0]}`, RATIO_COLUMNS);
    printRatio('Whole result', ours, '`FileReader.readAsDataURL`', theirs, 1);
    printRatio('First preview', median(previews), '`FileReader.readAsDataURL`', theirs, 10);
  } finally {
    await browser.close();
  }
}
