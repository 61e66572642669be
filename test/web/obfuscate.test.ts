import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { base64, PLACES, usePage } from './page.js';

const visit = usePage();

test.each(PLACES)('steps are added, moved and removed by keyboard, and run backwards, %s', async (place) => {
  const user = await visit(place);
  const { keyboard } = user.page;
  const steps = async () => (await user.itemsOf('Steps')).map((text) => text.replace(/\s+/g, ' ').trim());
  await user.choose('Obfuscate');
  await user.type('{ a: 1.0 }');
  expect(await user.output()).toBe(base64('{"a":1.0}'));
  expect(await steps()).toEqual(['minify 9 bytes', 'base64 12 bytes']);

  await user.button('Add hex').press('Enter');
  await user.button('Add gzip').press('Space');
  // The focus follows the step, so the same key moves it on.
  await user.button('Move gzip earlier').press('Enter');
  await keyboard.press('Enter');
  await user.button('Remove hex').press('Enter');
  expect(await user.page.evaluate(() => document.activeElement.ariaLabel)).toBe('Remove base64');
  const obfuscated = await user.output();
  const zipped = Buffer.from(obfuscated, 'base64');
  expect(String(gunzipSync(zipped))).toBe('{"a":1.0}');
  expect(await steps()).toEqual([
    'minify 9 bytes',
    `gzip ${zipped.length} bytes`,
    `base64 ${obfuscated.length} bytes`,
  ]);
  expect(await user.download()).toEqual({ name: 'result.obfuscated', bytes: Buffer.from(obfuscated) });

  await user.press('Swap');
  expect(await user.output()).toBe('{\n  "a": 1.0\n}');
  expect(await steps()).toEqual(['minify 9 bytes', 'gzip 9 bytes', `base64 ${zipped.length} bytes`]);
  expect(await user.command()).toBe('sextet deobfuscate --steps minify,gzip,base64');
  await user.type(base64('not compressed'));
  expect(await user.alert()).toContain('gzip');
});
