export { type ByteStream, createDecoder, createEncoder, createMinifier } from './convert/streams.js';
