import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

/**
 * Bundles the command as CommonJS, because starting Node's ES module loader would add a third to the time of a
 * small job. Libraries stay outside the bundle, and are loaded by the jobs that need them.
 */
export async function buildCommand(): Promise<void> {
  const { bin, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  rmSync('dist/bin', { recursive: true, force: true });
  await build({
    input: { sextet: 'src/cli/main.ts' },
    platform: 'node',
    external: (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`)),
    output: {
      dir: 'dist/bin',
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      postBanner: ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : ''),
      minify: true,
    },
  });
  chmodSync(bin.sextet, 0o755);
}
