import { deflateSync } from 'fflate/browser';
import type { Codec, DecoderOptions } from '../codec.js';
import { WholeCoder } from '../whole-coder.js';
import { refuseRest } from './inflate.js';
import { inflateStream } from './stream.js';

function decompress(bytes: Uint8Array, options: DecoderOptions): Uint8Array {
  const { data, length } = inflateStream(bytes, options, { trailerLength: 0 });
  refuseRest(bytes, length);
  return data;
}

/** RFC 1951, with no header and no checksum. */
export const deflate: Codec = {
  name: 'deflate',
  createEncoder: () => new WholeCoder((bytes) => deflateSync(bytes)),
  createDecoder: (options) => new WholeCoder((bytes) => decompress(bytes, options)),
};
