import { ascii85 as ascii85Codec } from '../../codecs/ascii85.js';
import {
  base32 as base32Codec,
  base32hex as base32hexCodec,
  crockford as crockfordCodec,
} from '../../codecs/base32.js';
import { base45 as base45Codec } from '../../codecs/base45.js';
import { base58 as base58Codec } from '../../codecs/base58.js';
import { deflate as deflateCodec } from '../../codecs/compression/deflate.js';
import { gzip as gzipCodec } from '../../codecs/compression/gzip.js';
import { zlib as zlibCodec } from '../../codecs/compression/zlib.js';
import { hex as hexCodec } from '../../codecs/hex.js';
import { percent as percentCodec } from '../../codecs/percent.js';
import type { Step } from '../../codecs/step.js';
import { stepOf, textStepOf } from '../../codecs/step-of.js';
import { z85 as z85Codec } from '../../codecs/z85.js';

// The library's steps are synchronous, so they import their codecs where a job would load them from the list.

type TextStep = Step<string, Uint8Array>;
type ByteStep = Step<Uint8Array, Uint8Array>;

/** Two lower-case digits a byte. Its `undo` takes either case, and separators between the bytes. */
export const hex: TextStep = /* @__PURE__ */ textStepOf(hexCodec);
/** RFC 4648 §6, padded. */
export const base32: TextStep = /* @__PURE__ */ textStepOf(base32Codec);
/** RFC 4648 §7, padded. */
export const base32hex: TextStep = /* @__PURE__ */ textStepOf(base32hexCodec);
/** Base32 in Crockford's digits, without padding. */
export const crockford: TextStep = /* @__PURE__ */ textStepOf(crockfordCodec);
/** Bitcoin's alphabet, for at most 64 KiB. */
export const base58: TextStep = /* @__PURE__ */ textStepOf(base58Codec);
/** RFC 9285. */
export const base45: TextStep = /* @__PURE__ */ textStepOf(base45Codec);
/** Without the marks `<~` and `~>`. */
export const ascii85: TextStep = /* @__PURE__ */ textStepOf(ascii85Codec);
/** Takes only a multiple of four bytes. */
export const z85: TextStep = /* @__PURE__ */ textStepOf(z85Codec);
/** Every reserved byte as `%XX`. Its `undo` leaves `+` alone, and drops line breaks, which `apply` never writes. */
export const percent: TextStep = /* @__PURE__ */ textStepOf(percentCodec);

/** RFC 1952, with no time in the header, so that the same input gives the same output. `undo` reads every member. */
export const gzip: ByteStep = /* @__PURE__ */ stepOf(gzipCodec);
/** RFC 1951, with no header and no checksum. */
export const deflate: ByteStep = /* @__PURE__ */ stepOf(deflateCodec);
/** RFC 1950. */
export const zlib: ByteStep = /* @__PURE__ */ stepOf(zlibCodec);
