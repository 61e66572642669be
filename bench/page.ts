import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { launchBrowser } from '../scripts/browser.js';
import { MB, writeRandomFile } from './data.js';
import { median, race } from './measure.js';
import { formatTime, printHeading, printRatio, printRow, RATIO_COLUMNS, verdict } from './report.js';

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

// From the key's own time stamp, so that waiting behind other work counts, to just after the next frame.
const WATCH_KEYS = `window.delays = []; addEventListener('keydown', ({ timeStamp }) => {
  requestAnimationFrame(() => setTimeout(() => delays.push(performance.now() - timeStamp)));
}, true)`;

// The browser reports only tasks of 50 ms or more.
const WATCH_TASKS = `window.tasks = []; new PerformanceObserver((list) => {
  tasks.push(...list.getEntries().map(({ duration }) => duration));
}).observe({ type: 'longtask' })`;

const COMPLETE = '#result[data-state="complete"]';

async function openPage(browser: Browser): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(String(pathToFileURL('dist/sextet.html')));
  await page.waitForTimeout(1000);
  return page;
}

/** How long each key takes to show, typed in bursts so that results arrive between them. */
async function keyDelays(browser: Browser): Promise<number[]> {
  const row = '  { "id": 1048576, "name": "Ada Example", "city": "Tromsø", "scores": [6, 64, 440.0] },\n';
  const json = `[\n${row.repeat(Math.ceil(MB / row.length))}  ""]`;
  const page = await openPage(browser);
  await page.setInputFiles('#files', { name: 'a.json', mimeType: '', buffer: Buffer.from(json) });
  await page.waitForSelector(COMPLETE);
  await page.focus('#input');
  for (const key of ['ControlOrMeta+End', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  await page.waitForTimeout(1000);
  await page.evaluate(WATCH_KEYS);
  for (let burst = 0; burst < 20; burst++) {
    await page.keyboard.type('word ', { delay: 80 });
    await page.waitForTimeout(burst * 20);
  }
  await page.waitForSelector(COMPLETE);
  const size = Buffer.byteLength(json) + 100;
  assert.match(await page.innerText('#source .figures'), RegExp(`${size.toLocaleString('en')} bytes`));
  const delays = await page.evaluate<number[]>('delays');
  await page.close();
  return delays;
}

/** The longest task on the main thread while a file is encoded and its result is decoded again. */
async function longestTask(browser: Browser, path: string): Promise<number> {
  const page = await openPage(browser);
  await page.evaluate(WATCH_TASKS);
  await page.setInputFiles('#files', path);
  await page.waitForSelector(COMPLETE);
  await page.click('#result .pane-head button');
  await page.waitForSelector(`${COMPLETE} .trail`);
  await page.waitForTimeout(500);
  const tasks = await page.evaluate<number[]>('tasks');
  await page.close();
  return Math.max(0, ...tasks);
}

async function benchAnswers(browser: Browser, path: string): Promise<void> {
  const delays = await keyDelays(browser);
  const slowest = Math.max(...delays);
  const task = await longestTask(browser, path);
  printHeading('Page, time to answer', ['Work', 'Time', 'Target']);
  printRow([`A key in 1 MB of JSON, median of ${delays.length}`, formatTime(median(delays)), '']);
  printRow(['The slowest of those keys', formatTime(slowest), verdict('50 ms', slowest <= 50)]);
  printRow([
    'Longest task, 100 MB there and back',
    task ? formatTime(task) : 'under 50 ms',
    verdict('100 ms', task <= 100),
  ]);
}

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
    await benchAnswers(browser, path);
  } finally {
    await browser.close();
  }
}
