import { advance } from '../text/position.js';
import { type KernelExports, SimdKernel } from './simd-kernel.js';
import type { Kernel } from './types.js';
import { wasmBytes } from './wasm.generated.js';

let loaded: { kernel?: SimdKernel } | undefined;

/** The one shared kernel, or `undefined` where WebAssembly or its SIMD is missing or forbidden. */
export function loadKernel(): SimdKernel | undefined {
  loaded ??= { kernel: instantiate() };
  return loaded.kernel;
}

function instantiate(): SimdKernel | undefined {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasmBytes()));
    return new SimdKernel(exports as unknown as KernelExports);
  } catch {
    // The TypeScript coders give the same results.
    return undefined;
  }
}

/** Loading takes milliseconds, which less input than this would never win back. */
const WORTH_LOADING = 1024;

/** The kernel, if it is loaded already or this input is worth it. */
export function kernelFor(input: Uint8Array): SimdKernel | undefined {
  return input.length >= WORTH_LOADING ? loadKernel() : loaded?.kernel;
}

/** What the jobs use: it loads the kernel at the first sizeable chunk, and declines all where there is none. */
export const KERNEL: Kernel = {
  encode: (groups, url, lines, emit) => kernelFor(groups)?.encode(groups, url, lines, emit) ?? 0,
  decode: (text, alphabetFlag, lineBreaks, spaces, emit) =>
    kernelFor(text)?.decode(text, alphabetFlag, lineBreaks, spaces, emit) ?? 0,
  encodeBits: (groups, digits, emit) => kernelFor(groups)?.encodeBits(groups, digits, emit) ?? 0,
  decodeBits: (text, values, bits, lineBreaks, emit) =>
    kernelFor(text)?.decodeBits(text, values, bits, lineBreaks, emit) ?? 0,
  wrap: (digits, lines, emit) => kernelFor(digits)?.wrap(digits, lines, emit) ?? 0,
  minify: (text, position, emit) => kernelFor(text)?.minify(text, position, emit) ?? 0,
  advance: (from, text) => (kernelFor(text)?.advance ?? advance)(from, text),
};
