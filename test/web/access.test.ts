import { rootCertificates } from 'node:tls';
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { png } from '../support/sample-files.js';
import { AMBIGUOUS, base64, PATIENCE, secretOf, usePage } from './page.js';

const visit = usePage();

/** Each leads on from the one before. */
const STATES = {
  empty() {},
  async 'an offer, with every option'(user) {
    await user.type('{"a": 1}');
    await user.select('Write as', 'JSON payload');
    await user.page.getByRole('button', { name: 'More options' }).click();
  },
  async error(user) {
    await user.select('Read as', 'JSON');
    await user.type('{"a": 1 "b"}');
  },
  glance: (user) => user.type(secretOf({ user: 'YWRh', badge: base64(png()) })),
  async ambiguity(user) {
    await user.choose('Decode');
    await user.type(AMBIGUOUS);
  },
  partial: (user) => user.type(base64('a text that is cut short').slice(0, 25)),
  card: (user) => user.type(rootCertificates[0]),
  async 'a tree that refuses typing'(user) {
    await user.type(base64('<a xmlns="urn:a"><b>text</b></a>'));
    await user.settled();
    await user.page.locator('#output').press('x');
  },
  async items(user) {
    await user.press('Clear');
    await user.press('JWT');
  },
  async 'a changed value'(user) {
    await user.press('Clear');
    await user.press('Try it on a sample');
    await user.settled();
    await user.type('Hello', '#output');
    await user.button('Copy the document').waitFor();
  },
  async search(user) {
    await user.press('Search the input');
  },
  image: (user) => user.type(`"${base64(png())}"`),
  files: (user) => user.open({ [`${'long'.repeat(30)}.b64`]: 'AAEC', 'b.b64': 'aGk=' }),
  async signing(user) {
    await user.press('Clear');
    await user.choose('Encode');
    await user.select('Write as', 'Signed JWT');
    await user.type('{}');
    await user.field('HMAC secret').fill('short');
  },
  async obfuscate(user) {
    await user.press('Clear');
    await user.choose('Obfuscate');
    await user.press('Service account');
  },
};

test.each([
  ['light', 1280],
  ['dark', 1280],
  ['light', 360],
  ['dark', 640],
])('no state has an axe violation or overflows: %s, %i px', async (colorScheme, width) => {
  const user = await visit('served', { colorScheme, viewport: { width, height: 800 } });
  await user.page.evaluate(axe.source);
  for (const [state, enter] of Object.entries(STATES)) {
    await enter(user);
    await user.settled();
    const faults = await user.page.evaluate(async () => {
      await Promise.allSettled(document.getAnimations().map(({ finished }) => finished));
      const { violations } = await window.axe.run({ preload: false, resultTypes: ['violations'] });
      const outside = [...document.querySelectorAll('button, input, select, textarea, section')].filter(
        (element) => element.getBoundingClientRect().right > document.documentElement.clientWidth,
      );
      return [
        ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        ...outside.map(({ outerHTML }) => `overflows: ${outerHTML}`),
      ];
    });
    expect([state, faults]).toEqual([state, []]);
  }
});

test('the panes are side by side, and stacked on a phone', async () => {
  const { page } = await visit('served', { viewport: { width: 1280, height: 800 } });
  const boxes = () => Promise.all(['#source', '#result'].map((pane) => page.locator(pane).boundingBox()));
  const [left, right] = await boxes();
  expect([right.y, right.x > left.x + left.width]).toEqual([left.y, true]);
  await page.setViewportSize({ width: 360, height: 700 });
  const [top, bottom] = await boxes();
  expect([bottom.x, bottom.y > top.y + top.height]).toEqual([top.x, true]);
  // Notes, a trail and a row of views must not take the result's room.
  await page.getByRole('button', { name: 'JWT' }).click();
  await page.waitForSelector('#output');
  expect((await page.locator('#result .editor').boundingBox()).height).toBeGreaterThan(700 * 0.4);
});

test.each([
  ['a phone', { width: 360, height: 640 }],
  ['200% zoom', { width: 640, height: 360 }],
])('after a paste the answer is in sight on %s, and typing moves nothing', async (_, viewport) => {
  const user = await visit('served', { viewport });
  const isInSight = async (locator) => {
    const { y } = await locator.boundingBox();
    return y >= 0 && y + 40 <= viewport.height;
  };
  await user.page.focus('#input');
  await user.page.keyboard.type('hi');
  expect([await user.output(), await user.page.evaluate(() => scrollY)]).toEqual(['aGk=', 0]);
  await user.page.keyboard.press('ControlOrMeta+A');
  await user.paste(secretOf({ user: 'YWRh', password: base64('hunter2') }));
  await user.button('Decode it').waitFor();
  expect(await isInSight(user.page.locator('.glance li').first())).toBe(true);
  await user.press('Decode it');
  await expect.poll(user.output, PATIENCE).toContain('hunter2');
  expect(await isInSight(user.page.locator('#output'))).toBe(true);
});

test('Enter, or Tab and Enter, goes from a chosen value to its editor', async () => {
  const user = await visit();
  const { keyboard } = user.page;
  await user.press('Secret');
  for (const [name, keys, edited] of [
    [/^username/, ['Enter'], '!ada'],
    [/^password/, ['Tab', 'Enter'], '!six-part harmony'],
  ]) {
    await user.choose(name);
    for (const key of keys) await keyboard.press(key);
    await user.page.waitForFunction(() => document.activeElement.dataset.editor === 'output');
    await keyboard.type('!');
    await expect.poll(user.input, PATIENCE).toContain(base64(edited));
  }
});

test('a whole job can be done by keyboard alone', async () => {
  const user = await visit();
  const { keyboard } = user.page;
  const tabTo = async (target, key = 'Tab') => {
    await user.settled();
    for (let presses = 0; presses < 30; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press(key);
    }
    throw new Error(`${key} never reaches ${target}`);
  };
  const radio = (name) => user.page.getByRole('radio', { name });
  // Asked for well ahead, because the browser starts to report choosers only some time later.
  const chooser = user.page.waitForEvent('filechooser', { timeout: 0 });
  await tabTo(user.button('Secret'));
  await keyboard.press('Enter');
  await tabTo(radio('Kubernetes Secret'));
  for (let row = 0; row < 3; row++) await keyboard.press('ArrowDown');
  await tabTo(user.button('Peel gzip'));
  await keyboard.press('Enter');
  await tabTo(user.button('Copy as shown'), 'Shift+Tab');
  await keyboard.press('Space');
  await user.button('Copied').waitFor();
  expect(await user.clipboard()).toContain('"tuning": 440.0');
  await tabTo(user.button('Open files'), 'Shift+Tab');
  await keyboard.press('Enter');
  await (await chooser).setFiles({ name: 'a', mimeType: '', buffer: Buffer.from('hi') });
  await tabTo(radio('Decode'), 'Shift+Tab');
  await keyboard.press('ArrowLeft');
  expect(await user.output()).toBe('aGk=');
});

test('the focus stays in its pane when the button that had it goes', async () => {
  const user = await visit();
  const pane = () => user.page.evaluate(() => document.activeElement.closest('section')?.id);
  await user.select('Read as', 'JSON');
  await user.type('{a: 1}');
  await user.button('Read as relaxed JSON').press('Enter');
  expect([await user.output(), await pane()]).toEqual([base64('{"a":1}'), 'result']);
  await user.open({ a: '1', b: '2', c: '3' });
  await user.button('Remove c').press('Enter');
  expect([await user.settled(), await pane()]).toEqual(['complete', 'source']);
});
