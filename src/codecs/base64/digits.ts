import type { Lines } from '../../kernel/types.js';
import { PAD } from './alphabet.js';

/**
 * The one plain encoding loop. Writes `count` characters for `bytes`, with `=` for any past their end, and
 * breaks lines as it goes. With `isLast` it ends an open line too. Returns how much it wrote.
 */
export function writeDigits(
  bytes: Uint8Array,
  count: number,
  digits: Uint8Array,
  lines: Lines,
  isLast: boolean,
  output: Uint8Array,
): number {
  const { width, crlf } = lines;
  let { column } = lines;
  let to = 0;
  // The next digit starts `bit` bits into the byte at `from`.
  for (let left = count, from = 0, bit = 0; left > 0; left--) {
    const pair = (bytes[from] << 8) | (from + 1 < bytes.length ? bytes[from + 1] : 0);
    output[to++] = from < bytes.length ? digits[(pair >> (10 - bit)) & 63] : PAD;
    from += (bit + 6) >> 3;
    bit = (bit + 6) & 7;
    if (width && (++column === width || (isLast && left === 1))) {
      if (crlf) output[to++] = 0x0d;
      output[to++] = 0x0a;
      column = 0;
    }
  }
  lines.column = column;
  return to;
}

export function digitCount(byteLength: number, padding: boolean): number {
  return padding ? Math.ceil(byteLength / 3) * 4 : Math.ceil((byteLength * 4) / 3);
}
