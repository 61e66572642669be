import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DIGIT_CODECS } from '../../src/codecs/list.js';
import { scratchFolder, shell } from '../support/command.js';
import { base64, usePage } from './page.js';

const visit = usePage();

test('every codec writes what its command does, and Swap reads it back', async () => {
  const user = await visit();
  const folder = scratchFolder();
  const text = 'six-part harmony';
  writeFileSync(join(folder, 'a.txt'), text);
  await user.open({ 'a.txt': text });
  await user.field('URL-safe').check();
  for (const { name, title } of DIGIT_CODECS.filter((codec) => !codec.name.startsWith('base64'))) {
    await user.select('Write as', title);
    expect(await user.command()).toBe(`sextet encode --codec ${name} a.txt`);
    expect(await user.output()).toBe(shell(await user.command(), folder).stdout);
    await user.press('Swap');
    expect([await user.output(), await user.trail()]).toEqual([text, [title, 'plain text']]);
    await user.press('Undo');
  }
});

test('Base64 with other digits goes there and back', async () => {
  const user = await visit();
  await user.type('hi!');
  await user.select('Write as', 'Base64 with other digits');
  expect(await user.settled()).toBe('empty');
  await user.field('Digits').fill('./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789');
  expect(await user.output()).toBe('YEif');
  await user.press('Swap');
  expect(await user.output()).toBe('hi!');
});

test('input that looks like another codec offers it', async () => {
  const user = await visit();
  await user.choose('Decode');
  await user.type('73:69:78:2d:70:61:72:74');
  expect(await user.alert()).not.toContain('--codec');
  await user.press('Read as Hex');
  expect([await user.output(), await user.command()]).toEqual(['six-part', 'sextet decode --codec hex']);
});

test('text is encoded in another charset, and a character that it lacks is marked', async () => {
  const user = await visit();
  await user.type('dir é 🎻');
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.select('Convert text to', 'Unicode (utf-16le)');
  expect(await user.output()).toBe(base64(Buffer.from('dir é 🎻', 'utf16le')));
  expect(await user.command()).toBe('sextet encode --to-charset utf-16le');
  await user.select('Convert text to', 'Western (windows-1252)');
  expect(await user.alert()).toContain('Line 1, column 7');
  expect(await user.page.textContent('#input .fault')).toBe('🎻');
});

test('damaged input offers to skip what is not Base64, for that input alone', async () => {
  const user = await visit();
  await user.choose('Decode');
  await user.type('c2l4LXBh*cnQgaGFy§bW9ueQ==');
  await user.press('Skip what is not Base64');
  expect(await user.output()).toBe('six-part harmony');
  expect(await user.notes()).toEqual([expect.stringMatching(/Skipped 2 characters.*1:9/)]);
  expect(await user.command()).toBe('sextet decode --ignore-garbage');
  // The envelope's own letters would be taken for digits.
  await user.type('data:text/plain;base64,c2l4LXBh*cnQgaGFybW9ueQ==');
  expect([await user.settled(), await user.button('Skip what is not Base64').count()]).toEqual(['error', 0]);
});
