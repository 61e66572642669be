// AssemblyScript, compiled by scripts/build-kernel.ts. Addresses are byte offsets in the module's memory.
// A loop may read up to 128 bytes past either end of its input, and write as far past the end of its output.
export { decode } from './decode';
export { encode, wrap } from './encode';
export { jsonDepth, jsonState, minify } from './json';
export { countCharacters, countLineBreaks, lastLineStart } from './lines';
export { written } from './result';
