// Apart from the codecs, so that looking for a layer loads no compressor.

/** RFC 1952 §2.3.1: the magic number, deflate, and no reserved flag. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8 && bytes[3] < 0x20;
}

/** RFC 1950 §2.2: deflate, a window of at most 32 KiB, no preset dictionary, and the header's check. */
export function isZlib([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && !(flags & 0x20) && (method * 256 + flags) % 31 === 0;
}

// The flags of a gzip header.
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

/** Where the deflate stream of the gzip member at `start` begins. */
export function gzipHeaderEnd(bytes: Uint8Array, start: number): number {
  const flags = bytes[start + 3];
  let at = start + 10;
  if (flags & HAS_EXTRA) at += 2 + (bytes[at] | (bytes[at + 1] << 8));
  for (const flag of [HAS_NAME, HAS_COMMENT]) if (flags & flag) at = bytes.indexOf(0, at) + 1 || bytes.length;
  return flags & HAS_HEADER_CRC ? at + 2 : at;
}
