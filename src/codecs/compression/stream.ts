import { DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import type { DecoderOptions } from '../codec.js';
import type { Inflated, InflateLimits } from './inflate.js';
import { PORTABLE_INFLATER } from './portable-inflater.js';

/** Inflates the stream at the start of `bytes`, within what `maxSize` leaves after `used` bytes. */
export function inflateStream(
  bytes: Uint8Array,
  { inflater = PORTABLE_INFLATER, maxSize = DEFAULT_MAX_SIZE }: DecoderOptions,
  expected: Omit<InflateLimits, 'room'>,
  used = 0,
): Inflated {
  const inflated = inflater.inflate(bytes, { ...expected, room: maxSize - used });
  if (!inflated) throw overMaxSize('the decompressed data', maxSize);
  return inflated;
}
