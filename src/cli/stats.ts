import { formatCount } from '../core/limits.js';
import { loadKernel } from '../kernel/load.js';

export function counted(count: number, unit: string): string {
  return `${formatCount(count)} ${unit}${count === 1 ? '' : 's'}`;
}

export function ratio(outputSize: number, inputSize: number): string {
  return `ratio ${inputSize > 0 ? (outputSize / inputSize).toFixed(3) : 'n/a'}`;
}

export function engine(): string {
  return loadKernel() ? 'WebAssembly SIMD' : 'TypeScript, without SIMD';
}
