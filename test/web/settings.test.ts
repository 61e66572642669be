import { expect, test } from 'vitest';
import { png } from '../support/sample-files.js';
import { base64, PATIENCE, usePage } from './page.js';

const visit = usePage();

const storing = (text) => ({ before: `localStorage.setItem('sextet.settings', ${JSON.stringify(text)})` });

test('reads settings as version 1 stored them', async () => {
  const stored =
    '{"version":1,"mode":"obfuscate","format":"relaxed","as":"json","alphabet":"base64url","padding":true,"wrap":50,"lineEnding":"\\r\\n","steps":["gzip","hex"]}';
  const user = await visit('served', storing(stored));
  expect(await user.command()).toBe('sextet obfuscate --steps gzip,hex');
  await user.choose('Encode');
  expect(await user.command()).toBe('sextet encode --relaxed --url --pad --as json');
  await user.select('Write as', 'Plain Base64');
  expect(await user.command()).toBe('sextet encode --relaxed --url --pad --wrap 50 --crlf');
});

test.each([
  ['{"version":1,"mode":7,"as":"jwt","wrap":-1,"steps":["rot13"],"format":"json"}', 'sextet encode --json'],
  ['{"version":2,"mode":"decode"}', 'sextet encode'],
  ['{"version":1,', 'sextet encode'],
  ['null', 'sextet encode'],
])('keeps only what is valid of %s', async (stored, command) => {
  expect(await (await visit('served', storing(stored))).command()).toBe(command);
});

test('nothing that an envelope or a codec forces is stored', async () => {
  const user = await visit();
  const own = { alphabet: 'base64', padding: true, wrap: 0, lineEnding: '\n' };
  const writers = await user.field('Write as').locator('option').allTextContents();
  expect(writers).toContain('Signed JWT');
  for (const settings of [own, { ...own, alphabet: 'base64url', padding: false }]) {
    await user.select('Write as', 'Plain Base64');
    await user.field('URL-safe').setChecked(settings !== own);
    for (const writer of writers) {
      await user.select('Write as', writer);
      expect([writer, JSON.parse(await user.stored())]).toMatchObject([writer, settings]);
    }
  }
  await user.select('Write as', 'Plain Base64');
  await user.field('URL-safe').uncheck();
  await user.select('Write as', 'Signed JWT');
  await user.page.reload();
  await user.type('a');
  expect(await user.output()).toBe('YQ==');
});

test.each([
  [false, 'sextet encode --as query --name state'],
  [true, 'sextet encode --pad --as query --name state'],
])(
  'padding that was stored as %s for a forced alphabet opens as it was, and stays so',
  async (padding, command) => {
    const user = await visit();
    const stored = JSON.stringify({ version: 1, as: 'query', alphabet: 'base64', padding });
    await user.page.evaluate((text) => localStorage.setItem('sextet.settings', text), stored);
    for (const _ of ['as the release stored it', 'as it is stored now']) {
      await user.page.reload();
      expect(await user.command()).toBe(command);
      await user.choose('Decode');
      await user.choose('Encode');
    }
    await user.select('Write as', 'Plain Base64');
    expect(await user.command()).toBe('sextet encode');
  },
);

test('works where storage is blocked', async () => {
  const user = await visit('served', {
    before: () => {
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('denied', 'SecurityError');
        },
      });
    },
  });
  await user.field('URL-safe').check();
  await user.type('??>');
  expect(await user.output()).toBe('Pz8-');
});

test("a sample's settings go with the sample, and are never stored", async () => {
  const user = await visit();
  await user.press('Service account');
  expect(await user.command()).toBe('sextet encode --json');
  await user.field('URL-safe').check();
  expect(await user.page.evaluate(() => localStorage['sextet.settings'])).toContain('"format":"plain"');
  await user.type('not JSON');
  expect([await user.settled(), await user.command()]).toEqual(['complete', 'sextet encode --url']);
});

test('"One value a line" stays in its mode, unless Swap needs it to undo the work', async () => {
  const user = await visit();
  await user.type('a\nb\n');
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.field('One value a line').check();
  await user.press('Swap');
  await expect.poll(user.command, PATIENCE).toBe('sextet decode --lines');
  await user.choose('Encode');
  expect(await user.command()).toBe('sextet encode');
});

test('a typed file name goes with its file, and waits for one if there is none', async () => {
  const user = await visit();
  await user.select('Write as', 'JSON payload');
  await user.field('File name').fill('first.txt');
  await user.field('Field').fill('body');
  await user.open({ 'a.txt': 'a' });
  expect(await user.output()).toContain('first.txt');
  await user.open({ 'b.txt': 'b' });
  expect(await user.output()).toMatch(/b\.txt.*"body"/s);
});

test('the hex view does not hide the next image', async () => {
  const user = await visit();
  await user.choose('Decode');
  await user.type(base64('some text'));
  await user.choose('Hex');
  await user.type(base64(png()));
  await user.page.getByText('16 × 16 pixels').waitFor();
  expect(await user.page.getByRole('radio', { name: 'Image' }).isChecked()).toBe(true);
});
