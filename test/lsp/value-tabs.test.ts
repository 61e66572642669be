import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { ownServer, startServer } from '../support/language-client.js';
import { png } from '../support/sample-files.js';
import { hmacToken } from '../support/tokens.js';
import { b64, certificate, pem, secretOf } from './samples.js';

const server = await startServer();
afterAll(() => server.stop());

/** Does what the extension does. `offset` is where it has followed the value to. */
async function openTab(text, part) {
  const file = server.open('a', text);
  const opened = await file.at('sextet/openValue', part);
  let { bookmark } = opened;
  async function save(data, offset = bookmark.offset) {
    const saved = await file.ask('sextet/saveValue', {
      bookmark: { ...bookmark, offset },
      content: b64(data),
    });
    expect(saved.edits.length).toBeLessThanOrEqual(1);
    ({ bookmark } = saved);
    return file.edit(saved.edits);
  }
  return { file, opened, save };
}

const HELLO = b64('hello, world');

test.each([
  ['config.yaml', 'a: 1\nb: 2\n', 'config.yaml'],
  ['settings', '{"a":1}', 'settings.json'],
  ['logo', png(), 'logo.png'],
])('a value opens as its bytes, with a name that gives its language: %s', async (key, data, fileName) =>
  expect((await openTab(secretOf({ [key]: b64(data) }), b64(data))).opened).toMatchObject({
    content: b64(data),
    fileName,
  }),
);

test('a token opens only to be read', async () => {
  const { opened } = await openTab(`see ${hmacToken({ a: 1 })}`, 'eyJ');
  expect(opened).toEqual({
    content: expect.any(String),
    fileName: 'token.json',
    refusal: expect.stringMatching(/signed/),
  });
  expect(atob(opened.content)).toContain('"payload":{"a":1}');
});

test.each([
  ['free text', (data) => `é see ${b64(data)} here\n`],
  [
    'YAML, which quotes a number',
    (data) => secretOf({ k: b64(data).replace(/^\d+$/, '"$&"'), other: HELLO }),
  ],
  ['a wrapped block', pem],
])('saves go on through values that no longer look like Base64: %s', async (_, documentOf) => {
  const long = 'some words '.repeat(12);
  const { save } = await openTab(documentOf(long), 'c29t');
  for (const data of ['abc', Buffer.from('1234', 'base64'), `${long}more`, long])
    expect(await save(data)).toBe(documentOf(data));
});

test('a newline that the editor added is dropped, with a message', async () => {
  expect(await (await openTab(secretOf({ k: HELLO }), HELLO)).save('new\n')).toBe(secretOf({ k: 'bmV3' }));
  expect(server.heard.messages.at(-1)).toContain('dropped the newline');
});

test('the value is found again after other edits, by its offset or as the only one of its text', async () => {
  const twins = await openTab(`f("${HELLO}", "${HELLO}")`, `${HELLO}")`);
  const offset = twins.file.replace('f(', `f("${HELLO}", `).lastIndexOf(HELLO);
  await expect(twins.save('x', -1)).rejects.toThrow('has changed');
  expect(await twins.save('the last one', offset)).toBe(
    `f("${HELLO}", "${HELLO}", "${b64('the last one')}")`,
  );

  const only = await openTab(`{"a":"${HELLO}"}`, HELLO);
  only.file.replace(only.file.text(), `{\n  "a": "${HELLO}"\n}`);
  expect(await only.save('other words', -1)).toBe(`{\n  "a": "${b64('other words')}"\n}`);
});

test.each([
  ['changed', secretOf({ k: b64('hello, WORLD') })],
  ['made longer', secretOf({ k: `${HELLO}YWJj` })],
  ['removed', secretOf({ k: '""' })],
  ['changed, and its text is under another key', secretOf({ k: 'YWJj', other: HELLO })],
])('saving is refused once the value is %s', async (_, text) => {
  const { file, save } = await openTab(secretOf({ k: HELLO }), HELLO);
  file.replace(file.text(), text);
  await expect(save('new')).rejects.toThrow('has changed in its document');
});

test('the server in the extension runs with nothing beside it', async () => {
  const folder = scratchFolder();
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync('dist/sextet.vsix')))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const { open } = await ownServer({}, [join(folder, 'extension/server.cjs'), '--stdio'], { cwd: folder });
  const file = open(
    'a',
    secretOf({ 'a.ics': HELLO, logo: b64(png()), crt: b64(certificate('20990101000000Z')) }),
  );
  expect(await file.hover(HELLO)).toContain('hello, world');
  expect(await file.hover('iVBOR')).toContain('PNG');
  expect(await file.hover('MII')).toContain('shop.test');
});
