import type { Coder } from '../core/coder.js';
import { type Data, toBytes } from '../text/data.js';
import { isUnlocated, placeAfter } from '../text/position.js';
import { decodeUtf8 } from '../text/utf8.js';
import type { Codec, Engines } from './codec.js';
import type { Step } from './step.js';
import { runWhole } from './whole-coder.js';

/** Runs a decoder over a whole input, and gives any error its line and column. */
export function decodeWhole(decoder: Coder, data: Data): Uint8Array {
  const bytes = toBytes(data);
  try {
    return runWhole(decoder, bytes);
  } catch (error) {
    throw isUnlocated(error) ? Object.assign(error, placeAfter(bytes.subarray(0, error.offset))) : error;
  }
}

/** A codec as a step of a pipeline. */
export function stepOf(codec: Codec, engines: Engines = {}): Step<Uint8Array, Uint8Array> {
  return {
    name: codec.name,
    apply: (data) => runWhole(codec.createEncoder(engines), toBytes(data)),
    undo: (data, context) =>
      decodeWhole(codec.createDecoder({ ...engines, maxSize: context?.maxSize }), data),
  };
}

/** The same, for a codec that writes text. */
export function textStepOf(codec: Codec): Step<string, Uint8Array> {
  const step = stepOf(codec);
  return { ...step, apply: (data, context) => decodeUtf8(step.apply(data, context)) };
}
