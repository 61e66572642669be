import { SextetError } from '../../core/errors.js';

export interface InflateLimits {
  /** The most that may come out. Past it, `inflate` gives `undefined`. */
  readonly room: number;
  /** How many bytes should follow the stream. This and `likelySize` only save time. */
  readonly trailerLength: number;
  readonly likelySize?: number;
}

export interface Inflated {
  readonly data: Uint8Array;
  /** How many bytes the stream took. */
  readonly length: number;
}

/** Reads bare deflate streams. The headers, trailers and limits around them are the codecs' work. */
export interface Inflater {
  /** Inflates the stream at the start of `bytes`. Throws `notDeflate` or `endsTooSoon`. */
  inflate(bytes: Uint8Array, limits: InflateLimits): Inflated | undefined;
  crc32(bytes: Uint8Array): number;
  /** All of a gzip file, with the checks that the codec makes. It need not be held, and a fault may come late. */
  gunzipInParts?(bytes: Uint8Array): AsyncIterable<Uint8Array>;
}

export function damaged(message: string): SextetError {
  return new SextetError('invalid-compression', message, { hint: 'the data may be damaged or cut short' });
}

export const notDeflate = (): SextetError => damaged('this is not valid deflate data');
export const endsTooSoon = (): SextetError => damaged('the compressed data ends too soon');
export const runsOn = (): SextetError => damaged('other bytes follow the compressed data');
export const wrongChecksum = (name: string): SextetError => damaged(`the ${name} data's checksum is wrong`);

/** A trailer's 32-bit number. */
export function wordAt(bytes: Uint8Array, at: number, isLittleEndian: boolean): number {
  if (at + 4 > bytes.length) throw damaged('the compressed data ends before its checksum');
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, isLittleEndian);
}

export function refuseRest(bytes: Uint8Array, end: number): void {
  if (end < bytes.length) throw runsOn();
}
