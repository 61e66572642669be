import { checkOption } from '../core/options.js';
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

/** Whether the text is JSON, after any BOM. The value is thrown away: parsing is only the smallest way to validate. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(text.replace(/^\ufeff/, ''));
    return true;
  } catch {
    return false;
  }
}
