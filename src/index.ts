export type { Alphabet } from './base64/alphabet.js';
export { decode, isValid } from './base64/decode.js';
export { decodeText } from './base64/decode-text.js';
export type { DecodeOptions } from './base64/decoder.js';
export { encode, encodedLength } from './base64/encode.js';
export type { EncodeOptions } from './base64/encoder.js';
export type { Bytes, Data } from './core/bytes.js';
export { type Choice, type ErrorCode, SextetError } from './core/errors.js';
