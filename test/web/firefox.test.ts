// The main flows in Firefox. Playwright drives only a build of its own, so Puppeteer drives the installed one.

import { X509Certificate } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { rootCertificates } from 'node:tls';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { FIREFOX } from '../../scripts/browser.js';
import { findProgram } from '../../scripts/programs.js';
import { addressOf, startPageServer } from '../../src/cli/ui-server.js';
import { seededBuffer } from '../support/coders.js';
import { png } from '../support/sample-files.js';
import { base64, PATIENCE, stopServer, textIn } from './page.js';

const folder = mkdtempSync(join(tmpdir(), 'sextet-'));
const shared = {};

beforeAll(async () => {
  shared.server = await startPageServer('dist', 0);
  shared.browser = await puppeteer.launch({
    ...PATIENCE,
    browser: 'firefox',
    executablePath: findProgram(FIREFOX),
    extraPrefsFirefox: {
      'browser.download.folderList': 2,
      'browser.download.dir': folder,
      'browser.download.alwaysOpenPanel': false,
    },
  });
  shared.page = await shared.browser.newPage();
  shared.page.setDefaultTimeout(PATIENCE.timeout);
  await shared.page.setViewport({ width: 1280, height: 900 });
});
afterAll(async () => {
  await shared.browser?.close();
  if (shared.server) stopServer(shared.server);
  rmSync(folder, { recursive: true, force: true });
});

async function visit(address = pathToFileURL(resolve('dist/sextet.html')).href) {
  const { page } = shared;
  const errors = [];
  page.on('pageerror', ({ message }) => errors.push(message));
  onTestFinished(async () => {
    page.off('pageerror');
    await page.evaluate(() => localStorage.clear());
    expect(errors).toEqual([]);
  });
  await page.goto(address);
  const settled = () => page.waitForSelector('#result:not([data-state="working"], [data-glance])');
  const textOf = (editor) => settled().then(() => page.$eval(`>>> ${editor}`, textIn));
  const press = async (name) =>
    (await page.waitForSelector(`xpath///*[self::button or self::label][contains(., "${name}")]`)).click();
  return {
    ...{ page, settled, press },
    input: () => textOf('#input'),
    output: () => textOf('#output'),
    waitForText: (text) =>
      page.waitForFunction((wanted) => document.querySelector('main').textContent.includes(wanted), {}, text),
    async shortcut(key) {
      await page.keyboard.down('Control');
      await page.keyboard.press(key);
      await page.keyboard.up('Control');
    },
    async open(name, data) {
      writeFileSync(join(folder, name), data);
      await (await page.$('#files')).uploadFile(join(folder, name));
    },
    async download(name, size) {
      const path = join(folder, name);
      await press('Download');
      await expect.poll(() => existsSync(path) && readFileSync(path).length, PATIENCE).toBe(size);
      return readFileSync(path);
    },
  };
}

test('typing, copying, pasting, swapping and undoing', async () => {
  const user = await visit(addressOf(shared.server));
  await user.page.click('>>> #input');
  await user.page.keyboard.type('hé\nyou');
  expect(await user.output()).toBe(base64('hé\nyou'));
  await user.press('Copy');
  await user.waitForText('Copied');
  await user.press('Clear');
  await user.press('Decode');
  await user.page.click('>>> #input');
  await user.shortcut('v');
  expect([await user.input(), await user.output()]).toEqual([base64('hé\nyou'), 'hé\nyou']);
  await user.press('Swap');
  expect(await user.input()).toBe('hé\nyou');
  await user.shortcut('z');
  expect(await user.input()).toBe(base64('hé\nyou'));
});

test('a file keeps its BOM and line ends, and its error is reached', async () => {
  const user = await visit();
  const lines = '"é",\r\n'.repeat(5000);
  await user.open('a.json', `\ufeff[\r\n${lines}1?]`);
  expect(await user.output()).toBe(base64(`\ufeff[\r\n${lines}1?]`));
  await user.page.select('.options select', 'json');
  await user.press('Show in the input');
  await user.page.keyboard.type('0');
  expect(await user.output()).toBe(base64(`[${'"é",'.repeat(5000)}10]`));
});

test('a value is changed in its document', async () => {
  const user = await visit();
  await user.press('Try it on a sample');
  const [before, old] = [await user.input(), await user.output()];
  await user.page.click('>>> #output');
  await user.shortcut('a');
  await user.page.keyboard.type('Good evening!');
  await expect.poll(user.input, PATIENCE).toBe(before.replace(base64(old), base64('Good evening!')));
});

test('a first paste is glanced at and decoded, and a cut one is shown in part', async () => {
  const user = await visit();
  await user.page.click('>>> #input');
  await user.page.keyboard.type(base64('Good evening, all!'));
  await user.waitForText('Good evening, all!');
  await user.shortcut('Enter');
  await expect.poll(user.output, PATIENCE).toBe('Good evening, all!');
  await user.page.click('>>> #output');
  await user.page.keyboard.type('x');
  await user.waitForText('Press Swap');
  await user.page.click('>>> #input');
  await user.page.keyboard.type('Q');
  await user.waitForText('Partial: this is only the first 18 bytes');
  await user.open('a.pem', rootCertificates[0]);
  await user.waitForText(new X509Certificate(rootCertificates[0]).fingerprint256.replaceAll(':', ''));
});

test.each([
  ['Secret', 'Copy the document', (text) => text.includes(base64('grace'))],
  [
    'JWT',
    'Copy the token',
    (text) => String(Buffer.from(text.split('.')[1], 'base64url')).includes('"grace"'),
  ],
])('the decoded %s is edited whole', async (sample, action, hasFollowed) => {
  const user = await visit();
  await (await user.page.waitForSelector(`xpath///button[. = "${sample}"]`)).click();
  const at = (await user.output()).search(/\bada\b/);
  await user.page.$eval(
    '>>> #output',
    (content, anchor) => {
      const { view } = content.cmTile.root;
      view.dispatch({ selection: { anchor, head: anchor + 3 } });
      view.focus();
    },
    at,
  );
  await user.page.keyboard.type('grace');
  await user.waitForText(action);
  await expect.poll(async () => hasFollowed(await user.input()), PATIENCE).toBe(true);
});

test('a token is verified, and an image is shown', async () => {
  const user = await visit();
  await user.press('JWT');
  await user.settled();
  expect(await user.page.$eval('#signature', ({ textContent }) => textContent)).toContain('holds');
  await user.open('a.b64', base64(png()));
  await user.waitForText('16 × 16 pixels');
});

test('a large file is held, encoded and downloaded', async () => {
  const user = await visit();
  const bytes = seededBuffer(15_000_000);
  await user.open('large.bin', bytes);
  const saved = await user.download('large.bin.b64', 20_000_000);
  expect(saved.equals(Buffer.from(base64(bytes)))).toBe(true);
});
