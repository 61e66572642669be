import { expect, test } from 'vitest';
import { base64, PATIENCE, usePage } from './page.js';

const visit = usePage();

const WORK = 'an hour of work';

test.each([
  ['Clear', (user) => user.press('Clear')],
  ['Swap', (user) => user.press('Swap')],
  ['Open files', (user) => user.open({ a: '\0', b: 'b' })],
  ['a paste over all of it', (user) => user.type('a\r\nb')],
])('%s is undone and redone, and so is the typing before it', async (_, replace) => {
  const user = await visit();
  const { keyboard } = user.page;
  await user.type(WORK);
  await user.settled();
  await replace(user);
  const replaced = [await user.settled(), await user.command(), await user.page.innerText('#source')];
  await keyboard.press('ControlOrMeta+Z');
  expect([await user.input(), await user.output()]).toEqual([WORK, base64(WORK)]);
  await keyboard.press('ControlOrMeta+Shift+Z');
  expect([await user.settled(), await user.command(), await user.page.innerText('#source')]).toEqual(
    replaced,
  );
  await user.press('Undo');
  await user.press('Undo');
  expect([await user.input(), await user.button('Undo').isDisabled()]).toEqual(['', true]);
});

test('Undo goes back through a sample', async () => {
  const user = await visit();
  await user.type(WORK);
  await user.press('Clear');
  await user.press('JWT');
  await user.press('Undo');
  await user.press('Undo');
  expect(await user.output()).toBe(base64(WORK));
});

test('a word that is dragged out of the editor replaces nothing', async () => {
  const user = await visit();
  const { mouse } = user.page;
  await user.type(WORK);
  await user.page.evaluate(() =>
    addEventListener('dragend', () => Object.assign(window, { wasDragged: true })),
  );
  const line = await user.page.locator('#input .cm-line').boundingBox();
  const [x, y] = [line.x + 45, line.y + line.height / 2];
  await mouse.dblclick(x, y);
  await expect.poll(user.selected, PATIENCE).toBe('hour');
  await mouse.down();
  await mouse.move(x, y - 55, { steps: 5 });
  await mouse.up();
  await user.page.waitForFunction(() => window.wasDragged);
  expect(await user.input()).toBe(WORK);
});

test('a paste after Copy replaces the input only when that is confirmed', async () => {
  const user = await visit();
  await user.type(WORK);
  await user.copy();
  await user.page.keyboard.press('ControlOrMeta+V');
  await user.button('Replace it').waitFor();
  expect(await user.input()).toBe(WORK);
  await user.press('Replace it');
  expect(await user.input()).toBe(base64(WORK));
  await user.press('Undo');
  expect(await user.input()).toBe(WORK);
});

test('Copy during a job copies the new result, or says that there is none', async () => {
  // Holds the worker's jobs back until the test lets them go.
  const before = () => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (job) {
      (window.gate ?? Promise.resolve()).then(() => postMessage.call(this, job));
    };
  };
  const user = await visit('served', { before });
  const copyDuring = async (text) => {
    await user.page.evaluate(() => {
      window.gate = new Promise((open) => Object.assign(window, { openGate: open }));
    });
    await user.type(text);
    await user.press('Copy');
    await user.page.getByText('Not copied yet').waitFor();
    await user.page.evaluate(() => window.openGate());
  };
  await user.select('Read as', 'JSON');
  await user.type('1');
  await user.copy();
  await copyDuring('2');
  await user.button('Copied').waitFor();
  expect(await user.clipboard()).toBe(base64('2'));
  await copyDuring('?');
  await user.page.getByText('There is no result, so nothing was copied').waitFor();
});

test('Undo shows the place that it changes', async () => {
  const user = await visit();
  const { keyboard } = user.page;
  await user.open({ 'a.txt': `${'line\n'.repeat(3000)}last` });
  await user.page.focus('#input');
  for (const key of ['ControlOrMeta+End', '!', 'ControlOrMeta+Home', 'ControlOrMeta+Z'])
    await keyboard.press(key);
  await user.page.locator('#input').getByText('last', { exact: true }).waitFor();
  expect(await user.input()).toMatch(/last$/);
});
