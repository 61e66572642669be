import { type KernelExports, SimdKernel } from './simd-kernel.js';
import type { Kernel } from './types.js';
import { WASM } from './wasm.generated.js';

let loaded: { kernel?: Kernel } | undefined;

/** The one shared kernel, or `undefined` where WebAssembly or its SIMD is missing or forbidden. */
export function loadKernel(): Kernel | undefined {
  loaded ??= { kernel: instantiate() };
  return loaded.kernel;
}

function instantiate(): Kernel | undefined {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(WASM)));
    return new SimdKernel(exports as unknown as KernelExports);
  } catch {
    // The TypeScript coders give the same results.
    return undefined;
  }
}
