// Apart from the codecs, so that looking for a layer loads no compressor.

/** RFC 1952 §2.3.1: the magic number, deflate, and no reserved flag. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8 && bytes[3] < 0x20;
}

/** RFC 1950 §2.2: deflate, a window of at most 32 KiB, no preset dictionary, and the header's check. */
export function isZlib([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && !(flags & 0x20) && (method * 256 + flags) % 31 === 0;
}
