import { AcceleratedDecoder, AcceleratedEncoder } from '../../../src/codecs/base64/accelerated.js';
import { Base64Decoder } from '../../../src/codecs/base64/decoder.js';
import { Base64Encoder } from '../../../src/codecs/base64/encoder.js';
import { decode, encode } from '../../../src/index.js';
import { located } from '../../../src/text/locator.js';
import { bytesOf, runInChunks, textOf } from '../../support/coders.js';
import { countedKernel } from '../../support/counted-kernel.js';

function incremental(kernel) {
  return {
    isChunked: true,
    encode: (bytes, options = {}, size = Infinity) =>
      textOf(runInChunks(new AcceleratedEncoder(options, kernel), bytes, size)),
    decode: (text, options = {}, size = Infinity) =>
      runInChunks(
        located(new AcceleratedDecoder(options, kernel), undefined, kernel?.advance),
        bytesOf(text),
        size,
      ),
  };
}

/** Returns a function that says whether both methods have been called. */
function countCalls(encoder, decoder) {
  const calls = [0, 0];
  [encoder, decoder].forEach(([owner, name], index) => {
    const real = owner[name];
    if (!real) throw new Error(`this runtime has no ${name}`);
    owner[name] = function (...args) {
      calls[index]++;
      return real.apply(this, args);
    };
  });
  return () => calls.every((count) => count > 0);
}

const oneShot = (encoder, decoder) => ({ encode, decode, hasRun: countCalls(encoder, decoder) });

/** Each throws if it is not there, and `hasRun` says whether it did the work. */
export const BACK_ENDS = {
  TypeScript() {
    const plain = countCalls(
      [Base64Encoder.prototype, 'writeGroups'],
      [Base64Decoder.prototype, 'readDigits'],
    );
    return { ...incremental(undefined), hasRun: plain };
  },
  kernel() {
    const { kernel, taken } = countedKernel();
    return { ...incremental(kernel), hasRun: () => taken.encode > 1e6 && taken.decode > 1e6 };
  },
  Buffer: () => oneShot([Buffer.prototype, 'base64Slice'], [Buffer, 'allocUnsafeSlow']),
  'Uint8Array methods': () => oneShot([Uint8Array.prototype, 'toBase64'], [Uint8Array, 'fromBase64']),
};
