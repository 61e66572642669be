import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';
import { addressOf, startPageServer } from '../../src/cli/ui-server.js';

/** The ways in which the built page is opened. */
export const PLACES = ['from disk', 'served'];

export const PATIENCE = { timeout: 90_000 };

export const base64 = (data) => Buffer.from(data).toString('base64');

export const secretOf = (data) =>
  `apiVersion: v1\nkind: Secret\nmetadata:\n  name: a\ndata:\n${Object.entries(data)
    .map(([key, value]) => `  ${key}: ${value}\n`)
    .join('')}`;

/** Its space may be a line break or a lost +. */
export const AMBIGUOUS = 'fDKIbGs4etzuLA5ADhg8ct8ZReiAIQLRoS8kyhsTA6fCvfi9OkAdeq6QyLf1QNcE nnr8TCU';

export function stopServer(server) {
  server.close();
  server.closeAllConnections();
}

/** A server of the test's own, and the paths that it has been asked for. */
export async function listening(server) {
  const asked = [];
  server.on('request', ({ url }) => asked.push(url));
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => stopServer(server));
  return { asked, address: addressOf(server) };
}

/** All of an editor's text, of which the page holds only the lines in view. */
export const textIn = (content) => content.cmTile.root.view.state.sliceDoc();

/** The page, as a user works it. Whatever reads the result first waits for the job to end. */
function userOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const settled = async () =>
    (await page.waitForSelector('#result:not([data-state="working"], [data-glance])')).getAttribute(
      'data-state',
    );
  const read = async (how) => {
    await settled();
    return how();
  };
  const itemsOf = (name) =>
    read(() => page.getByRole('list', { name }).getByRole('listitem').allInnerTexts());
  return {
    page,
    button,
    settled,
    itemsOf,
    press: (name) => button(name).click(),
    choose: (name) => page.getByRole('radio', { name }).check(),
    select: (label, option) => page.getByLabel(label, { exact: true }).selectOption({ label: option }),
    field: (label) => page.getByLabel(label, { exact: true }),
    /** In place of all that is there. */
    async type(text, editor = '#input') {
      await page.focus(editor);
      await page.keyboard.press('ControlOrMeta+A');
      await (text ? page.keyboard.insertText(text) : page.keyboard.press('Delete'));
    },
    open: (files, picker = '#files') =>
      page.setInputFiles(
        picker,
        Object.entries(files).map(([name, data]) => ({ name, mimeType: '', buffer: Buffer.from(data) })),
      ),
    input: () => read(() => page.locator('#input').evaluate(textIn)),
    output: () => read(() => page.locator('#output').evaluate(textIn)),
    selected: () =>
      page.locator('#input').evaluate((content) => String(content.getRootNode().getSelection())),
    async copy(name = 'Copy') {
      await button(name).click();
      await button('Copied').waitFor();
      return page.evaluate(() => navigator.clipboard.readText());
    },
    alert: () => read(() => page.getByRole('alert').innerText()),
    notes: () => read(() => page.locator('#notes p').allInnerTexts()),
    mainActions: () => read(() => page.locator('.button.primary').allInnerTexts()),
    stored: () => page.evaluate(() => localStorage.getItem('sextet.settings')),
    trail: () => itemsOf('What was found'),
    command: () => read(() => page.textContent('#command')),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    async paste(text) {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await page.keyboard.press('ControlOrMeta+V');
    },
    async download(name = 'Download') {
      const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
  };
}

async function newTab(browser, { before, breaksPolicy, ...options } = {}) {
  const context = await browser.newContext({
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  const tab = { page: await context.newPage(), requests: [], errors: [] };
  // A busy machine can be slow at any step.
  tab.page.setDefaultTimeout(PATIENCE.timeout);
  context.on('request', (request) => tab.requests.push(request.url()));
  tab.page.on('pageerror', ({ message }) => tab.errors.push(message));
  if (!breaksPolicy)
    tab.page.on(
      'console',
      (said) => ['error', 'warning'].includes(said.type()) && tab.errors.push(said.text()),
    );
  if (before) await tab.page.addInitScript(before);
  return tab;
}

/**
 * Gives a test file its browser and server. Returns a function that opens the page, and fails the test if the
 * page throws, breaks its own policy, or asks for anything but its own files. A new profile costs a second, so
 * only a visit with options has one.
 */
export function usePage() {
  const shared = {};
  beforeAll(async () => {
    shared.server = await startPageServer('dist', 0);
    shared.browser = await launchBrowser();
  });
  afterAll(async () => {
    await shared.browser?.close();
    if (shared.server) stopServer(shared.server);
  });

  return async function visit(place = PLACES[0], options = undefined) {
    const places = {
      'from disk': pathToFileURL(resolve('dist/sextet.html')).href,
      served: addressOf(shared.server),
    };
    const address = places[place] ?? place;
    if (!options) shared.tab ??= await newTab(shared.browser);
    const { page, requests, errors } = options ? await newTab(shared.browser, options) : shared.tab;
    onTestFinished(async () => {
      await (options ? page.context().close() : page.evaluate(() => localStorage.clear()));
      const own = [address, new URL('sextet-sw.js', address).href];
      const foreign = requests
        .splice(0)
        .filter((url) => !own.includes(url.replace(/#.*/, '')) && !/^(?:blob|data):/.test(url));
      expect([...foreign, ...errors.splice(0)]).toEqual([]);
    });
    await page.goto(address);
    return userOf(page);
  };
}

/** Drops a file on the element that `locator` finds. */
export async function dropFile(locator, name, bytes) {
  const dataTransfer = await locator.page().evaluateHandle(
    ([fileName, numbers]) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(numbers)], fileName));
      return data;
    },
    [name, [...bytes]],
  );
  await locator.dispatchEvent('drop', { dataTransfer });
}
