// The browser build has no node:* import, and runs everywhere.
import { Inflate } from 'fflate/browser';
import { SextetError } from '../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../core/limits.js';

/** Deflate expands at most 1,032 times, so one slice overshoots a limit by at most 8 MiB. */
const SLICE = 8192;

/**
 * fflate neither checks a trailer nor says where a stream ended, so that is read from its state. These fields are
 * not in its documented interface, which is why package.json pins its version.
 */
interface InflateState {
  /** `f`: the last block has begun; `l`: a block is open; `p`: bits used of the first pending byte. */
  readonly s: { readonly f?: number; readonly l?: unknown; readonly p?: number };
  readonly p: Uint8Array;
}

export function damaged(message: string): SextetError {
  return new SextetError('invalid-compression', message, { hint: 'the data may be damaged or cut short' });
}

/** Gathers the output of one or more deflate streams, up to a limit. */
export class Inflater {
  size = 0;
  readonly #parts: Uint8Array[] = [];

  constructor(private readonly maxSize = DEFAULT_MAX_SIZE) {}

  /** Inflates the stream at `start`, and returns where it ends. `onData` sees its output. */
  read(bytes: Uint8Array, start: number, onData?: (part: Uint8Array) => void): number {
    const inflate = new Inflate((part) => {
      this.size += part.length;
      if (this.size > this.maxSize) throw overMaxSize('the decompressed data', this.maxSize);
      this.#parts.push(part);
      onData?.(part);
    });
    const state = inflate as unknown as InflateState;
    for (let at = start; at < bytes.length; at += SLICE) {
      const slice = bytes.subarray(at, at + SLICE);
      try {
        inflate.push(slice);
      } catch (error) {
        throw error instanceof SextetError ? error : damaged('this is not valid deflate data');
      }
      if (state.s.f && !state.s.l) return at + slice.length - state.p.length + (state.s.p ? 1 : 0);
    }
    throw damaged('the compressed data ends too soon');
  }

  bytes(): Uint8Array<ArrayBuffer> {
    const whole = new Uint8Array(this.size);
    let at = 0;
    for (const part of this.#parts) {
      whole.set(part, at);
      at += part.length;
    }
    return whole;
  }
}

/** A trailer's 32-bit number. */
export function wordAt(bytes: Uint8Array, at: number, isLittleEndian: boolean): number {
  if (at + 4 > bytes.length) throw damaged('the compressed data ends before its checksum');
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, isLittleEndian);
}

export function refuseRest(bytes: Uint8Array, end: number): void {
  if (end < bytes.length) throw damaged('other bytes follow the compressed data');
}
