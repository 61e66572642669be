import { expect, test } from 'vitest';
import { usePage } from './page.js';

const visit = usePage();

const storing = (text) => ({ before: `localStorage.setItem('sextet.settings', ${JSON.stringify(text)})` });

test('reads settings as version 1 stored them', async () => {
  const stored =
    '{"version":1,"mode":"obfuscate","format":"relaxed","as":"json","alphabet":"base64url","padding":true,"wrap":50,"lineEnding":"\\r\\n","steps":["gzip","hex"]}';
  const user = await visit('served', storing(stored));
  expect(await user.command()).toBe('sextet obfuscate --steps gzip,hex');
  await user.choose('Encode');
  expect(await user.command()).toBe('sextet encode --relaxed --url --pad --as json');
  await user.select('Write as', 'Plain Base64');
  expect(await user.command()).toBe('sextet encode --relaxed --url --pad --wrap 50 --crlf');
});

test.each([
  ['{"version":1,"mode":7,"as":"jwt","wrap":-1,"steps":["rot13"],"format":"json"}', 'sextet encode --json'],
  ['{"version":2,"mode":"decode"}', 'sextet encode'],
  ['{"version":1,', 'sextet encode'],
  ['null', 'sextet encode'],
])('keeps only what is valid of %s', async (stored, command) => {
  expect(await (await visit('served', storing(stored))).command()).toBe(command);
});

test('works where storage is blocked', async () => {
  const user = await visit('served', {
    before: () => {
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('denied', 'SecurityError');
        },
      });
    },
  });
  await user.select('Alphabet', 'URL-safe');
  await user.type('??>');
  expect(await user.output()).toBe('Pz8-');
});
