import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { VSIX } from '../build-extension.js';

const PACKAGE = 'code-server@4.100';

/** Its install scripts fetch and compile native modules, which nothing here needs. */
function install(folder: string): void {
  const npm = (cwd: string, ...args: string[]): string =>
    execFileSync('npm', args, { cwd, encoding: 'utf8' });
  mkdirSync(folder, { recursive: true });
  const tarball = npm(folder, 'pack', '--silent', PACKAGE).trim();
  execFileSync('tar', ['-xzf', tarball], { cwd: folder });
  for (const part of ['lib/vscode', 'lib/vscode/extensions'])
    npm(join(folder, 'package', part), 'install', '--omit=dev', '--ignore-scripts');
  writeFileSync(join(folder, 'installed'), PACKAGE);
}

/** Starts real VS Code with the built extension. `home` keeps its install between runs, and `data` all that it writes. */
export async function startCodeServer(
  home: string,
  data: string,
): Promise<{ address: string; stop(): void }> {
  if (!existsSync(join(home, 'installed'))) install(home);
  mkdirSync(data, { recursive: true });
  const command = [
    join(home, 'package/lib/vscode/out/server-main.js'),
    ...['--server-data-dir', data, '--extensions-dir', join(data, 'extensions')],
  ];
  execFileSync(process.execPath, [...command, '--install-extension', resolve(VSIX)], {
    stdio: 'pipe',
    encoding: 'utf8',
  });
  const flags = [
    '--host',
    '127.0.0.1',
    '--port',
    '0',
    '--without-connection-token',
    '--disable-workspace-trust',
  ];
  // In a group of its own, so that its extension host ends with it.
  const server = spawn(process.execPath, [...command, ...flags, '--telemetry-level', 'off'], {
    detached: true,
  });
  const stop = (): void => void (server.pid && process.kill(-server.pid));
  server.stderr.resume();
  let said = '';
  const port = await new Promise<string>((done, fail) => {
    server.on('exit', () => fail(new Error(`VS Code ended at once, saying: ${said}`)));
    server.stdout.on('data', (text) => {
      said += text;
      const found = /127\.0\.0\.1:(\d+)/.exec(said);
      if (found) done(found[1]);
    });
  });
  return { address: `http://127.0.0.1:${port}`, stop };
}
