import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export type Runtime = 'node' | 'bun' | 'deno';

/**
 * The path of the newest Node, Bun or Deno, installed from npm on first use. They are not devDependencies,
 * because the package `node` would then take the place of the system's Node in every npm script.
 */
export function newestRuntime(name: Runtime): string {
  const folder = resolve('node_modules/.cache/runtimes', name);
  const path = join(folder, 'node_modules/.bin', name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ private: true, allowScripts: { [name]: true } }),
  );
  execFileSync('npm', ['install', '--silent', `${name}@latest`], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return path;
}
