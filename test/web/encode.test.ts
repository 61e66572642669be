import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/formats/list.js';
import { seededBytes } from '../support/coders.js';
import { png } from '../support/sample-files.js';
import { base64, dropFile, usePage } from './page.js';

const visit = usePage();

test('gives the result as one types, with counts, then copies, swaps and clears', async () => {
  const user = await visit();
  expect(await user.settled()).toBe('empty');
  await user.page.keyboard.type('hé 🎻');
  expect(await user.output()).toBe('aMOpIPCfjrs=');
  expect(await user.itemsOf('Input size')).toEqual(['4 characters', '8 bytes']);
  expect(await user.itemsOf('Statistics')).toEqual(['12 characters', 'ratio 1.50', 'padding 1']);
  await user.press('Copy');
  await user.button('Copied').waitFor();
  expect(await user.clipboard()).toBe('aMOpIPCfjrs=');
  expect(await user.download()).toEqual({ name: 'encoded.b64', bytes: Buffer.from('aMOpIPCfjrs=') });
  await user.press('Swap');
  expect([await user.output(), await user.input()]).toEqual(['hé 🎻', 'aMOpIPCfjrs=']);
  await user.press('Clear');
  expect([await user.settled(), await user.page.locator('#output').count()]).toEqual(['empty', 0]);
});

test('follows the alphabet, padding, wrapping and line ending', async () => {
  const user = await visit();
  const bytes = seededBytes(100);
  const lines = (text, width, end) => text.replace(new RegExp(`.{1,${width}}`, 'g'), `$&${end}`);
  await user.open({ 'a.bin': bytes });
  await user.field('URL-safe').check();
  const url = Buffer.from(bytes).toString('base64url');
  expect(await user.output()).toBe(url);
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.field('Padding').check();
  for (const width of [64, 76]) {
    await user.select('Wrap', `${width} columns`);
    expect(await user.output()).toBe(lines(`${url}==`, width, '\n'));
  }
  await user.select('Wrap', 'Custom');
  await user.field('Columns').fill('10');
  await user.select('Line ending', 'CRLF');
  expect(await user.download()).toEqual({
    name: 'a.bin.b64',
    bytes: Buffer.from(lines(`${url}==`, 10, '\r\n')),
  });
  expect(await user.command()).toBe('sextet encode --url --pad --wrap 10 --crlf a.bin');
});

test('offers to minify JSON, keeps it exact, and offers relaxed JSON at a fault', async () => {
  const user = await visit();
  await user.type('{ "n": 1.10, "n": 12345678901234567890 }');
  await user.press('Minify it');
  expect(await user.output()).toBe(base64('{"n":1.10,"n":12345678901234567890}'));
  expect(await user.itemsOf('Statistics')).toContain('5 bytes saved by minifying');
  await user.type('{"a": 1, /* one */}');
  expect(await user.alert()).toMatch(/Line 1, column 10.*“Relaxed JSON”/s);
  await user.press('Read as relaxed JSON');
  expect(await user.output()).toBe(base64('{"a":1}'));
});

test('takes a dropped file and a pasted image', async () => {
  const user = await visit();
  const saved = Buffer.from('\ufeffa\r\nb\r\n');
  await dropFile(user.page.locator('h1'), 'é b.txt', saved);
  expect(await user.download()).toEqual({ name: 'é b.txt.b64', bytes: Buffer.from(base64(saved)) });

  await user.select('Write as', 'Data URI');
  await user.page.evaluate(
    (bytes) =>
      navigator.clipboard.write([
        new ClipboardItem({ 'image/png': new Blob([Uint8Array.from(bytes)], { type: 'image/png' }) }),
      ]),
    [...png()],
  );
  await user.page.keyboard.press('ControlOrMeta+V');
  await user.page.getByText('image.png', { exact: true }).waitFor();
  expect(await user.output()).toMatch(/^data:image\/png;base64,iVBORw0KGgo/);
});

test('gives several files one by one, in an archive, or in one Secret', async () => {
  const user = await visit();
  await user.open({ 'tls.crt': 'one', 'tls.key': 'two', extra: '' });
  await user.press('Remove extra');
  await user.choose('tls.crt');
  expect(await user.output()).toBe('b25l');
  await user.choose('tls.key');
  expect(await user.download()).toEqual({ name: 'tls.key.b64', bytes: Buffer.from('dHdv') });
  await user.choose('All 2 files');
  const members = Object.entries(unzipSync((await user.download()).bytes));
  expect(members.map(([name, bytes]) => `${name} ${Buffer.from(bytes)}`)).toEqual([
    'tls.crt.b64 b25l',
    'tls.key.b64 dHdv',
  ]);
  await user.select('Write as', 'Kubernetes Secret');
  await user.field('Secret name').fill('Not Valid');
  expect(await user.alert()).toContain('not a valid name for a Secret');
  expect(await user.field('Secret name').getAttribute('aria-invalid')).toBe('true');
  await user.field('Secret name').fill('tls');
  const { name, bytes } = await user.download();
  expect(name).toBe('tls.yaml');
  expect(String(bytes)).toMatch(/name: "?tls"?\n.*tls\.crt"?: "?b25l"?\n.*tls\.key"?: "?dHdv"?\n$/s);
});

test('writes every envelope with only its own options, and reads it back', async () => {
  const user = await visit();
  for (const { title, writer } of FORMATS.filter((envelope) => envelope.writer)) {
    await user.choose('Encode');
    await user.open({ login: 'ada:six-part harmony' });
    await user.select('Write as', title);
    expect(await user.page.locator('.options [type="text"]').count()).toBe(Object.keys(writer.fields).length);
    await user.press('Swap');
    expect([title, await user.output()]).toEqual([title, 'ada:six-part harmony']);
  }
});

test('has five samples', async () => {
  const user = await visit();
  const samples = {
    Text: base64('Six bits at a time, three bytes become four letters.'),
    Unicode: base64('Grüße · Привет · こんにちは · 🎻'),
    'Service account': base64('{"type":"service_account","'),
    JWT: '"name": "Ada Example"',
    Secret: 'six-part harmony',
  };
  for (const [name, part] of Object.entries(samples)) {
    await user.press(name);
    expect(await user.output()).toContain(part);
    await user.press('Clear');
  }
});

test('suggests the other direction, and never takes it unasked', async () => {
  const user = await visit();
  await user.type(base64('hello there, world'));
  expect(await user.output()).toBe(base64(base64('hello there, world')));
  await user.press('Decode it');
  expect(await user.output()).toBe('hello there, world');
  await user.type('hello, world!');
  await user.press('Encode it instead');
  expect(await user.output()).toBe(base64('hello, world!'));
});

test('reads JSON saved as UTF-16 or in a code page', async () => {
  const user = await visit();
  await user.select('Read as', 'JSON');
  await user.open({ 'a.json': Buffer.from('\ufeff{ "a": "é" }\r\n', 'utf16le') });
  expect(await user.output()).toBe(base64('{"a":"é"}'));
  await user.open({ 'a.json': Buffer.from('{ "a": "é" }', 'latin1') });
  expect(await user.alert()).toContain('name that with “Charset”, such as windows-1252');
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.select('Charset', 'Western (windows-1252)');
  expect(await user.output()).toBe(base64('{"a":"é"}'));
});

test('typed text makes a Secret at once', async () => {
  const user = await visit();
  await user.type('hunter2');
  await user.select('Write as', 'Kubernetes Secret');
  expect(await user.output()).toContain('password: aHVudGVyMg==');
  expect(await user.command()).toContain('--field password');
});

test("Swap keeps a file's name", async () => {
  const user = await visit();
  await user.open({ 'notes.md': '# Notes' });
  await user.press('Swap');
  await user.page.getByText('notes.md.b64', { exact: true }).waitFor();
  expect(await user.download()).toEqual({ name: 'notes.md', bytes: Buffer.from('# Notes') });
});
