import { fuzzBase64 } from './base64.js';
import { fuzzCodecs, fuzzCompression } from './codecs.js';
import { fuzzContents } from './contents.js';
import { fuzzEnvelopes } from './envelopes.js';
import { fuzzRelaxedJson, fuzzStrictJson } from './json.js';
import type { Random } from './random.js';
import { fuzzScanners } from './scanners.js';
import { fuzzSet } from './set.js';

/** Each makes one input from its random source, and throws unless the outcome is a right result or a SextetError. */
export const TARGETS: Readonly<Record<string, (random: Random) => void | Promise<void>>> = {
  base64: fuzzBase64,
  codecs: fuzzCodecs,
  compression: fuzzCompression,
  json: fuzzStrictJson,
  relaxed: fuzzRelaxedJson,
  envelopes: fuzzEnvelopes,
  set: fuzzSet,
  contents: fuzzContents,
  scanners: fuzzScanners,
};
