export type { Alphabet } from './codecs/base64/alphabet.js';
export { decode, isValid } from './codecs/base64/decode.js';
export { decodeText } from './codecs/base64/decode-text.js';
export type { DecodeOptions } from './codecs/base64/decoder.js';
export { encode, encodedLength } from './codecs/base64/encode.js';
export type { EncodeOptions } from './codecs/base64/encoder.js';
export { type Choice, type ErrorCode, SextetError } from './core/errors.js';
export type { Bytes, Data } from './text/data.js';
