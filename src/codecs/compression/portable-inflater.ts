// The browser build has no node:* import, and runs everywhere.
import { FlateErrorCode, Gunzip, Inflate } from 'fflate/browser';
import { joined } from '../../core/bytes.js';
import { endsTooSoon, type Inflated, type InflateLimits, type Inflater, notDeflate } from './inflate.js';

// fflate does not say where a deflate stream ends, but it does say where the next member of a gzip file starts.
// So the stream is dressed as a member, and the header of another is put where that should start.

const GZIP_HEADER = /* @__PURE__ */ Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);
const GZIP_TRAILER_LENGTH = 8;

/** Deflate expands at most 1,032 times, so one slice overshoots a limit by at most 8 MiB. */
const SLICE = 8192;

/** Thrown from a callback, to stop fflate in the middle of a slice. */
const STOP = Symbol();

/** What fflate finds wrong with a stream that is said to end within `bytes`. */
function faultIn(bytes: Uint8Array): number | undefined {
  if (bytes.length === 0) return FlateErrorCode.UnexpectedEOF;
  try {
    new Inflate(() => {}).push(bytes, true);
    return undefined;
  } catch (error) {
    return (error as { code?: number }).code ?? FlateErrorCode.InvalidBlockType;
  }
}

/** The slow way, for a stream with something unexpected after it. Its length is known to be over `from`. */
function searchLength(bytes: Uint8Array, from: number): number {
  const fault = faultIn(bytes);
  if (fault !== undefined) throw fault === FlateErrorCode.UnexpectedEOF ? endsTooSoon() : notDeflate();
  let [tooShort, enough] = [from, bytes.length];
  while (enough - tooShort > 1) {
    const middle = Math.floor((tooShort + enough) / 2);
    if (faultIn(bytes.subarray(0, middle)) === undefined) enough = middle;
    else tooShort = middle;
  }
  return enough;
}

function inflate(bytes: Uint8Array, { room, trailerLength }: InflateLimits): Inflated | undefined {
  const parts: Uint8Array[] = [];
  let size = 0;
  let length: number | undefined;
  let at = 0;
  let lastOutputAt = 0;
  const gunzip = new Gunzip((part) => {
    size += part.length;
    if (size > room) throw STOP;
    if (part.length > 0) lastOutputAt = at;
    parts.push(part);
  });
  gunzip.onmember = (offset) => {
    length = offset - GZIP_HEADER.length - GZIP_TRAILER_LENGTH;
    throw STOP;
  };
  try {
    gunzip.push(GZIP_HEADER);
    for (; at < bytes.length; at += SLICE) gunzip.push(bytes.subarray(at, at + SLICE));
    gunzip.push(Uint8Array.of(...new Uint8Array(GZIP_TRAILER_LENGTH - trailerLength), ...GZIP_HEADER));
  } catch {
    // Either `STOP`, or bad data, which `searchLength` below meets again and throws the right error for.
  }
  if (size > room && at < bytes.length) return undefined;
  length ??= searchLength(bytes.subarray(0, at + SLICE), lastOutputAt);
  return size > room ? undefined : { data: joined(parts), length };
}

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (let at = 0; at < bytes.length; at++)
    remainder = CRC_TABLE[(remainder ^ bytes[at]) & 0xff] ^ (remainder >>> 8);
  return ~remainder >>> 0;
}

/** Used wherever no quicker one is handed in. Its results have buffers of their own. */
export const PORTABLE_INFLATER: Inflater = { inflate, crc32 };
