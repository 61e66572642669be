import { execFileSync } from 'node:child_process';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { base64, usePage } from './page.js';

const visit = usePage();

test('steps are added, moved and removed by keyboard, and run backwards', async () => {
  const user = await visit();
  const { keyboard } = user.page;
  const steps = async () => (await user.itemsOf('Steps')).map((text) => text.replace(/\s+/g, ' ').trim());
  await user.choose('Obfuscate');
  await user.type('{ a: 1.0 }');
  expect(await user.output()).toBe(base64('{"a":1.0}'));
  expect(await steps()).toEqual(['minify 9 bytes', 'base64 12 bytes']);

  await user.button('Add hex').press('Enter');
  await user.button('Add gzip').press('Space');
  // The focus follows the step, so the same key moves it on.
  await user.button('Move hex earlier').press('Enter');
  await keyboard.press('Enter');
  expect((await steps())[1]).toMatch(/^hex/);
  await user.button('Move hex later').press('Enter');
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

test('compression is added before the steps that write text, so the result stays text', async () => {
  const user = await visit();
  await user.choose('Obfuscate');
  await user.type('{ a: 1 }');
  await user.press('Add gzip');
  expect(String(gunzipSync(Buffer.from(await user.output(), 'base64')))).toBe('{"a":1}');
  for (const name of ['Add hex', 'Add zlib', 'Remove minify', 'Add minify']) await user.press(name);
  expect(await user.command()).toBe('sextet obfuscate --steps minify,gzip,zlib,base64,hex');
});

test('steps in a wrong order are blamed, and not the input', async () => {
  const user = await visit();
  await user.choose('Obfuscate');
  await user.type('{ a: 1 }');
  await user.press('Move minify later');
  expect(await user.alert()).toMatch(/order that cannot work.*“minify” cannot read what “base64” writes/s);
  await user.press('Make minify the first step');
  expect(await user.output()).toBe(base64('{"a":1}'));
  await user.type('{ a: }');
  expect(await user.alert()).toContain('Line 1, column 6');
});

test('the code that is shown undoes each step in a browser', async () => {
  const user = await visit();
  await user.choose('Obfuscate');
  await user.type('{ city: "Tromsø ??>>~" }');
  for (const step of ['', 'gzip', 'base64url', 'percent', 'zlib', 'hex', 'deflate', 'percent']) {
    if (step) await user.press(`Add ${step}`);
    const { bytes } = await user.download();
    const code = await user.page.textContent('#snippet');
    const data = code.includes('undo(text)') ? JSON.stringify(String(bytes)) : `Uint8Array.of(${[...bytes]})`;
    const undone = await user.page.evaluate(`(() => { ${code}; return undo(${data}); })()`);
    expect([step, undone]).toEqual([step, '{"city":"Tromsø ??>>~"}']);
  }
});

test('for a step that browsers lack, the code uses the library', async () => {
  const user = await visit();
  await user.choose('Obfuscate');
  await user.type('{ a: 1 }');
  await user.press('Others…');
  await user.press('Add base32');
  const text = await user.output();
  const script = `${await user.page.textContent('#snippet')}\nprocess.stdout.write(undo('${text}'));`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe(
    '{"a":1}',
  );
});
