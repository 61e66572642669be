import { loadKernel } from '../kernel/load.js';

export function ratio(outputSize: number, inputSize: number): string {
  return `ratio ${inputSize > 0 ? (outputSize / inputSize).toFixed(3) : 'n/a'}`;
}

export function engine(): string {
  return loadKernel() ? 'WebAssembly SIMD' : 'TypeScript, without SIMD';
}
