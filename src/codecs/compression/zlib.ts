import { zlibSync } from 'fflate/browser';
import type { Codec, DecoderOptions } from '../codec.js';
import { isZlib } from '../signatures.js';
import { WholeCoder } from '../whole-coder.js';
import { damaged, refuseRest, wordAt, wrongChecksum } from './inflate.js';
import { inflateStream } from './stream.js';

const ADLER_MODULUS = 65521;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  // Over this many bytes the sums stay small integers.
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let at = start; at < Math.min(bytes.length, start + 2048); at++) {
      low += bytes[at];
      high += low;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

function decompress(bytes: Uint8Array, options: DecoderOptions): Uint8Array {
  if (!isZlib(bytes)) throw damaged('this is not zlib data');
  const { data, length } = inflateStream(bytes.subarray(2), options, { trailerLength: 4 });
  if (wordAt(bytes, 2 + length, false) !== adler32(data)) throw wrongChecksum('zlib');
  refuseRest(bytes, 2 + length + 4);
  return data;
}

/** RFC 1950. */
export const zlib: Codec = {
  name: 'zlib',
  createEncoder: () => new WholeCoder((bytes) => zlibSync(bytes)),
  createDecoder: (options) => new WholeCoder((bytes) => decompress(bytes, options)),
};
