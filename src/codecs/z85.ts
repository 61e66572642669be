import { SextetError } from '../core/errors.js';
import { utf8 } from '../text/utf8.js';
import type { Codec } from './codec.js';
import { Base85Decoder, groupAt, writeGroup } from './digits/base85.js';
import { CUT_SHORT, type DigitTable, valuesOf } from './digits/decoder.js';
import { GroupEncoder, wrapped } from './digits/encoder.js';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
const CODES = /* @__PURE__ */ utf8(DIGITS);

const TABLE: DigitTable = {
  title: 'Z85',
  hint: 'Z85 has letters, digits and .-:+=^!/*?&<>()[]{}@%$#',
  values: /* @__PURE__ */ valuesOf(DIGITS),
};

function write(bytes: Uint8Array, output: Uint8Array): number {
  if (bytes.length % 4 > 0) {
    throw new SextetError(
      'refused',
      `Z85 takes whole groups of four bytes, and the last has ${bytes.length % 4}`,
      {
        hint: '--codec ascii85 takes any length',
      },
    );
  }
  for (let at = 0, to = 0; at < bytes.length; at += 4, to += 5)
    writeGroup(groupAt(bytes, at), CODES, output, to);
  return (bytes.length / 4) * 5;
}

class Z85Decoder extends Base85Decoder {
  protected end(): void {
    if (this.count > 0)
      this.fail('truncated', this.mark, `the last group has ${this.count} of its five digits`, CUT_SHORT);
  }
}

/** ZeroMQ's RFC 32, which has no short group. */
export const z85: Codec = {
  name: 'z85',
  createEncoder: (options) => wrapped(new GroupEncoder({ groupBytes: 4, write }), options),
  createDecoder: (options) => new Z85Decoder(TABLE, options),
};
