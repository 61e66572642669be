import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { buildCommand } from './build-command.js';
import { buildExtension } from './build-extension.js';
import { buildKernel } from './build-kernel.js';
import { buildPage } from './build-page.js';

await buildKernel();
rmSync('dist/lib', { recursive: true, force: true });
execSync('tsc -p tsconfig.lib.json', { stdio: 'inherit' });
await buildCommand();
await buildPage();
await buildExtension();
