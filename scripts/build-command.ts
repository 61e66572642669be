import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build, type CodeSplittingGroup, type Plugin } from 'rolldown';
import { cachePathOf, scriptOf } from '../src/cli/chunk-script.js';

const FOLDER = 'dist/bin';

const MIME_SHIM = '\0mime';

/** `mime` is an ES module with a default export. The bundler would take all that `require` returns for that export. */
const mimeDefault: Plugin = {
  name: 'mime-default',
  resolveId: (id, importer) =>
    id === 'mime' ? (importer === MIME_SHIM ? { id, external: true } : MIME_SHIM) : null,
  load: (id) => (id === MIME_SHIM ? "export default require('mime').default;" : null),
};

const KERNEL_FILE = 'kernel.wasm';

/** As text in the bundle, the kernel would be loaded at every start. Most small jobs never need it. */
const kernelFromFile: Plugin = {
  name: 'kernel-from-file',
  load: (id) =>
    id.endsWith('wasm.generated.ts')
      ? `import { readFileSync } from 'node:fs';
         export const wasmBytes = () => readFileSync(import.meta.dirname + '/${KERNEL_FILE}');`
      : null,
};

/** Each file costs time to load, so there are few: one for `encode`, one for `decode`, one for the common scanners. */
const START_GROUPS: CodeSplittingGroup[] = [
  { name: 'start', tags: ['$initial'], priority: 2 },
  { name: 'decode', test: /cli[\\/]commands[\\/]decode\.ts$/, priority: 1 },
  { name: 'scanners', test: /formats[\\/](?:(?:json|jwt|query|xml)[\\/]scanner|env[\\/]variables)\.ts$/ },
];

/** Bytecode costs time to load too, so the files of every start keep only what these small jobs compile. */
const START_FILES = ['main.cjs', 'decode.cjs'];
const SAMPLE = join(FOLDER, 'sample.b64');
const SMALL_JOBS = [['encode', '--json', 'package.json'], [SAMPLE], ['-d', SAMPLE]];

/** Saves a file as ASCII and already inside its CommonJS wrapper, so that the launcher has neither step to do. */
function wrapAsAscii(chunkPath: string): void {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = readFileSync(chunkPath, 'utf8').replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(chunkPath, `(function (exports, require, __filename, __dirname) {${code}\n})`);
}

/**
 * V8 compiles a function only at its first call, unless `--no-lazy` is set. Bytecode is valid only under the flags
 * that it was saved with, so the flag is reset first.
 */
function saveBytecode(chunkPath: string): void {
  setFlagsFromString('--no-lazy');
  const script = scriptOf(chunkPath);
  setFlagsFromString('--lazy');
  writeFileSync(cachePathOf(chunkPath), script.createCachedData());
}

/**
 * Bundles the command as CommonJS, which spares a small job the start of Node's ES module loader. Libraries stay
 * outside the bundle, and are loaded by the jobs that need them. `isMapped` is for measuring coverage: it adds
 * source maps, and saves no bytecode, in which V8 would count nothing.
 */
export async function buildCommand({ isMapped = false } = {}): Promise<void> {
  const { bin, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  rmSync(FOLDER, { recursive: true, force: true });
  const names = { entryFileNames: '[name].cjs', chunkFileNames: '[name].cjs' };
  const form = { format: 'cjs', minify: !isMapped, sourcemap: isMapped && 'hidden' } as const;
  await build({
    input: 'src/cli/main.ts',
    platform: 'node',
    plugins: [mimeDefault, kernelFromFile],
    // Some imports are lazy for the library's sake, though the command has those modules from its start.
    checks: { ineffectiveDynamicImport: false },
    external: (id) =>
      id !== 'mime' && Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`)),
    output: {
      dir: FOLDER,
      ...form,
      ...names,
      dynamicImportInCjs: false,
      codeSplitting: { groups: START_GROUPS },
    },
  });
  for (const name of readdirSync(FOLDER).filter((each) => each.endsWith('.cjs'))) {
    wrapAsAscii(join(FOLDER, name));
    if (!isMapped && !START_FILES.includes(name)) saveBytecode(join(FOLDER, name));
  }
  // Imported only now, because the build makes it.
  const { wasmBytes } = await import('../src/kernel/wasm.generated.js');
  writeFileSync(join(FOLDER, KERNEL_FILE), wasmBytes());
  writeFileSync(SAMPLE, `${btoa('small')}\n`);
  for (const job of isMapped ? [] : SMALL_JOBS)
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/record-bytecode.ts', ...job]);
  rmSync(SAMPLE);
  // Built apart, so that what it shares with the command is not split into more files for every start to load.
  await build({
    input: 'src/cli/threads/worker.ts',
    platform: 'node',
    plugins: [kernelFromFile],
    output: { file: join(FOLDER, 'worker.cjs'), ...form },
  });
  await build({
    input: 'src/cli/launcher.ts',
    platform: 'node',
    output: { file: bin.sextet, ...form, minify: false, postBanner: '#!/usr/bin/env node' },
  });
  chmodSync(bin.sextet, 0o755);
}
