import { constants } from 'node:buffer';
import { crc32, inflateRawSync, type Zlib } from 'node:zlib';
import { endsTooSoon, type Inflater, notDeflate } from '../codecs/compression/inflate.js';
import { KIB, MIB } from '../core/limits.js';
import { systemCode } from './failure.js';

/** Deflate expands at most this many times, whatever a trailer claims. */
const MOST_EXPANSION = 1032;

const USUAL_CHUNK = 16 * KIB;
const LARGEST_CHUNK = 1024 * MIB;

/** Several times as quick as the portable one. */
export const NODE_INFLATER: Inflater = {
  crc32: (bytes) => crc32(bytes),
  inflate(bytes, { room, likelySize = 0 }) {
    const most = Math.min(Math.floor(room), bytes.length * MOST_EXPANSION, constants.MAX_LENGTH - 1);
    // Output that fits in one chunk is not copied again.
    const chunkSize = Math.max(USUAL_CHUNK, Math.min(likelySize, most, LARGEST_CHUNK) + 1);
    try {
      const { buffer, engine } = inflateRawSync(bytes, {
        info: true,
        chunkSize,
        maxOutputLength: most + 1,
      }) as unknown as {
        buffer: Buffer;
        engine: Zlib;
      };
      const data = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
      return data.length > room ? undefined : { data, length: engine.bytesWritten };
    } catch (error) {
      const code = systemCode(error);
      if (code === 'ERR_BUFFER_TOO_LARGE') return undefined;
      throw code === 'Z_BUF_ERROR' ? endsTooSoon() : code === 'Z_DATA_ERROR' ? notDeflate() : error;
    }
  },
};
