import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = 'src/kernel/assembly';
const TARGET = 'src/kernel/wasm.generated.ts';

// The compiler takes seconds to load, so it is imported only when it is needed.

async function compile(): Promise<Uint8Array> {
  const asc = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const flags = [
    '--outFile',
    'kernel.wasm',
    '-O3',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--noAssert',
    '--initialMemory',
    '1',
  ];
  const { error, stderr } = await asc.main([join(SOURCES, 'index.ts'), ...flags], {
    writeFile: (_, contents) => {
      binary = contents as Uint8Array;
    },
  });
  if (error || !binary) throw new Error(`the kernel did not compile:\n${stderr}`);
  return binary;
}

/** V8 in Node 20 does not inline WebAssembly calls, and `@inline` on a function is not syntax that Biome reads. */
async function inlineEveryHelper(binary: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt |
      binaryen.Features.MutableGlobals |
      binaryen.Features.SignExt,
  );
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(200);
  module.runPasses([
    'inlining-optimizing',
    'inlining-optimizing',
    'inlining-optimizing',
    'remove-unused-module-elements',
  ]);
  if (!module.validate()) throw new Error('the inlined kernel is not valid');
  return module.emitBinary();
}

/** A hash of all that decides the result: the sources, this script and the compiler's version. */
function inputsHash(): string {
  const sources = readdirSync(SOURCES).map((name) => join(SOURCES, name));
  const hash = createHash('sha256');
  for (const path of [...sources, import.meta.filename, 'node_modules/assemblyscript/package.json'])
    hash.update(readFileSync(path));
  return hash.digest('hex');
}

/** Does nothing if no input has changed, since this takes longer than all the rest of the build. */
export async function buildKernel(): Promise<void> {
  const header = `// Made by scripts/build-kernel.ts from ${SOURCES}: ${inputsHash()}`;
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').startsWith(header)) return;
  const binary = await inlineEveryHelper(await compile());
  // V8 reads JSON several times as fast as an array literal.
  writeFileSync(
    TARGET,
    `${header}\nexport const wasmBytes = (): Uint8Array<ArrayBuffer> => Uint8Array.from(JSON.parse('[${binary}]'));\n`,
  );
}

if (process.argv[1] === import.meta.filename) await buildKernel();
