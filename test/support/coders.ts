import { ByteCollector } from '../../src/core/bytes.js';
import { SextetError } from '../../src/core/errors.js';

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

/** Runs a coder over chunks of one size, through a reused buffer, as a reader of files would. */
export function runInChunks(coder, input, size) {
  const output = new ByteCollector();
  const buffer = new Uint8Array(Math.min(size, input.length));
  for (let at = 0; at < input.length; at += size) {
    const chunk = input.subarray(at, at + size);
    buffer.set(chunk);
    coder.push(buffer.subarray(0, chunk.length), output.add);
    buffer.fill(0x2a);
  }
  coder.finish(output.add);
  return output.bytes();
}

/** What a call gives, or the public face of its SextetError. Any other exception passes. */
export function outcomeOf(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    const { code, offset, line, column, message, hint } = error;
    return { error: { code, offset, line, column, message, hint } };
  }
}

/** The same bytes for the same seed. */
export function seededBytes(length, seed = 1) {
  const bytes = new Uint8Array(length);
  for (let at = 0, state = Math.imul(seed, 0x9e3779b1) | 1; at < length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    bytes[at] = state >>> 11;
  }
  return bytes;
}

export const seededBuffer = (length, seed) => Buffer.from(seededBytes(length, seed).buffer);
