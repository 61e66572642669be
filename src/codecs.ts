import { ascii85 as ascii85Codec } from './codecs/ascii85.js';
import {
  base32 as base32Codec,
  base32hex as base32hexCodec,
  crockford as crockfordCodec,
} from './codecs/base32.js';
import { base45 as base45Codec } from './codecs/base45.js';
import { base58 as base58Codec } from './codecs/base58.js';
import { checkDigits } from './codecs/base64/check-digits.js';
import { base64 as base64Codec, base64url as base64urlCodec } from './codecs/base64/codec.js';
import { base64With } from './codecs/base64/own-digits.js';
import { hex as hexCodec } from './codecs/hex.js';
import { type TextCodec, textCodecOf } from './codecs/text-codec.js';
import { z85 as z85Codec } from './codecs/z85.js';

export type { CodecName } from './codecs/list.js';
export type { CodecDecodeOptions, CodecEncodeOptions, TextCodec } from './codecs/text-codec.js';

/** RFC 4648 §4. Unless strict, `decode` takes either alphabet. */
export const base64: TextCodec = /* @__PURE__ */ textCodecOf(base64Codec);
/** RFC 4648 §5, without padding by default. */
export const base64url: TextCodec = /* @__PURE__ */ textCodecOf(base64urlCodec);
/** Lower case by default. `decode` takes either case, `0x`, and separators between the bytes. */
export const hex: TextCodec = /* @__PURE__ */ textCodecOf(hexCodec);
/** RFC 4648 §6. `decode` takes either case, groups, and no padding. */
export const base32: TextCodec = /* @__PURE__ */ textCodecOf(base32Codec);
/** RFC 4648 §7. */
export const base32hex: TextCodec = /* @__PURE__ */ textCodecOf(base32hexCodec);
/** Base32 in Crockford's digits. `decode` reads O as 0, and I and L as 1. */
export const crockford: TextCodec = /* @__PURE__ */ textCodecOf(crockfordCodec);
/** Bitcoin's alphabet, without a checksum, for at most 64 KiB. */
export const base58: TextCodec = /* @__PURE__ */ textCodecOf(base58Codec);
/** RFC 9285. A space is one of its digits. */
export const base45: TextCodec = /* @__PURE__ */ textCodecOf(base45Codec);
/** As in PDF. `encode` writes no `<~` and `~>`; `decode` takes them. */
export const ascii85: TextCodec = /* @__PURE__ */ textCodecOf(ascii85Codec);
/** ZeroMQ's, which takes only a multiple of four bytes. */
export const z85: TextCodec = /* @__PURE__ */ textCodecOf(z85Codec);

/**
 * Base64 with other digits, in the order of their values. It pads with `=`, unless that is one of them.
 *
 * @throws {TypeError} unless they are 64 different characters of printable ASCII.
 */
export function withDigits(digits: string): TextCodec {
  checkDigits(digits);
  return textCodecOf(base64With(digits));
}
