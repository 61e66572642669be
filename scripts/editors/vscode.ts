import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator, Page } from 'playwright-core';
import { launchBrowser } from '../browser.js';
import { startCodeServer } from './code-server.js';
import { base64, CONFIG, SECRET, writeSamples } from './samples.js';

/** VS Code as a person uses it: by keys, and by what is on the screen. */
class Workbench {
  constructor(
    readonly page: Page,
    private readonly shots: string,
  ) {}

  async see(selector: string, hasText?: string | RegExp): Promise<Locator> {
    const found = this.page.locator(selector, { hasText }).filter({ visible: true }).first();
    await found.waitFor();
    return found;
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types into the quick-open box, and takes the row that says `label`. */
  async pick(typed: string, label: string): Promise<void> {
    await this.press('Control+P');
    await (await this.see('.quick-input-box input')).fill(typed);
    await this.see('.quick-input-list .monaco-list-row.focused', label);
    await this.press('Enter');
  }

  run(command: string): Promise<void> {
    return this.pick(`>${command}`, command);
  }

  async act(title: string): Promise<void> {
    // Soon after the cursor moves, VS Code asks for actions by itself, and that cancels a menu that is opening.
    await sleep(1500);
    await this.press('Control+.');
    await this.see('.action-widget .monaco-list-row.focused', title);
    await this.press('Enter');
  }

  async goTo(file: string, line: number, column: number): Promise<void> {
    await this.press('Escape', 'Control+1');
    // The search for files needs a native module, so the explorer opens them.
    await (await this.see('.explorer-item', file)).dblclick();
    // A resting mouse brings up a tip, which covers the next file.
    await this.page.mouse.move(0, 0);
    await this.see('.editor-group-container.active .tab.active', file);
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.see('.statusbar-item', `Ln ${line},`);
  }

  async hover(file: string, line: number, column: number, text: string): Promise<Locator> {
    await this.goTo(file, line, column);
    await this.press('Control+K', 'Control+I');
    return this.see('.monaco-hover', text);
  }

  async step(name: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
      console.log(`ok: VS Code: ${name}`);
    } finally {
      // Pop-ups fade in.
      await sleep(400);
      await this.page.screenshot({ path: join(this.shots, `vscode-${name.replaceAll(' ', '-')}.png`) });
    }
  }
}

async function tryHovers(code: Workbench): Promise<void> {
  await code.step('diagnostics', async () => {
    await code.goTo('secret.yaml', 1, 1);
    await code.see('.squiggly-error');
    await code.see('.squiggly-warning');
    assert.equal(await code.page.locator('.view-line', { hasText: 'hunter2' }).count(), 0);
  });
  await code.step('hover over JSON', () => code.hover('secret.yaml', 8, 20, '"port": 5432'));
  await code.step('hover over a token', () => code.hover('notes.txt', 2, 60, '14 November 2023'));
  await code.step('hover over layers', () => code.hover('notes.txt', 4, 20, 'gzip'));
  await code.step('hover over a picture', async () => {
    const hover = await code.hover('notes.txt', 3, 40, 'PNG');
    assert.ok(
      await hover
        .locator('img')
        .evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth)),
    );
  });
  await code.step('hover over markup', async () => {
    const hover = await code.hover('notes.txt', 1, 20, '[click](command:');
    assert.equal(await hover.locator('a, img').count(), 0);
  });
}

async function tryChanges(code: Workbench, path: string): Promise<void> {
  const { page } = code;
  let expected = SECRET;
  const expectSaved = async (from: string, to: string): Promise<void> => {
    expected = expected.replace(base64(from), base64(to));
    await code.press('Control+1');
    await code.see('.view-line', base64(to));
    await code.see('.tab.active.dirty', 'secret.yaml');
    await code.press('Control+S');
    await code.see('.tab.active:not(.dirty)', 'secret.yaml');
    assert.equal(readFileSync(path, 'utf8'), expected);
  };
  const saveInTab = async (text: string): Promise<void> => {
    await code.press('Control+2', 'Control+A');
    await page.keyboard.insertText(text);
    await code.see('.tab.dirty', 'config.json');
    await code.press('Control+S');
  };

  await code.step('the rename box', async () => {
    await code.goTo('secret.yaml', 10, 12);
    await code.press('F2');
    assert.equal(await (await code.see('.rename-input:focus')).inputValue(), 'behind two emoji');
  });
  await code.step('rename', async () => {
    await page.keyboard.type('renamed in the box');
    await code.press('Enter');
    await expectSaved('behind two emoji', 'renamed in the box');
  });
  await code.step('the quick fix', async () => {
    await code.goTo('secret.yaml', 7, 16);
    await code.act('Remove the last newline');
    await expectSaved('stray\n', 'stray');
  });
  await code.step('a value in its tab', async () => {
    await code.goTo('secret.yaml', 8, 20);
    await code.run('Edit decoded value');
    await code.see('.view-line', CONFIG);
    await code.see('.statusbar-item', 'JSON');
  });
  await code.step('saving the tab', async () => {
    await saveInTab('12345678');
    await expectSaved(CONFIG, '12345678');
  });
  await code.step('saving after an edit above', async () => {
    await code.goTo('secret.yaml', 1, 1);
    await page.keyboard.insertText('# 😀');
    await code.press('Enter');
    expected = expected.replace('apiVersion', '# 😀\r\napiVersion');
    await saveInTab('987654321');
    await expectSaved('12345678', '987654321');
  });
  await code.step('one undo', async () => {
    await code.press('Control+Z');
    await expectSaved('987654321', '12345678');
  });
  await code.step('refusing a stale save', async () => {
    await saveInTab('555');
    await code.see('.notification-list-item', 'has changed in its document');
    await code.see('.tab.dirty', 'config.json');
    await code.see('.view-line', base64('12345678'));
  });
  await code.run('Revert and Close Editor');
  await code.run('Clear All Notifications');
  await code.step('encoding a selection', async () => {
    await code.goTo('notes.txt', 5, 1);
    await code.press('Shift+End');
    await code.act('Encode the selection');
    await code.see('.view-line', base64('plain words'));
  });
  await code.step('rename in HTML', async () => {
    // The outline shows that the server for HTML has started.
    await code.goTo('page.html', 1, 3);
    await code.see('.breadcrumbs-control', 'span');
    for (const [line, column, old, result] of [
      [1, 3, 'span', '</aside>'],
      [2, 26, 'in a page', base64('aside')],
    ] as const) {
      await code.goTo('page.html', line, column);
      await code.press('F2');
      assert.equal(await (await code.see('.rename-input:focus')).inputValue(), old);
      await page.keyboard.type('aside');
      await code.press('Enter');
      await code.see('.view-line', result);
    }
  });
  await code.step('a signed value in its tab', async () => {
    await code.goTo('notes.txt', 2, 60);
    await code.run('Edit decoded value');
    await code.see('.view-line', '"sub":"ada"');
    await code.see('.notification-list-item', 'is signed');
  });
  await code.step('inlay hints', async () => {
    await code.run('Open User Settings (JSON)');
    await code.see('.tab.active', 'settings.json');
    // The tab shows before its text has loaded, and keys that are pressed until then are lost.
    await (await code.see('.monaco-editor[data-uri$="settings.json"] .view-line', '{')).click();
    await code.press('Control+A', 'Delete');
    await page.keyboard.insertText('{"sextet.inlayHints":true}');
    await code.press('Control+S');
    await code.goTo('secret.yaml', 1, 1);
    await code.see('.view-line', 'hunter2');
  });
  await code.step('saving with its document closed', async () => {
    await code.goTo('secret.yaml', 7, 16);
    await code.run('Edit decoded value');
    await code.see('.tab.active', 'password');
    await (await code.see('.tab', 'secret.yaml')).click({ button: 'middle' });
    await code.press('Control+2', 'End');
    await page.keyboard.insertText('!');
    await code.see('.tab.dirty', 'password');
    await code.press('Control+S');
    await code.see('.tab:not(.dirty)', 'password');
    await code.goTo('secret.yaml', 1, 1);
    await code.see('.view-line', base64('hunter2!'));
  });
  // It comes last, because the viewer keeps the keys to itself.
  await code.step('a picture in its tab', async () => {
    await code.goTo('notes.txt', 3, 40);
    await code.run('Edit decoded value');
    await code.see('.statusbar-item', /\d+x\d+/);
  });
}

/** The files under `folder` that hold any of these texts. */
function filesWith(folder: string, texts: readonly string[]): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile() && texts.some((text) => readFileSync(path).includes(text)));
}

export async function tryVsCode(home: string, folder: string, shots: string): Promise<void> {
  const [project, data] = [join(folder, 'project'), join(folder, 'data')];
  const server = await startCodeServer(home, data);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(90_000);
    await page.route(
      (url) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    await page.setContent(
      '<p style="width:120px;padding:20px;background:gold;font:24px sans-serif">A picture</p>',
    );
    writeSamples(project, await page.locator('p').screenshot());
    await page.goto(`${server.address}/?folder=${encodeURIComponent(project)}`);
    const code = new Workbench(page, shots);
    await code.see('.explorer-item', 'secret.yaml');
    await tryHovers(code);
    await tryChanges(code, join(project, 'secret.yaml'));
    assert.deepEqual(
      filesWith(folder, ['hunter2', 'db.test', 'two emoji', 'renamed in the box', '987654321']),
      [],
    );
    console.log('ok: VS Code: with no decoded tab unsaved, nothing decoded is on disk');
  } finally {
    await browser.close();
    server.stop();
  }
}
