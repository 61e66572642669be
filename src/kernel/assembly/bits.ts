import { LINE_BREAKS, squeeze, squeezed } from './decode';
import { setWritten } from './result';

// Hex and Base32, whose digits are four and five bits. The digits themselves come as a table, so that one pair of
// loops serves every alphabet.

/** For each of eight Base32 digits, the two bytes that hold it, as a 16-bit lane. */
const PAIRS = memory.data<u8>([1, 0, 1, 0, 2, 1, 2, 1, 3, 2, 4, 3, 4, 3, 4, 4], 16);

/** Multiplying by these moves each digit to the top of its lane. */
const TO_TOP = memory.data<u16>([1, 32, 4, 128, 16, 2, 64, 8], 16);

/** Takes the five low bytes of each half, highest first. */
const GATHER = memory.data<u8>([4, 3, 2, 1, 0, 12, 11, 10, 9, 8, 0, 0, 0, 0, 0, 0], 16);

function encodeHex(from: usize, end: usize, to: usize, table: usize): void {
  const digits = v128.load(table);
  do {
    const bytes = v128.load(from);
    const high = i8x16.swizzle(digits, v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(15)));
    const low = i8x16.swizzle(digits, v128.and(bytes, i8x16.splat(15)));
    v128.store(to, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(
      to,
      i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    );
    from += 16;
    to += 32;
  } while (from < end);
}

/** The eight values in the five bytes at `from`, one to a lane. */
function base32Values(from: usize, pairs: v128, toTop: v128): v128 {
  return i16x8.shr_u(i16x8.mul(i8x16.swizzle(v128.load(from), pairs), toTop), 11);
}

function encodeBase32(from: usize, end: usize, to: usize, table: usize): void {
  const firstDigits = v128.load(table);
  const lastDigits = v128.load(table, 16);
  const pairs = v128.load(PAIRS);
  const toTop = v128.load(TO_TOP);
  do {
    const values = i8x16.narrow_i16x8_u(
      base32Values(from, pairs, toTop),
      base32Values(from + 5, pairs, toTop),
    );
    // A swizzle gives zero for an index past its table, so the two halves can be joined.
    const last = i8x16.swizzle(lastDigits, i8x16.sub(values, i8x16.splat(16)));
    v128.store(to, v128.or(i8x16.swizzle(firstDigits, values), last));
    from += 10;
    to += 16;
  } while (from < end);
}

/** `length` is whole groups, and `table` holds the digits by value. */
export function encodeBits(from: usize, length: usize, to: usize, table: usize, bits: usize): void {
  if (bits === 4) encodeHex(from, from + length, to, table);
  else encodeBase32(from, from + length, to, table);
}

/** Looks up the characters of one row of ASCII. A value comes out inverted, and all else as zero. */
function lookUp(text: v128, table: usize, rowStart: u8): v128 {
  return i8x16.swizzle(v128.not(v128.load(table + rowStart)), i8x16.sub(text, i8x16.splat(rowStart)));
}

/** The value of each character, or -1. All digits lie between "0" and "z". */
function valuesAt(from: usize, table: usize): v128 {
  const text = v128.load(from);
  const capitals = v128.or(lookUp(text, table, 0x40), lookUp(text, table, 0x50));
  const smallLetters = v128.or(lookUp(text, table, 0x60), lookUp(text, table, 0x70));
  return v128.not(v128.or(lookUp(text, table, 0x30), v128.or(capitals, smallLetters)));
}

/** Decodes sixteen digits at a time, until those hold anything else. Returns how many it read. */
function decodeVectors(start: usize, length: usize, to: usize, table: usize, bits: usize): usize {
  const gather = v128.load(GATHER);
  let from = start;
  for (const end = start + (length & ~15); from < end; from += 16) {
    const values = valuesAt(from, table);
    if (i8x16.bitmask(values) !== 0) break;
    // Neighbours are joined: two digits in 16 bits, then for Base32 four in 32 and eight in 64.
    const twos = v128.or(i16x8.shl(v128.and(values, i16x8.splat(255)), <i32>bits), i16x8.shr_u(values, 8));
    if (bits === 4) v128.store(to, i8x16.narrow_i16x8_u(twos, twos));
    else {
      const fours = i32x4.dot_i16x8_s(twos, i32x4.splat(0x00010400));
      const eights = v128.or(i64x2.shl(fours, 20), i64x2.shr_u(fours, 32));
      v128.store(to, i8x16.swizzle(eights, gather));
    }
    to += 2 * bits;
  }
  return from - start;
}

/** Decodes whole groups from the start of the text. `table` holds each byte's value. Returns how many bytes it read. */
export function decodeBits(
  start: usize,
  length: usize,
  output: usize,
  scratch: usize,
  table: usize,
  bits: usize,
  lineBreaks: bool,
): usize {
  let digits = decodeVectors(start, length, output, table, bits);
  let stop = start + digits;
  if (lineBreaks) {
    stop = squeeze(stop, start + length, scratch, LINE_BREAKS);
    const decoded = decodeVectors(scratch, squeezed, output + (digits >> 3) * bits, table, bits);
    // Steps back over the digits that were copied but not decoded, so that they count as unread.
    for (let left = squeezed - decoded; left > 0; ) if (load<u8>(--stop) > 32) left--;
    digits += decoded;
  }
  setWritten((digits >> 3) * bits);
  return stop - start;
}
