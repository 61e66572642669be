import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { base64, listening, PLACES, usePage } from './page.js';

const visit = usePage();

test('the page is at most 450 KB gzipped', () => {
  expect(gzipSync(readFileSync('dist/sextet.html')).length).toBeLessThanOrEqual(450_000);
});

describe.each(PLACES)('%s', (place) => {
  test('the policy forbids connections, from the worker too, and allows the kernel', async () => {
    const { asked, address } = await listening(createServer((_, response) => response.end()));
    const user = await visit(place, { breaksPolicy: true });
    await user.type('hi');
    await user.settled();
    const attempt = (url) =>
      fetch(url, { mode: 'no-cors' }).then(
        () => 'sent',
        () => 'refused',
      );
    const [worker] = user.page.workers();
    expect([await user.page.evaluate(attempt, address), await worker.evaluate(attempt, address)]).toEqual([
      'refused',
      'refused',
    ]);
    expect(asked).toEqual([]);
    const compiles = () => !!new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    expect(await worker.evaluate(compiles)).toBe(true);
  });

  test('decoded HTML and SVG run no script', async () => {
    const user = await visit(place);
    const script = '<script>top.document.title = "ran"</script>';
    await user.choose('Decode');
    await user.type(`data:text/html;base64,${base64(`<!doctype html>${script}`)}`);
    expect(await user.output()).toBe(`<!doctype html>${script}`);
    await user.type(base64(`<svg xmlns="http://www.w3.org/2000/svg" width="7" height="9">${script}</svg>`));
    await user.page.getByText('7 × 9 pixels').waitFor();
    expect(await user.page.title()).toBe('Sextet: private Base64');
    expect(await user.page.locator('script, iframe, object, embed').count()).toBe(1);
    // Its address is dead, so "open image in new tab" has nothing to run.
    const tab = await user.page.context().newPage();
    await expect(tab.goto(await user.page.getAttribute('img', 'src'))).rejects.toThrow('ERR_');
    await tab.close();
  });

  test('settings are remembered, and nothing that was typed is', async () => {
    const user = await visit(place);
    const address = user.page.url();
    await user.type('hunter2');
    await user.select('Write as', 'Environment variable');
    await user.field('Variable').fill('HUNTER');
    expect(await user.output()).toContain('HUNTER=aHVudGVyMg==');
    const kept = await user.page.evaluate(() => [
      { ...localStorage },
      sessionStorage.length,
      document.cookie,
      history.state,
    ]);
    const settings =
      '{"version":1,"mode":"encode","format":"plain","as":"env","alphabet":"base64","padding":true,"wrap":0,"lineEnding":"\\n","steps":["minify","base64"]}';
    expect([...kept, user.page.url()]).toEqual([{ 'sextet.settings': settings }, 0, '', null, address]);
    await user.page.reload();
    expect([await user.input(), await user.field('Write as').inputValue()]).toEqual(['', 'env']);
    const guards = (input) =>
      ['spellcheck', 'writingsuggestions', 'autocorrect'].map((name) => input.getAttribute(name));
    expect(await user.page.locator('#input').evaluate(guards)).toEqual(['false', 'false', 'off']);
  });
});

test('copies without the async clipboard, and admits it when it cannot', async () => {
  const user = await visit('served', {
    before: () => {
      window.realClipboard = navigator.clipboard;
      delete Navigator.prototype.clipboard;
    },
  });
  await user.type('hi');
  await user.press('Copy');
  await user.button('Copied').waitFor();
  expect(await user.page.evaluate(() => window.realClipboard.readText())).toBe('aGk=');
  await user.page.evaluate(() => Object.assign(document, { execCommand: () => false }) && undefined);
  await user.type('ho');
  await user.press('Copy');
  await user.page.getByText('nothing was copied').waitFor();
  expect(await user.button('Copied').count()).toBe(0);
});
