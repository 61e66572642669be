import { loadKernel } from '../../src/kernel/load.js';

/** The kernel, and how many bytes each of its loops has taken: a test can so prove that it ran. */
export function countedKernel() {
  const real = loadKernel();
  if (!real) throw new Error('the WebAssembly SIMD kernel did not load');
  const taken = { encode: 0, decode: 0, encodeBits: 0, decodeBits: 0, wrap: 0, minify: 0 };
  const kernel = { advance: real.advance };
  for (const name of Object.keys(taken)) {
    kernel[name] = (...args) => {
      const count = real[name](...args);
      taken[name] += count;
      return count;
    };
  }
  return { kernel, taken };
}
