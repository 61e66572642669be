import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { docx, png } from '../support/sample-files.js';
import { AMBIGUOUS, base64, PATIENCE, secretOf, usePage } from './page.js';

const visit = usePage();

async function decoding(text) {
  const user = await visit();
  await user.choose('Decode');
  await user.type(text);
  return user;
}

test('lists items, shows the trail, and peels a layer at a click', async () => {
  const json = '{"n":1.10,"n":1e400}';
  const release = base64(gzipSync(json));
  const user = await decoding(secretOf({ user: 'YWRh', release: base64(release) }));
  expect(await user.output()).toMatch(/stringData:\n {2}user: "?ada/);
  expect((await user.itemsOf('Values'))[1]).toMatch(/^user\s+ada\s+3 bytes$/);
  await user.choose('release');
  await user.press('Peel Base64');
  await user.press('Peel gzip');
  expect(await user.trail()).toEqual(['Kubernetes Secret', 'Base64', 'Base64', 'gzip', 'JSON']);
  expect(await user.output()).toBe('{\n  "n": 1.10,\n  "n": 1e400\n}');
  expect(await user.command()).toBe('sextet decode --pick release --deep');
  expect(String((await user.download()).bytes)).toBe(json);
  await user.press('Put the layers back');
  expect(await user.output()).toBe(release);
  await user.choose('All 2 values');
  expect(unzipSync((await user.download()).bytes)).toEqual({
    user: Uint8Array.from(Buffer.from('ada')),
    release: Uint8Array.from(Buffer.from(release)),
  });
});

test('reports each repair', async () => {
  const user = await decoding('"aGk%3D"');
  expect(await user.output()).toBe('hi');
  expect(await user.notes()).toEqual([expect.stringMatching(/quotes/), expect.stringMatching(/percent/)]);
});

test('shows an image, and its bytes in hex', async () => {
  const user = await decoding(`data:image/png;base64,${base64(png())}`);
  await user.page.getByText('16 × 16 pixels').waitFor();
  expect(await user.trail()).toEqual(['Data URI', 'Base64', 'PNG image']);
  expect(await user.download()).toEqual({ name: 'decoded.png', bytes: Buffer.from(png()) });
  await user.choose('Hex');
  expect(await user.output()).toMatch(/^00000000 {2}89 50 4e 47 0d 0a 1a 0a/);
  expect(await user.copy('Copy hex')).toBe(Buffer.from(png()).toString('hex'));
});

test('lists what is in an Office file, and neither shows nor copies it as text', async () => {
  const user = await decoding('');
  const bytes = Buffer.from(docx());
  await user.open({ 'report.b64': Buffer.from(`\ufeff${base64(bytes)}\r\n`, 'utf16le') });
  expect(await user.download()).toEqual({ name: 'report.docx', bytes });
  expect(await user.itemsOf('Entries')).toContainEqual(
    expect.stringMatching(/^word\/document.xml\s+\d+ bytes$/),
  );
  expect(await user.page.locator('#output').count()).toBe(0);
  await user.press('Copy');
  await user.page.getByText('This is binary data, which the clipboard would damage').waitFor();
});

test('reads the charset that is named, and still downloads the bytes', async () => {
  const bytes = Buffer.from('caf\xe9 for 5 \x80 each', 'latin1');
  const user = await decoding(base64(bytes));
  expect(await user.trail()).toEqual(['Base64', 'windows-1252 text']);
  await user.select('Charset', 'Unicode (utf-8)');
  await user.page.getByText('These bytes are not utf-8 text').waitFor();
  await user.select('Charset', 'Western (windows-1252)');
  expect(await user.output()).toBe('café for 5 € each');
  expect((await user.download()).bytes).toEqual(bytes);
});

test('marks a fault, jumps to it, and leaves no result beside it', async () => {
  const lines = `${'QUJD'.repeat(4)}\n`.repeat(200);
  const user = await decoding(lines);
  expect(await user.output()).toBe('ABC'.repeat(800));
  await user.type(`${lines}QU*D\n${lines}`);
  expect(await user.alert()).toContain('Line 201, column 3');
  expect(await user.page.locator('#output').count()).toBe(0);
  for (const name of ['Copy', 'Download', 'Swap']) expect(await user.button(name).isDisabled()).toBe(true);
  await user.press('Show in the input');
  expect(await user.page.textContent('#input .fault')).toBe('*');
  await expect.poll(user.selected, PATIENCE).toBe('*');
  const isInView = async () => {
    const [mark, box] = await Promise.all(
      ['#input .fault', '#source'].map((it) => user.page.locator(it).boundingBox()),
    );
    return mark.y > box.y && mark.y < box.y + box.height;
  };
  await expect.poll(isInView, PATIENCE).toBe(true);
});

test('offers both readings of an ambiguity, and asks again for the next input', async () => {
  const text = AMBIGUOUS;
  const user = await decoding(text);
  await user.press('The spaces are only whitespace');
  expect((await user.download()).bytes).toEqual(Buffer.from(text.replace(' ', ''), 'base64'));
  await user.type(`${text}\n`);
  await user.press('Each space is a lost +');
  expect((await user.download()).bytes).toEqual(Buffer.from(text.replaceAll(' ', '+'), 'base64'));
  expect(await user.command()).toBe('sextet decode --from query');
});

test('a damaged item leaves the others in reach', async () => {
  const user = await decoding(secretOf({ good: 'YWRh', bad: 'YW*h' }));
  expect(await user.alert()).toContain('"bad"');
  await user.choose(/^good/);
  expect(await user.output()).toBe('ada');
});

test('a damaged layer can be left on', async () => {
  const damaged = gzipSync('some text').subarray(0, -6);
  const user = await decoding(base64(damaged));
  await user.press('Peel gzip');
  expect(await user.settled()).toBe('error');
  await user.press('Leave this layer on');
  expect((await user.download()).bytes).toEqual(damaged);
});

test('says that a JWT is not verified, and copies the view that is shown', async () => {
  const user = await decoding('eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ.c2ln');
  expect(await user.page.textContent('#signature')).toContain('not verified');
  await user.choose(/^payload/);
  for (const [view, button, text] of [
    ['JSON', 'Copy as shown', '{\n  "a": 1\n}'],
    ['Text', 'Copy', '{"a":1}'],
  ]) {
    await user.page.getByRole('radio', { name: view, exact: true }).check();
    await user.press(button);
    await user.button('Copied').waitFor();
    expect(await user.clipboard()).toBe(text);
  }
});

test('where Copy and Download differ, the page says so', async () => {
  const [SIGN, json] = ['Download gives the exact bytes', '{"a":1}'];
  const user = await decoding(base64(json));
  expect([await user.copy('Copy as shown'), String((await user.download()).bytes)]).toEqual([
    '{\n  "a": 1\n}',
    json,
  ]);
  expect(await user.page.textContent('#result')).toContain(SIGN);
  await user.type(base64('{\n  "a": 1\n}'));
  expect(await user.mainActions()).toEqual(['Copy']);
  expect(await user.page.textContent('#result')).not.toContain(SIGN);
});

test('a note or a hint that names a folded control leads to it', async () => {
  const user = await decoding('{"name": "ada", "id": "abc"}');
  expect(await user.alert()).toContain('“Pick”');
  await user.press('Show “Pick”');
  await user.page.keyboard.type('/id');
  expect((await user.download()).bytes).toEqual(Buffer.from('abc', 'base64'));
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.type(`{"long": "${base64('surely a value, and a long one')}", "other": "YWRh"}`);
  expect(await user.notes()).toEqual([expect.stringContaining('“Pick”')]);
  await user.press('Show “Pick”');
  expect(await user.field('Pick').evaluate((field) => field === document.activeElement)).toBe(true);
});

test('swapping keeps line ends, a BOM and binary data', async () => {
  const user = await decoding('');
  for (const text of ['a\r\nb', '\ufeffab', '\0']) {
    await user.choose('Decode');
    await user.open({ 'a.b64': base64(text) });
    await user.settled();
    await user.press('Swap');
    expect(await user.output()).toBe(base64(text));
  }
});

test('archives results of one name under different names, and names each file that is left out', async () => {
  const user = await decoding('');
  await user.open({ 'a.txt.b64': 'MQ==', 'c.b64': '**', 'A.txt.base64': 'Mg==' });
  await user.choose('All 3 files');
  expect(await user.notes()).toEqual([
    'The archive lacks 1 of the 3 files',
    expect.stringMatching(/^Left out c.b64 at line 1, column 1: /),
  ]);
  expect(Object.keys(unzipSync((await user.download()).bytes))).toEqual(['a.txt', 'A-2.txt']);
  await user.open({ 'a.b64': 'Q', 'c.b64': '**' });
  await user.choose('All 2 files');
  expect(await user.alert()).toContain('a.b64 · Line 1');
});
