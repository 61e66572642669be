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
