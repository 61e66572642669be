import { expect, test } from 'vitest';
import { find, replace } from '../../../src/find.js';
import { editManifest } from '../../../src/jobs/edit/edit-job.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { openVerified } from '../../../src/jobs/token/open-verified.js';
import { b64, secretOf } from '../../lsp/samples.js';
import { hmacToken, SECRET } from '../../support/tokens.js';

// Each test fails when one limit changes.

const OLD = b64('the value that was here');
const keysOf = (count, value) => Array.from({ length: count }, (_, at) => [`k${at}`, value]);
const variables = (count, value) =>
  keysOf(count, value)
    .map((pair) => `${pair.join('=')}\n`)
    .join('');

async function notesOf(input, key, data) {
  const notes = [];
  await replace(input, key, data, { onNote: ({ message }) => notes.push(message) });
  return notes.join('\n');
}

test('an unknown key brings a list of the ten nearest', async () => {
  const hintFor = (count) => replace(variables(count, OLD), 'k', 'new').catch(({ hint }) => hint);
  expect(await hintFor(10)).not.toContain('and more');
  expect(await hintFor(11)).toContain('and more');
});

test('of several tokens, 20 are offered', async () => {
  const opening = openVerified(sourceOf(variables(21, hmacToken({ a: 1 }))), { secret: SECRET }, () => {});
  expect(await opening.catch(({ choices }) => choices)).toHaveLength(20);
});

test("an edit's summary names five keys", async () => {
  const secret = (value) => secretOf(Object.fromEntries(keysOf(6, value)));
  const editing = await editManifest(sourceOf(secret(OLD)));
  const result = await editing.apply(sourceOf(secret(b64('new'))), () => {});
  expect(result.summary()).toBe('changed "k0", "k1", "k2", "k3", "k4" and 1 more');
});

test('a Secret is found in lists of 64 levels', async () => {
  async function keysIn(levels) {
    const secret = `{"kind":"Secret","data":{"a":"${OLD}"}}`;
    const input = `${'{"kind":"List","items":['.repeat(levels)}${secret}${']}'.repeat(levels)}`;
    const keys = [];
    for await (const { key } of find(input)) keys.push(key);
    return keys;
  }
  expect(await keysIn(64)).toEqual(['a']);
  expect(await keysIn(65)).toEqual([`${'/items/0'.repeat(65)}/data/a`]);
});

test("sops's MAC is looked for in the last 64 KiB", async () => {
  const file = (size) => `A=${OLD}\n${'sops_mac=ENC[AES256_GCM,data:a]\n#'.padEnd(size, ' ')}`;
  expect(await notesOf(file(65_536), 'A', 'new')).toContain('sops');
  expect(await notesOf(file(65_537), 'A', 'new')).toBe('');
});

test("a mail part's charset is looked for in the 64 KiB before it", async () => {
  const headers = 'Content-Type: text/plain; charset=koi8-r\nContent-Transfer-Encoding: base64\nX-Long: ';
  const mail = (size) => `MIME-Version: 1.0\n${headers.padEnd(size - 2, '.')}\n\n${OLD}\n`;
  expect(await notesOf(mail(65_536), undefined, 'é')).toContain('koi8-r');
  expect(await notesOf(mail(65_537), undefined, 'é')).toBe('');
});

test("a data URI's charset is looked for in the 2 KiB before its value", async () => {
  const uri = (size) => `${'data:text/plain;charset=koi8-r;a='.padEnd(size - 8, 'a')};base64,${OLD}`;
  expect(await notesOf(uri(2048), undefined, 'é')).toContain('koi8-r');
  expect(await notesOf(uri(2049), undefined, 'é')).toBe('');
});

test('a key is added to a file of up to 16 MiB', async () => {
  const file = `A=${OLD}\n#`.padEnd(16 * 2 ** 20 + 1);
  await expect(replace(file, 'B', 'new', { add: true })).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('up to 16 MiB'),
  });
});
