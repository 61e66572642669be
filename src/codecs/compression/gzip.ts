import { gzipSync } from 'fflate/browser';
import { ByteCollector } from '../../core/bytes.js';
import type { Codec, DecoderOptions } from '../codec.js';
import { gzipHeaderEnd, isGzip } from '../signatures.js';
import { WholeCoder } from '../whole-coder.js';
import { damaged, notDeflate, refuseRest, wordAt, wrongChecksum } from './inflate.js';
import { PORTABLE_INFLATER } from './portable-inflater.js';
import { inflateStream } from './stream.js';

const TRAILER_LENGTH = 8;

/** In a deflate block's first byte (RFC 1951 §3.2.3). */
const BLOCK_TYPE = 0b110;
const OWN_CODES = 0b100;

/** Inflates and checks the member at `start`. `used` is the size of those before it. */
function readMember(
  bytes: Uint8Array,
  start: number,
  options: DecoderOptions,
  used: number,
): { data: Uint8Array; end: number } {
  const { inflater = PORTABLE_INFLATER } = options;
  const streamStart = gzipHeaderEnd(bytes, start);
  // Most files have one member, so their last four bytes are the size of all.
  const likelySize = start === 0 ? wordAt(bytes, bytes.length - 4, true) : undefined;
  const expected = { trailerLength: TRAILER_LENGTH, likelySize };
  const { data, length } = inflateStream(bytes.subarray(streamStart), options, expected, used);
  const at = streamStart + length;
  if (wordAt(bytes, at + 4, true) !== data.length >>> 0 || wordAt(bytes, at, true) !== inflater.crc32(data))
    throw wrongChecksum('gzip');
  // A file that turns to zeros in its first code table can pass for an empty one, whose trailer is all zeros.
  const hasOwnCodes = (bytes[streamStart] & BLOCK_TYPE) === OWN_CODES;
  if (data.length === 0 && hasOwnCodes && bytes[at + TRAILER_LENGTH] === 0) throw notDeflate();
  return { data, end: at + TRAILER_LENGTH };
}

function decompress(bytes: Uint8Array, options: DecoderOptions): Uint8Array {
  if (!isGzip(bytes)) throw damaged('this is not gzip data');
  let { data, end } = readMember(bytes, 0, options, 0);
  if (isGzip(bytes.subarray(end))) {
    const all = new ByteCollector();
    for (all.add(data); isGzip(bytes.subarray(end)); all.add(data))
      ({ data, end } = readMember(bytes, end, options, all.length));
    data = all.bytes();
  }
  // Tape archives pad to a whole block with zeros.
  while (bytes[end] === 0) end++;
  refuseRest(bytes, end);
  return data;
}

/** RFC 1952, with no time in the header, so that the same input gives the same output. Every member is read. */
export const gzip: Codec = {
  name: 'gzip',
  createEncoder: () => new WholeCoder((bytes) => gzipSync(bytes, { mtime: 0 })),
  createDecoder: (options) => new WholeCoder((bytes) => decompress(bytes, options)),
};
