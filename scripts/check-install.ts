import assert from 'node:assert/strict';
import { execFile, execFileSync, spawn } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build as bundle } from 'rolldown';
import { build, preview } from 'vite';
import { launchBrowser } from './browser.js';
import { newestRuntime } from './runtimes.js';

// Proves that the built package works for those who depend on it, outside this checkout.

const PASSED = 'smoke run passed';
const root = mkdtempSync(join(tmpdir(), 'sextet-install-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

// npm hands its settings to scripts, and they would tie an inner npm to this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package_|lifecycle_|config_local_prefix)/i.test(name),
  ),
);

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

async function step(name: string, work: () => unknown): Promise<void> {
  await work();
  console.log(`ok: ${name}`);
}

/** A repository of the working tree's files, so that changes not yet committed are checked too. */
function snapshotRepository(): string {
  const repository = join(root, 'repository');
  for (const path of run('.', 'git', 'ls-files', '-coz', '--exclude-standard')
    .split('\0')
    .filter(existsSync)) {
    mkdirSync(join(repository, dirname(path)), { recursive: true });
    copyFileSync(path, join(repository, path));
  }
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(
    repository,
    'git',
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@example.com',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '-m',
    'Snapshot',
  );
  return repository;
}

async function checkUi(project: string): Promise<void> {
  const server = spawn(join(project, 'node_modules/.bin/sextet'), ['ui', '--port', '0', '--no-open'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  try {
    const said = await new Promise<Buffer>((done) => server.stderr.once('data', done));
    const address = /http:\/\/127\.0\.0\.1:\d+\S*/.exec(String(said))?.[0];
    assert.ok(address, `sextet ui said: ${said}`);
    assert.equal(
      await (await fetch(address)).text(),
      readFileSync(join(project, 'node_modules/sextet/dist/sextet.html'), 'utf8'),
    );
  } finally {
    server.kill();
  }
}

async function installAndUse(name: string, specifier: string): Promise<string> {
  const project = join(root, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(join(project, '.ignore'), 'node_modules\n');
  copyFileSync('scripts/smoke.mjs', join(project, 'smoke.mjs'));
  await step(`${name}: the library, the command and sextet ui`, async () => {
    const install = ['install', '--prefer-offline', '--no-audit', '--no-fund', specifier];
    await promisify(execFile)('npm', install, { cwd: project, env });
    assert.match(run(project, process.execPath, 'smoke.mjs'), new RegExp(PASSED));
    assert.equal(
      run(project, 'node_modules/.bin/sextet', 'encode', '--as', 'data-uri', '--text', 'hi'),
      'data:text/plain;base64,aGk=',
    );
    assert.match(
      run(project, 'node_modules/.bin/sextet', 'decode', '--text', 'kind: Secret\ndata:\n  a: aGk='),
      /a: hi/,
    );
    assert.match(
      run(project, 'node_modules/.bin/sextet', 'find', '--json', '.'),
      /"key":"body#1".*"size":14,/,
    );
    await checkUi(project);
  });
  return project;
}

async function checkViteBundle(project: string): Promise<void> {
  writeFileSync(join(project, 'index.html'), '<script type="module" src="./smoke.mjs"></script>');
  await build({ root: project, logLevel: 'error' });
  const server = await preview({ root: project, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const failed = new Promise<never>((_, reject) => page.on('pageerror', reject));
    const passed = page.waitForEvent('console', (message) => message.text() === PASSED);
    await Promise.all([Promise.race([passed, failed]), page.goto(server.resolvedUrls?.local[0] ?? '')]);
  } finally {
    await browser.close();
    await server.close();
  }
}

await step('the smoke run imports every entry point', () => {
  const smoke = readFileSync('scripts/smoke.mjs', 'utf8');
  for (const entry of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports))
    assert.ok(entry === './package.json' || smoke.includes(`from 'sextet${entry.slice(1)}'`), entry);
});

const tarball = join(
  root,
  run('.', 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', root)
    .trim()
    .split('\n')
    .at(-1) ?? '',
);
// This one installs every tool and builds it all again, which takes as long as the rest. So it runs beside the rest.
const fromGit = installAndUse('git', `git+${pathToFileURL(snapshotRepository())}`);

await step('the extension for editors is not in the package', () => {
  const listing = run('.', 'tar', '-tzf', tarball);
  assert.match(listing, /dist\/sextet\.html/);
  assert.doesNotMatch(listing, /vsix|editors\//);
});
await step('publint', () => run('.', resolve('node_modules/.bin/publint'), '--strict', tarball));
await step('arethetypeswrong', () =>
  run('.', resolve('node_modules/.bin/attw'), tarball, '--profile', 'esm-only'),
);
const project = await installAndUse('tarball', tarball);

for (const [name, ...args] of [['node'], ['bun'], ['deno', 'run', '--no-lock', '--allow-env']] as const) {
  const runtime = newestRuntime(name);
  const version = /\d[\d.]+/.exec(run(project, runtime, '--version'))?.[0];
  await step(`${name} ${version}`, () =>
    assert.match(run(project, runtime, ...args, 'smoke.mjs'), new RegExp(PASSED)),
  );
}

await step('all but tokens, without WebAssembly, Buffer and atob', async () => {
  // A runtime without Buffer is not Node, so it does not get the dependencies' Node builds, which need it.
  const input = join(project, 'smoke.mjs');
  await bundle({
    input,
    platform: 'neutral',
    resolve: { mainFields: ['module', 'browser', 'main'] },
    output: { dir: join(project, 'neutral') },
  });
  const removal = "for (const name of ['WebAssembly', 'Buffer', 'atob', 'btoa']) delete globalThis[name];";
  writeFileSync(join(project, 'bare.mjs'), `${removal}\nawait import('./neutral/smoke.js');`);
  assert.match(run(project, process.execPath, 'bare.mjs'), new RegExp(PASSED));
});
await step('in a Vite bundle, in Chromium', () => checkViteBundle(project));
await fromGit;
