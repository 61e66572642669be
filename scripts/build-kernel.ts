import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const TARGET = 'src/kernel/wasm.generated.ts';

async function compile(): Promise<Uint8Array> {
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
  const { error, stderr } = await asc.main(['src/kernel/assembly/index.ts', ...flags], {
    writeFile: (_, contents) => {
      binary = contents as Uint8Array;
    },
  });
  if (error || !binary) throw new Error(`the kernel did not compile:\n${stderr}`);
  return binary;
}

/** V8 in Node 20 does not inline WebAssembly calls, and `@inline` on a function is not syntax that Biome reads. */
function inlineEveryHelper(binary: Uint8Array): Uint8Array {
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

export async function buildKernel(): Promise<void> {
  const binary = inlineEveryHelper(await compile());
  // V8 reads JSON several times as fast as an array literal.
  const header = '// Made by scripts/build-kernel.ts from src/kernel/assembly.';
  writeFileSync(
    TARGET,
    `${header}\nexport const wasmBytes = (): Uint8Array<ArrayBuffer> => Uint8Array.from(JSON.parse('[${binary}]'));\n`,
  );
}

if (process.argv[1] === import.meta.filename) await buildKernel();
