import { deflateSync } from 'fflate/browser';
import { toBytes } from '../text/data.js';
import { Inflater, refuseRest } from './inflate.js';
import type { Step } from './step.js';

/** RFC 1951, with no header and no checksum. */
export const deflate: Step<Uint8Array, Uint8Array> = {
  name: 'deflate',
  apply: (data) => deflateSync(toBytes(data)),
  undo(data, context) {
    const bytes = toBytes(data);
    const inflater = new Inflater(context?.maxSize);
    refuseRest(bytes, inflater.read(bytes, 0));
    return inflater.bytes();
  },
};
