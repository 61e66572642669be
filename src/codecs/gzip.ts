import { gzipSync } from 'fflate/browser';
import { toBytes } from '../text/data.js';
import { damaged, Inflater, refuseRest, wordAt } from './inflate.js';
import { isGzip } from './signatures.js';
import type { Step } from './step.js';

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function continueCrc(crc: number, bytes: Uint8Array): number {
  let remainder = ~crc;
  for (let at = 0; at < bytes.length; at++)
    remainder = CRC_TABLE[(remainder ^ bytes[at]) & 0xff] ^ (remainder >>> 8);
  return ~remainder >>> 0;
}

// The header's flags.
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

function headerEnd(bytes: Uint8Array, start: number): number {
  const flags = bytes[start + 3];
  let at = start + 10;
  if (flags & HAS_EXTRA) at += 2 + (bytes[at] | (bytes[at + 1] << 8));
  for (const flag of [HAS_NAME, HAS_COMMENT]) if (flags & flag) at = bytes.indexOf(0, at) + 1 || bytes.length;
  return flags & HAS_HEADER_CRC ? at + 2 : at;
}

/** RFC 1952, with no time in the header, so that the same input gives the same output. `undo` reads every member. */
export const gzip: Step<Uint8Array, Uint8Array> = {
  name: 'gzip',
  apply: (data) => gzipSync(toBytes(data), { mtime: 0 }),
  undo(data, context) {
    const bytes = toBytes(data);
    if (!isGzip(bytes)) throw damaged('this is not gzip data');
    const inflater = new Inflater(context?.maxSize);
    let at = 0;
    for (; isGzip(bytes.subarray(at)); at += 8) {
      const parts: Uint8Array[] = [];
      const sizeBefore = inflater.size;
      at = inflater.read(bytes, headerEnd(bytes, at), (part) => parts.push(part));
      // Checked only now, so that no time goes on the checksum of a bomb.
      const isIntact =
        wordAt(bytes, at, true) === parts.reduce(continueCrc, 0) &&
        wordAt(bytes, at + 4, true) === (inflater.size - sizeBefore) >>> 0;
      if (!isIntact) throw damaged("the gzip data's checksum is wrong");
    }
    // Tape archives pad to a whole block with zeros.
    while (bytes[at] === 0) at++;
    refuseRest(bytes, at);
    return inflater.bytes();
  },
};
