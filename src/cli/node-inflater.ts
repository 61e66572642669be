import { constants } from 'node:buffer';
import { crc32, createGunzip, inflateRawSync, type Zlib } from 'node:zlib';
import {
  endsTooSoon,
  type Inflated,
  type InflateLimits,
  type Inflater,
  notDeflate,
  runsOn,
  wrongChecksum,
} from '../codecs/compression/inflate.js';
import { KIB, MIB } from '../core/limits.js';
import { systemCode } from './failure.js';

/** Deflate expands at most this many times, whatever a trailer claims. */
const MOST_EXPANSION = 1032;

const USUAL_CHUNK = 16 * KIB;
const LARGEST_CHUNK = 1024 * MIB;

function reworded(error: unknown): unknown {
  const code = systemCode(error);
  if (code === 'Z_BUF_ERROR') return endsTooSoon();
  if (code !== 'Z_DATA_ERROR') return error;
  const { message } = error as Error;
  if (/(?:data|length) check/.test(message)) return wrongChecksum('gzip');
  return /header check/.test(message) ? runsOn() : notDeflate();
}

function inflate(bytes: Uint8Array, { room, likelySize = 0 }: InflateLimits): Inflated | undefined {
  const most = Math.min(Math.floor(room), bytes.length * MOST_EXPANSION, constants.MAX_LENGTH - 1);
  // Output that fits in one chunk is not copied again.
  const chunkSize = Math.max(USUAL_CHUNK, Math.min(likelySize, most, LARGEST_CHUNK) + 1);
  try {
    const result: unknown = inflateRawSync(bytes, { info: true, chunkSize, maxOutputLength: most + 1 });
    const { buffer, engine } = result as { buffer: Buffer; engine: Zlib };
    return buffer.length > room ? undefined : { data: plainView(buffer), length: engine.bytesWritten };
  } catch (error) {
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw reworded(error);
  }
}

/** A Buffer's `slice` does not copy, as the rest of the code expects it to. */
function plainView({ buffer, byteOffset, length }: Buffer): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}

/** Another thread inflates the next part while this one is written. */
async function* gunzipInParts(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const options = { chunkSize: MIB, readableHighWaterMark: 2 * MIB };
  const gunzip = createGunzip(options).end(bytes);
  try {
    for await (const part of gunzip) yield plainView(part);
  } catch (error) {
    throw reworded(error);
  }
  // Node stops without a word at a zero byte after a member. Only padding may start so.
  if (bytes.subarray(gunzip.bytesWritten).some((byte) => byte !== 0)) throw runsOn();
}

/** Several times as quick as the portable one. */
export const NODE_INFLATER: Inflater = { inflate, crc32: (bytes) => crc32(bytes), gunzipInParts };
