// Runs the built command on its own arguments, and adds the functions that this compiled to the saved bytecode.

import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Script } from 'node:vm';
import { cachePathOf, launch } from '../src/cli/chunk-script.js';

const scripts = new Map<string, Script>();
process.on('exit', () => {
  for (const [path, script] of scripts) writeFileSync(cachePathOf(path), script.createCachedData());
});
launch(resolve('dist/bin'), createRequire(import.meta.url), scripts);
