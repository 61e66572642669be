import { expect, test } from 'vitest';
import { png } from '../support/sample-files.js';
import { base64, PATIENCE, usePage } from './page.js';

const visit = usePage();

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

test.each([
  ['LF', Buffer.from, 'a\nb', 'a\nb\nc'],
  ['CRLF', Buffer.from, '\ufeffa\r\nb', '\ufeffa\r\nb\r\nc'],
  ['CR', Buffer.from, 'a\rb', 'a\rb\rc'],
  ['Mixed', Buffer.from, 'a\r\nb\n\rx', 'a\r\nb\n\rx\nc'],
  ['CRLF', utf16be, '\ufeffé\r\n🎻', '\ufeffé\r\n🎻\r\nc'],
])(
  'a file keeps its line ends, BOM and charset through an edit: %s, %#',
  async (name, bytesOf, text, edited) => {
    const user = await visit();
    const { keyboard } = user.page;
    await user.open({ 'a.txt': bytesOf(text) });
    expect(await user.output()).toBe(base64(bytesOf(text)));
    expect(await user.field('Line ends').inputValue()).toBe(name);
    await user.page.focus('#input');
    for (const key of ['ControlOrMeta+End', 'Enter', 'c']) await keyboard.press(key);
    expect(await user.output()).toBe(base64(bytesOf(edited)));
  },
);

test('a paste keeps its line ends, which can be switched, and lines pasted among others take theirs', async () => {
  const user = await visit();
  await user.paste('\ufeffa\r\nb\r\n');
  expect(await user.output()).toBe(base64('\ufeffa\r\nb\r\n'));
  await user.page.keyboard.press('ControlOrMeta+End');
  await user.paste('c\nd');
  expect(await user.output()).toBe(base64('\ufeffa\r\nb\r\nc\r\nd'));
  await user.select('Line ends', 'LF');
  await user.press('Remove the BOM');
  expect(await user.output()).toBe(base64('a\nb\nc\nd'));
  await user.press('Undo');
  await user.press('Undo');
  expect(await user.output()).toBe(base64('\ufeffa\r\nb\r\nc\r\nd'));
  await user.page.focus('#input');
  await user.page.keyboard.press('ControlOrMeta+A');
  await user.paste('x\ny');
  expect(await user.output()).toBe(base64('x\ny'));
});

test.each([
  ['pasted', (user, text) => user.paste(text)],
  ['with CRLF and a BOM', (user, text) => user.open({ a: `\ufeff${text.replaceAll('\n', '\r\n')}` })],
  ['in UTF-16', (user, text) => user.open({ a: utf16be(`\ufeff${text}`) })],
])('an error on line 16,005 of JSON %s is reached in one click, and mended there', async (_, enter) => {
  const user = await visit();
  const lines = '  "é🎻",\n'.repeat(16_003);
  await user.select('Read as', 'JSON');
  await user.page.focus('#input');
  await enter(user, `[\n${lines}  1 ?\n]`);
  expect(await user.alert()).toContain('Line 16,005, column 5');
  await user.press('Show in the input');
  expect(await user.page.textContent('#input .fault')).toBe('?');
  await user.page.locator('#source .cm-lineNumbers').getByText('16005').waitFor();
  await user.page.keyboard.press('Delete');
  expect(await user.output()).toBe(base64(`[${'"é🎻",'.repeat(16_003)}1]`));
});

test('JSON has colours on both sides', async () => {
  const user = await visit();
  await user.choose('Decode');
  await user.type(`{"data": "${base64('{"key":"text","number":12}')}", "number": 1}`);
  const coloursOf = (content) =>
    new Set([...content.querySelectorAll('span')].map((span) => getComputedStyle(span).color)).size;
  for (const editor of ['#input', '#output'])
    await expect
      .poll(() => user.page.locator(editor).evaluate(coloursOf), PATIENCE)
      .toBeGreaterThanOrEqual(4);
});

test('text is searched and replaced, far outside the lines in view', async () => {
  const user = await visit();
  const { keyboard } = user.page;
  const lines = 'hay\n'.repeat(5000);
  await user.paste(`${lines}needle\n${lines}`);
  await keyboard.press('ControlOrMeta+F');
  await keyboard.type('needle');
  await keyboard.press('Enter');
  expect(await user.page.textContent('.cm-searchMatch-selected')).toBe('needle');
  await user.page.getByRole('textbox', { name: 'Replace' }).pressSequentially('pin');
  await user.press('Replace all');
  expect(await user.output()).toBe(base64(`${lines}pin\n${lines}`));
});

test('select-all outside the editors selects all of the result', async () => {
  const user = await visit();
  const text = 'line\n'.repeat(20_000);
  await user.paste(text);
  await user.settled();
  await user.page.click('h1');
  await user.page.keyboard.press('ControlOrMeta+A');
  await user.page.keyboard.press('ControlOrMeta+C');
  expect(await user.clipboard()).toBe(base64(text));
});

test('an image that is opened has a thumbnail', async () => {
  const user = await visit();
  await user.page.setInputFiles('#files', {
    name: 'a.png',
    mimeType: 'image/png',
    buffer: Buffer.from(png()),
  });
  await user.page.locator('#source').getByText('16 × 16 pixels').waitFor();
  expect(await user.output()).toBe(base64(png()));
});
