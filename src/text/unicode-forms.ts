import { type Transcoder, Utf16Transcoder } from './utf16.js';

/** A way to read bytes as text. `name` is the WHATWG Encoding Standard's, in lower case. */
export interface Charset {
  readonly name: string;
  /** Absent for UTF-8, which needs no conversion. */
  readonly createTranscoder?: () => Transcoder;
}

export const UTF_8: Charset = { name: 'utf-8' };
export const UTF_16LE: Charset = { name: 'utf-16le', createTranscoder: () => new Utf16Transcoder(false) };
export const UTF_16BE: Charset = { name: 'utf-16be', createTranscoder: () => new Utf16Transcoder(true) };

/** What a byte-order mark at the start says, and its length. */
export function readBom(bytes: Uint8Array): { charset: Charset; length: number } | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { charset: UTF_8, length: 3 };
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { charset: UTF_16LE, length: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { charset: UTF_16BE, length: 2 };
  return undefined;
}

export function isUtf32([a, b, c, d]: Uint8Array): boolean {
  const littleEndian = c === 0 && d === 0 && ((a === 0xff && b === 0xfe) || (a > 0 && b === 0));
  return littleEndian || (a === 0 && b === 0 && ((c === 0xfe && d === 0xff) || (c === 0 && d > 0)));
}

/** JSON, Base64 and every envelope start with ASCII, so one zero byte gives UTF-16 away (RFC 4627 §3). */
export function utf16ByFirstCharacter([first, second]: Uint8Array): Charset | undefined {
  const isAscii = (byte: number): boolean => byte >= 0x09 && byte < 0x7f;
  if (second === 0 && isAscii(first)) return UTF_16LE;
  return first === 0 && isAscii(second) ? UTF_16BE : undefined;
}

const SAMPLE_UNITS = 2048;

/**
 * Free text in UTF-16 with no BOM. Its spaces, digits and line ends put zero bytes on one side of their
 * pairs, and it has no control character. Text with no ASCII at all gives no sign, and must be named.
 */
export function utf16ByZeroBytes(bytes: Uint8Array): Charset | undefined {
  const units = Math.min(SAMPLE_UNITS, bytes.length >> 1);
  const asciiCount = (highByte: 0 | 1): number => {
    let count = 0;
    for (let unit = 0; unit < units; unit++) {
      if (bytes[unit * 2 + highByte] !== 0) continue;
      const low = bytes[unit * 2 + 1 - highByte];
      if (low < 0x20 && (low < 0x09 || low > 0x0d)) return 0;
      if (low < 0x7f) count++;
    }
    return count;
  };
  const little = asciiCount(1);
  const big = asciiCount(0);
  const most = Math.max(little, big);
  // Random bytes have a zero on each side about once in 256 pairs; text has them often, and on one side.
  if (most < Math.min(units, 2) || most * 16 < units || most <= Math.min(little, big) * 4) return undefined;
  return little > big ? UTF_16LE : UTF_16BE;
}
