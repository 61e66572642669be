import { checkBoolean, checkOption, checkOptionsObject } from '../core/options.js';
import { type Data, toBytes } from '../text/data.js';
import { decodeUtf8 } from '../text/utf8.js';
import { resolveEncodeOptions } from './base64/encoder.js';
import type { Codec } from './codec.js';
import { decodeWhole } from './step-of.js';
import { runWhole } from './whole-coder.js';

export interface CodecEncodeOptions {
  /** For a codec that has padding. By default it is on, except for `base64url`. */
  readonly padding?: boolean;
  /** Characters per line; 0, the default, is no wrapping. As with GNU `basenc`, the last line ends too. */
  readonly wrap?: number;
  /** `\n` by default. */
  readonly lineEnding?: '\n' | '\r\n';
  /** For `hex`: write capitals. */
  readonly upperCase?: boolean;
}

export interface CodecDecodeOptions {
  /** Only what `encode` writes by default: its letter case and padding, and no whitespace or separator. */
  readonly strict?: boolean;
  /** For `hex`: with `strict`, take capitals instead. */
  readonly upperCase?: boolean;
}

/** A codec as the library gives it. */
export interface TextCodec {
  /** The text for bytes, or for a string's UTF-8. */
  encode(data: Data, options?: CodecEncodeOptions): string;
  /**
   * The bytes that the text stands for, in a buffer of their own.
   *
   * @throws {SextetError} at the first character that cannot be right.
   */
  decode(text: Data, options?: CodecDecodeOptions): Uint8Array<ArrayBuffer>;
}

function checkUpperCase(upperCase: unknown, { name }: Codec): void {
  checkBoolean(upperCase, 'upperCase');
  checkOption(!upperCase || name === 'hex', 'upperCase', `left out for ${name}`);
}

export function textCodecOf(codec: Codec): TextCodec {
  return {
    encode(data, options = {}) {
      const { wrap, lineEnding } = resolveEncodeOptions(options);
      const { padding, upperCase } = options;
      checkUpperCase(upperCase, codec);
      return decodeUtf8(
        runWhole(codec.createEncoder({ padding, wrap, lineEnding, upperCase }), toBytes(data)),
      );
    },
    decode(text, options = {}) {
      checkOptionsObject(options);
      const { strict, upperCase } = options;
      checkBoolean(strict, 'strict');
      checkUpperCase(upperCase, codec);
      // All that comes before a fault is ASCII, so an offset in the bytes is also one in a string.
      return decodeWhole(
        codec.createDecoder({ strict, upperCase, refusesLineBreaks: strict }),
        text,
      ) as Uint8Array<ArrayBuffer>;
    },
  };
}
