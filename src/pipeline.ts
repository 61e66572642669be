export type { Step, StepContext, StepResult } from './codecs/step.js';
export { base64, base64url } from './jobs/obfuscate/base64.js';
export {
  ascii85,
  base32,
  base32hex,
  base45,
  base58,
  crockford,
  deflate,
  gzip,
  hex,
  percent,
  z85,
  zlib,
} from './jobs/obfuscate/codec-steps.js';
export { type DeobfuscateOptions, deobfuscate } from './jobs/obfuscate/deobfuscate.js';
export { minify } from './jobs/obfuscate/minify.js';
export { type ObfuscateOptions, obfuscate } from './jobs/obfuscate/obfuscate.js';
export { type Pipeline, type PipelineOptions, pipeline } from './jobs/obfuscate/pipeline.js';
