// AssemblyScript, compiled by scripts/build-kernel.ts. Addresses are byte offsets in the module's memory.
// A loop may read up to 128 bytes past either end of its input, and write as far past the end of its output.
// Hot loops test at the bottom: only then does V8 build their vector constants once, and not in every round.
export { decodeBits, encodeBits } from './bits';
export { decode } from './decode';
export { encode, wrap } from './encode';
export { jsonDepth, jsonState, minify } from './json';
export { countCharacters, countLineBreaks, lastLineStart } from './lines';
export { written } from './result';
export { findStops } from './stops';
