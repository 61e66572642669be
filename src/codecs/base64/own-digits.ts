import { OptionError } from '../../core/options.js';
import type { Codec } from '../codec.js';
import { BitDecoder, createBitEncoder } from '../digits/bit-groups.js';
import { valuesOf } from '../digits/decoder.js';

/** Base64 with the user's own digits, which `checkDigits` has passed. */
export function base64With(digits: string): Codec {
  const scheme = { digits, bits: 6, groupDigits: 4, hasPadding: !digits.includes('=') };
  const table = {
    title: 'Base64 in these digits',
    hint: `the digits are ${digits}`,
    values: valuesOf(digits),
  };
  return {
    name: 'base64',
    createEncoder(options) {
      if (options.padding && !scheme.hasPadding)
        throw new OptionError('padding', '"=" is one of the digits, so it cannot pad', 'leave out --pad');
      return createBitEncoder(scheme, options);
    },
    createDecoder: (options) => new BitDecoder(scheme, table, options),
  };
}
