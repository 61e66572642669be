import { encode } from '../../codecs/base64/encode.js';

const GENERATOR = 0x1864cfb;

const TABLE = /* @__PURE__ */ new Int32Array(256).map((_, byte) => {
  let crc = byte << 16;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? GENERATOR : 0);
  return crc;
});

/** The four digits of OpenPGP's CRC-24 (RFC 9580 §6.1). */
export async function checksumOf(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<string> {
  let crc = 0xb704ce;
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at++) crc = ((crc << 8) & 0xffffff) ^ TABLE[(crc >> 16) ^ chunk[at]];
  return encode(Uint8Array.of(crc >> 16, crc >> 8, crc));
}
