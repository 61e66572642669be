import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { startPageServer } from '../../src/cli/ui-server.js';
import { listening, PATIENCE, stopServer, usePage } from './page.js';

const visit = usePage();

test.each(['', 'sextet.html'])(
  '/%s converts with no request, and works offline after one visit',
  async (path) => {
    const server = await startPageServer('dist', 0);
    const { asked, address } = await listening(server);
    const user = await visit(address + path, {});
    await user.page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
    asked.length = 0;
    await user.press('Secret');
    expect([await user.settled(), asked]).toEqual(['complete', []]);
    stopServer(server);
    await user.page.goto('about:blank');
    await user.page.goto(address + path);
    await user.type('b2ZmbGluZQ==');
    expect(await user.download()).toEqual({ name: 'decoded.txt', bytes: Buffer.from('offline') });
  },
);

test('the copy is served when the host stalls, and another app at the address does not replace it', async () => {
  const HTML = { 'Content-Type': 'text/html' };
  const hosts = {
    own: (response) => response.writeHead(200, HTML).end(readFileSync('dist/sextet.html')),
    other: (response) =>
      response.writeHead(200, HTML).end('<link rel="icon" href="data:,"><title>Other</title>'),
    silent() {},
    halting: (response) => response.writeHead(200, HTML).write('<!doctype html>'),
  };
  let host = 'own';
  const { address } = await listening(
    createServer(({ url }, response) => {
      if (url === '/') hosts[host](response);
      else
        response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(readFileSync('dist/sextet-sw.js'));
    }),
  );
  const { page } = await visit(address, {});
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  const titleFrom = async (name) => {
    host = name;
    await page.goto(address);
    return page.title();
  };
  // On a busy machine the other app may be taken for a stalled host at first.
  await expect.poll(() => titleFrom('other'), PATIENCE).toBe('Other');
  expect(await titleFrom('halting')).toBe('Sextet: private Base64');
  expect(await titleFrom('silent')).toBe('Sextet: private Base64');
});
