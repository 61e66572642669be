import type { Kernel } from './types.js';

export function loadKernel(): Kernel | undefined {
  return undefined;
}
