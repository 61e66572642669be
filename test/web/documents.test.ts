import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { png } from '../support/sample-files.js';
import { base64, PATIENCE, PLACES, secretOf, usePage } from './page.js';

const visit = usePage();

async function decoding(text) {
  const user = await visit();
  await user.choose('Decode');
  await user.type(text);
  await user.settled();
  return user;
}

const labelsOf = async (user, list) => (await user.itemsOf(list)).map((row) => row.trim().split('\n')[0]);

test.each([
  ['text', {}],
  ['text and binary data', { blob: base64(gzipSync('packed')) }],
])('a decoded Secret of %s is edited whole, and only its changed values change', async (_, others) => {
  const manifestOf = (data) => `# kept\n${secretOf({ ...others, user: '"YWRh"  # quoted', ...data })}`;
  const user = await decoding(manifestOf({ password: base64('hunter2') }));
  const readable = await user.output();
  await user.type(`${readable.replace('hunter2', 'correct horse')}  port: "5432"\n`, '#output');
  const edited = manifestOf({ password: base64('correct horse'), port: base64('5432') });
  await user.button('Copy the document').waitFor();
  expect(await user.copy('Copy the document')).toBe(edited);
  expect(await labelsOf(user, 'Values')).toContain('port');
  expect(await user.command()).toBe('sextet edit');

  await user.type(readable.replace('password:', 'user:'), '#output');
  await user.page.getByText(/Not in the document: on line \d+, .*(?:twice|unique)/).waitFor();
  expect([await user.input(), await user.button('Copy the document').isDisabled()]).toEqual([edited, true]);
  await user.type(readable, '#output');
  await expect.poll(user.input, PATIENCE).toBe(manifestOf({ password: base64('hunter2') }));
});

test('after a change the one main action is to copy the document', async () => {
  const user = await decoding(secretOf({ user: 'YWRh', password: base64('hunter2') }));
  await user.choose(/^password/);
  expect(await user.mainActions()).toEqual(['Copy']);
  await user.type('another', '#output');
  await user.button('Copy the document').waitFor();
  expect(await user.mainActions()).toEqual(['Copy the document']);
  expect(await user.copy('Copy this')).toBe('another');
});

test('text that cannot be edited says why, and stays as it is', async () => {
  const user = await visit();
  const reasonFor = async (key) => {
    const before = await user.output();
    expect(await user.page.textContent('#read-only')).toBe('');
    await user.page.locator('#output').press(key);
    await user.page.waitForSelector('#read-only p');
    expect(await user.output()).toBe(before);
    return user.page.textContent('#read-only');
  };
  await user.type('some text');
  expect(await reasonFor('x')).toContain('Edit the input');
  await user.choose('Decode');
  await user.type(base64('some text'));
  expect(await reasonFor('Enter')).toContain('Press Swap');
  await user.type(
    `note: ${base64('some more text')}\nold: ${base64(Buffer.from('Grüße aus Köln am Rhein', 'latin1'))}\n`,
  );
  await user.choose(/note/);
  await user.choose('Hex');
  expect(await reasonFor('Backspace')).toContain('Choose “Text”');
  await user.choose(/old/);
  expect(await reasonFor('x')).toContain('not Unicode');
});

test("a Secret's own keys come before their copies in its annotation", async () => {
  const data = { password: base64('six-part harmony'), username: base64('administrator') };
  const annotation = `  annotations:\n    kubectl.kubernetes.io/last-applied-configuration: |\n      ${JSON.stringify({ data })}\n`;
  const user = await decoding(secretOf(data).replace('metadata:\n', `metadata:\n${annotation}`));
  const copy = expect.stringContaining('last-applied');
  expect(await labelsOf(user, 'Values')).toEqual([
    'Kubernetes Secret',
    'password',
    'username',
    copy,
    copy,
    'All 4 values',
  ]);
  expect(await user.notes()).toEqual([]);
});

test("a HAR's images have thumbnails and their entries' URLs, and can all be taken", async () => {
  const sizes = [16, 8, 4, 2];
  const entries = sizes.map((size) => ({
    request: { url: `https://shop.test/${size}.png` },
    response: { content: { mimeType: 'image/png', encoding: 'base64', text: base64(png(size)) } },
  }));
  const user = await decoding(JSON.stringify({ log: { entries } }, null, 1));
  expect((await labelsOf(user, 'Values')).slice(0, 4)).toEqual(entries.map(({ request }) => request.url));
  const widths = () => user.page.locator('.items img').evaluateAll((all) => all.map((it) => it.naturalWidth));
  await expect.poll(widths, PATIENCE).toEqual(sizes);
  await user.press('Take all');
  expect(Object.values(unzipSync((await user.download()).bytes))).toEqual(
    sizes.map((size) => Uint8Array.from(png(size))),
  );
});

/** As the browser's own drop, since a script cannot make a folder's entry. */
async function dropFolder({ page }, folder) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data });
  await session.detach();
}

test.each(PLACES)(
  'a dropped folder gives all its files, and taking all is the main action, %s',
  async (place) => {
    const user = await visit(place);
    const root = scratchFolder();
    mkdirSync(join(root, 'site/empty'), { recursive: true });
    await dropFolder(user, join(root, 'site'));
    await user.page.getByText('That folder has no files.').waitFor();

    // More than the hundred that a browser lists at a time.
    const paths = [...Array.from({ length: 120 }, (_, index) => `site/${index}.txt`), 'site/deep/er/0.txt'];
    for (const path of paths) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), path);
    }
    await dropFolder(user, join(root, 'site'));
    await user.page.getByRole('radio', { name: 'All 121 files', checked: true }).waitFor();
    expect(await labelsOf(user, 'Files')).toEqual(['All 121 files', ...paths]);
    expect(await user.mainActions()).toEqual(['Download']);
    const members = Object.entries(unzipSync((await user.download()).bytes));
    expect(members.map(([name, bytes]) => [name, String(Buffer.from(bytes))])).toEqual(
      paths.map((path) => [`${path}.b64`, base64(path)]),
    );
    await user.choose('site/deep/er/0.txt');
    expect((await user.download()).name).toBe('0.txt.b64');
  },
);

test('a file that is gone when it is chosen gets a message, and the page logs no fault', async () => {
  const user = await visit();
  const root = scratchFolder();
  for (const name of ['kept.txt', 'gone.txt']) writeFileSync(join(root, name), base64(`{"name":"${name}"}`));
  await dropFolder(user, root);
  await user.page.getByRole('radio', { name: 'All 2 files', checked: true }).waitFor();
  const choose = async (name, shown) => {
    await user.page.getByRole('radio', { name }).check();
    await user.page.getByText(shown).waitFor();
  };
  // The glances share a worker, so once the last is shown, the one at the missing file has ended.
  await choose(/kept/, '"name"');
  rmSync(join(root, 'gone.txt'));
  await choose(/gone/, /the file cannot be read/i);
  await choose(/kept/, '"name"');
});
