import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { scratchFolder, shell } from '../support/command.js';
import { png } from '../support/sample-files.js';
import { base64, PATIENCE, usePage } from './page.js';

const visit = usePage();

const [GREETING, BOOKING] = ['Welcome to the Small Hall!', '{"row":"F","price":1.10}'];

const documentOf = (greeting = GREETING, booking = BOOKING, picture = png()) =>
  [
    '\ufeff# é 🎻',
    'concert:',
    `  greeting:   ${base64(greeting)}  # as it was`,
    `  booking: "${base64(booking)}"`,
    `  badge: data:image/png;base64,${base64(picture)}`,
    '',
  ].join('\r\n');

async function decoding(document) {
  const user = await visit();
  await user.choose('Decode');
  await user.open({ 'a.yaml': document });
  await user.settled();
  return user;
}

const marked = (user, selector = '.value') => user.page.locator(`#input ${selector}`).allTextContents();

async function changedDocument(user) {
  await user.button('Download the document').waitFor();
  return (await user.download('Download the document')).bytes;
}

test('values are highlighted and listed, and choosing in one place shows the other', async () => {
  const user = await decoding(documentOf());
  expect((await marked(user)).slice(0, 2)).toEqual([base64(GREETING), base64(BOOKING)]);
  expect(await user.itemsOf('Values')).toEqual([
    expect.stringMatching(/greeting\s+Welcome to the Small Hall!\s+26 bytes/),
    expect.stringMatching(/booking/),
    expect.stringMatching(/badge\s+PNG image/),
    expect.stringMatching(/^All 3 values/),
  ]);
  await user.choose('booking');
  expect([await user.output(), await marked(user, '.chosen')]).toEqual([
    '{\n  "row": "F",\n  "price": 1.10\n}',
    [base64(BOOKING)],
  ]);
  await user.page.locator('#input .value').first().click();
  expect(await user.output()).toBe(GREETING);
  expect(await user.page.getByRole('radio', { name: 'greeting' }).isChecked()).toBe(true);
  await user.choose('All 3 values');
  expect(Object.keys(unzipSync((await user.download()).bytes))).toHaveLength(3);
});

test('a value far down is scrolled to', async () => {
  const user = await decoding(
    `first: ${base64(GREETING)}\n${'# filler\n'.repeat(5000)}last: ${base64(BOOKING)}\n`,
  );
  await user.choose('last');
  await expect.poll(() => marked(user, '.chosen'), PATIENCE).toEqual([base64(BOOKING)]);
});

test('the document follows an edit with no other byte changed, and Undo takes it back', async () => {
  const user = await decoding(documentOf());
  await user.choose('greeting');
  await user.settled();
  // On its way the value is empty, and then too short to be found.
  await user.type('', '#output');
  await user.page.keyboard.type('Hi, and welcome back');
  const edited = documentOf('Hi, and welcome back');
  expect(String(await changedDocument(user))).toBe(edited);
  expect(await user.copy('Copy the document')).toBe(edited);
  expect((await marked(user)).slice(0, 2)).toEqual([base64('Hi, and welcome back'), base64(BOOKING)]);

  const folder = scratchFolder();
  const value = await user.download();
  writeFileSync(join(folder, 'a.yaml'), documentOf());
  writeFileSync(join(folder, value.name), value.bytes);
  expect(shell(await user.command(), folder).stdout).toBe(edited);

  while ((await user.button('Copy the document').count()) + (await user.button('Copied').count()) > 0)
    await user.press('Undo');
  expect([await user.input(), await user.output()]).toEqual([documentOf().slice(1), GREETING]);
});

test('several values are changed in turn: minified JSON stays minified, and a file replaces a picture', async () => {
  const user = await decoding(documentOf());
  await user.choose('booking');
  await user.settled();
  await user.type('{\n  "row": "A",\n  "price": 2.50\n}', '#output');
  await user.choose('badge');
  await user.page.getByText('16 × 16 pixels').waitFor();
  await user.open({ 'new.png': png(8) }, '#value-file');
  await user.page.getByText('8 × 8 pixels').waitFor();
  expect(String(await changedDocument(user))).toBe(documentOf(GREETING, '{"row":"A","price":2.50}', png(8)));
});

test('an edit that cannot go in says why, and the document cannot be copied as if it had', async () => {
  const user = await decoding(documentOf());
  await user.choose('booking');
  await user.settled();
  await user.type('{"row": ', '#output');
  await user.page.getByText('Not in the document').waitFor();
  expect(await user.input()).toBe(documentOf().slice(1));
  await user.page.keyboard.type('"B", "price": 1234}');
  expect(String(await changedDocument(user))).toBe(documentOf(GREETING, '{"row":"B","price":1234}'));
  await user.page.focus('#output');
  await user.page.keyboard.type('?');
  await user.page.getByText('Your last change is not in the document').waitFor();
  expect(await user.button('Copy the document').isDisabled()).toBe(true);
});

test('layers that were peeled go back on', async () => {
  const user = await decoding(`name: a\nrelease: ${base64(gzipSync(GREETING))}\n`);
  await user.press('Peel gzip');
  await user.settled();
  await user.type('Goodbye', '#output');
  const [, value] = /^name: a\nrelease: (.*)\n$/.exec(await changedDocument(user));
  expect(String(gunzipSync(Buffer.from(value, 'base64')))).toBe('Goodbye');
});

test('a value is changed in a document that is too large to edit', async () => {
  const filler = 'nothing to see on this line\n'.repeat(400_000);
  const user = await decoding(`${filler}body=${base64(GREETING)}\n`);
  // The first preview of a long job is read-only.
  await user.page.waitForSelector('[data-editor="output"]');
  await user.type('Goodbye, and thank you', '#output');
  const expected = Buffer.from(`${filler}body=${base64('Goodbye, and thank you')}\n`);
  expect((await changedDocument(user)).equals(expected)).toBe(true);
});
