import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CHROMIUM } from '../../scripts/browser.js';
import { findProgram } from '../../scripts/programs.js';
import { serveUi } from '../../src/cli/ui.js';
import { startPageServer } from '../../src/cli/ui-server.js';
import { scratchFolder, start } from '../support/command.js';
import { stopServer } from './page.js';

async function serving() {
  const server = await startPageServer('dist', 0);
  onTestFinished(() => stopServer(server));
  return server.address();
}

async function ask(port, options) {
  const [response] = await once(
    request({ host: '127.0.0.1', port, agent: false, ...options }).end(),
    'response',
  );
  return { status: response.statusCode, type: response.headers['content-type'], body: await text(response) };
}

test("serves the page's own files on 127.0.0.1, and nothing else", async () => {
  const { address, port } = await serving();
  expect(address).toBe('127.0.0.1');
  const page = {
    status: 200,
    type: 'text/html; charset=utf-8',
    body: readFileSync('dist/sextet.html', 'utf8'),
  };
  for (const path of ['/', '/sextet.html', '/?a']) expect(await ask(port, { path })).toEqual(page);
  expect(await ask(port, { path: '/sextet-sw.js' })).toMatchObject({
    status: 200,
    type: 'text/javascript; charset=utf-8',
  });
  for (const path of ['/lib/index.js', '/../package.json', '/%2e%2e/package.json', '//', '/%'])
    expect([path, (await ask(port, { path })).status]).toEqual([path, 404]);
  expect((await ask(port, { method: 'POST' })).status).toBe(405);
});

test.each([
  ['localhost:1234', 200],
  ['sextet.example', 403],
  ['127.0.0.1.sextet.example', 403],
])('answers the Host header %s with %i', async (host, status) => {
  expect((await ask((await serving()).port, { headers: { host } })).status).toBe(status);
});

test('says what is wrong with a taken port or a missing page', async () => {
  const { port } = await serving();
  const options = { port, open: false, pageDirectory: 'dist', announce() {} };
  await expect(serveUi(options)).rejects.toThrow(
    `port ${port} is already in use; choose another with --port`,
  );
  await expect(serveUi({ ...options, pageDirectory: scratchFolder() })).rejects.toThrow(
    '"npm run build" makes it',
  );
});

test('sextet ui gives its address, and serves on though no browser opens', async () => {
  const { child } = start(['ui', '--port', '0'], { env: { PATH: scratchFolder() } });
  let said = '';
  while (!said.includes('no browser could be opened')) said += await once(child.stderr, 'data');
  const port = Number(/http:\/\/127\.0\.0\.1:(\d+)\//.exec(said)[1]);
  expect((await ask(port)).body).toContain('<title>Sextet');
});

test('a browser named by the setting is used, and a wrong setting is an error', () => {
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('SEXTET_BROWSER', process.execPath);
  expect(findProgram(CHROMIUM)).toBe(process.execPath);
  vi.stubEnv('SEXTET_BROWSER', scratchFolder());
  expect(() => findProgram(CHROMIUM)).toThrow('which is not a program');
});
