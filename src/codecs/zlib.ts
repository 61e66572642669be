import { zlibSync } from 'fflate/browser';
import { toBytes } from '../text/data.js';
import { damaged, Inflater, refuseRest, wordAt } from './inflate.js';
import { isZlib } from './signatures.js';
import type { Step } from './step.js';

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

/** RFC 1950. */
export const zlib: Step<Uint8Array, Uint8Array> = {
  name: 'zlib',
  apply: (data) => zlibSync(toBytes(data)),
  undo(data, context) {
    const bytes = toBytes(data);
    if (!isZlib(bytes)) throw damaged('this is not zlib data');
    const inflater = new Inflater(context?.maxSize);
    const end = inflater.read(bytes, 2);
    const whole = inflater.bytes();
    if (wordAt(bytes, end, false) !== adler32(whole)) throw damaged("the zlib data's checksum is wrong");
    refuseRest(bytes, end + 4);
    return whole;
  },
};
