export type { Step, StepContext, StepResult } from './codecs/step.js';
export { base64, base64url, minify } from './jobs/obfuscate/basic-steps.js';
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
export { type ObfuscateOptions, obfuscate } from './jobs/obfuscate/obfuscate.js';
export { type Pipeline, type PipelineOptions, pipeline } from './jobs/obfuscate/pipeline.js';
