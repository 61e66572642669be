export { type ByteStream, createDecoder, createEncoder, createMinifier } from './jobs/streams.js';
