import { checkOption } from './options.js';
import { encodeUtf8 } from './utf8.js';

/** Bytes in any container. A view's offset and length are respected. */
export type Bytes = ArrayBufferView | ArrayBufferLike;

/** Bytes, or a string standing for its UTF-8. */
export type Data = string | Bytes;

/** A view of the same memory, or a string's UTF-8. */
export function toBytes(data: Data): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data === 'string') return encodeUtf8(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // The tag, unlike instanceof, also knows buffers from another realm.
  checkOption(/ArrayBuffer$/.test(data?.[Symbol.toStringTag]), 'input', 'a string or bytes');
  return new Uint8Array(data);
}

/** Gathers copies of borrowed chunks. */
export class ByteCollector {
  length = 0;
  #buffer = new Uint8Array();

  readonly add = (chunk: Uint8Array): void => {
    const end = this.length + chunk.length;
    if (end > this.#buffer.length) {
      const grown = new Uint8Array(Math.max(end, this.length * 2));
      grown.set(this.view());
      this.#buffer = grown;
    }
    this.#buffer.set(chunk, this.length);
    this.length = end;
  };

  /** Everything so far, without a copy. */
  view(): Uint8Array<ArrayBuffer> {
    return this.#buffer.subarray(0, this.length);
  }

  /** Everything so far, in a buffer of exactly that size. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.length === this.#buffer.length ? this.#buffer : this.view().slice();
  }
}
