import { setWritten, written } from './result';

// Base64 to bytes. A row is the sixteen ASCII codes that share a high nibble. A byte is no digit if the bit of its
// row is set in the gaps of its low nibble, so two table look-ups check sixteen bytes at once.

/** A bit for each row of ASCII that has digits, by high nibble; rows 4 and 6 are alike. 32 is any other row. */
const ROWS = memory.data<u8>([32, 32, 1, 2, 4, 8, 4, 16, 32, 32, 32, 32, 32, 32, 32, 32], 16);

/** By low nibble, the rows in which it is no digit: for neither alphabet's last two, for `+/`, and for `-_`. */
const SHARED_GAPS = memory.data<u8>([37, 33, 33, 33, 33, 33, 33, 33, 33, 33, 35, 59, 59, 59, 59, 59], 16);
const STANDARD_GAPS = memory.data<u8>([37, 33, 33, 33, 33, 33, 33, 33, 33, 33, 35, 58, 59, 59, 59, 58], 16);
const URL_GAPS = memory.data<u8>([37, 33, 33, 33, 33, 33, 33, 33, 33, 33, 35, 59, 59, 58, 59, 51], 16);

/** What to add to a digit to get its value, by high nibble. Digit 63 shares a row, so it is moved to row 0. */
const STANDARD_SHIFTS = memory.data<i8>([16, 0, 19, 4, -65, -65, -71, -71, 0, 0, 0, 0, 0, 0, 0, 0], 16);
const URL_SHIFTS = memory.data<i8>([-32, 0, 17, 4, -65, -65, -71, -71, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** Takes the three low bytes of each lane, highest first. */
const GATHER = memory.data<u8>([2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0], 16);

// The decoder's alphabet flags.
const STANDARD = 0x4000;
const URL = 0x8000;

// Sets of whitespace, with a bit for each byte up to 32: LF and CR; tab, form feed and space.
export const LINE_BREAKS: u64 = 0x2400;
const SPACES: u64 = 0x100001200;

const BLOCK: usize = 128;

/** Lines between these lengths are decoded where they lie. */
const SHORTEST_LINE: usize = 32;
const LONGEST_LINE: usize = 256;

/** Decodes sixteen digits to twelve bytes. Returns a vector that is not zero if any of them was no digit. */
function decodeVector(
  from: usize,
  to: usize,
  rowBits: v128,
  gaps: v128,
  shifts: v128,
  digit63: v128,
  gather: v128,
): v128 {
  const digits = v128.load(from);
  const rows = v128.and(i16x8.shr_u(digits, 4), i8x16.splat(15));
  const values = i8x16.add(digits, i8x16.swizzle(shifts, v128.andnot(rows, i8x16.eq(digits, digit63))));
  // Each half of a lane holds `a + 256 b`, and becomes `64 a + b`; the dot product then joins the halves.
  const pairs = v128.or(i16x8.shr_u(i16x8.shl(values, 10), 4), i16x8.shr_u(values, 8));
  v128.store(to, i8x16.swizzle(i32x4.dot_i16x8_s(pairs, i32x4.splat(0x00011000)), gather));
  return v128.and(i8x16.swizzle(rowBits, rows), i8x16.swizzle(gaps, v128.and(digits, i8x16.splat(15))));
}

/**
 * Decodes up to `count` runs of `width` digits, each followed by `gap` bytes that are the same as after the first.
 * `width` is a multiple of four, from 32. Returns how many runs were so.
 */
function decodeRuns(from: usize, count: usize, width: usize, gap: usize, to: usize, alphabet: i32): usize {
  if (count === 0) return 0;
  const rowBits = v128.load(ROWS);
  const gaps = v128.load(alphabet === URL ? URL_GAPS : alphabet === STANDARD ? STANDARD_GAPS : SHARED_GAPS);
  const shifts = v128.load(alphabet === URL ? URL_SHIFTS : STANDARD_SHIFTS);
  const digit63 = i8x16.splat(alphabet === URL ? 0x5f : 0x2f);
  const gather = v128.load(GATHER);
  const gapMask: u32 = (1 << (gap * 8)) - 1;
  const ending = load<u32>(from + width) & gapMask;
  const bytesPerRun = (width >> 2) * 3;
  let done: usize = 0;
  let isClean: bool;
  do {
    let strays = i8x16.splat(0);
    let at = from;
    let out = to;
    const last = from + width - 16;
    do {
      strays = v128.or(strays, decodeVector(at, out, rowBits, gaps, shifts, digit63, gather));
      at += 16;
      out += 12;
    } while (at < last);
    // The last vector ends with the run, and may overlap the one before.
    to += bytesPerRun;
    strays = v128.or(strays, decodeVector(last, to - 12, rowBits, gaps, shifts, digit63, gather));
    isClean = !v128.any_true(strays) & ((load<u32>(from + width) & gapMask) === ending);
    from += width + gap;
    done++;
  } while (isClean & (done < count));
  return isClean ? done : done - 1;
}

/** Decodes blocks until one holds anything but digits. Returns how many digits that was. */
function decodeBlocks(from: usize, count: usize, to: usize, alphabet: i32): usize {
  return decodeRuns(from, count, BLOCK, 0, to, alphabet) * BLOCK;
}

/** `skipped` has a bit for each byte up to 32 that is whitespace. */
function isSkipped(byte: u32, skipped: u64): bool {
  return byte <= 32 && ((skipped >> <u64>byte) & 1) !== 0;
}

/** A bit for each byte that is a space, a control character or beyond ASCII. */
function blanksIn(text: v128): u32 {
  return i8x16.bitmask(i8x16.lt_s(text, i8x16.splat(33)));
}

export let squeezed: usize = 0;

/** Copies text without its whitespace, up to any other blank. Returns where it stopped; `squeezed` is the copy's length. */
export function squeeze(from: usize, end: usize, start: usize, skipped: u64): usize {
  let to = start;
  while (from < end) {
    const first = v128.load(from);
    const second = v128.load(from, 16);
    v128.store(to, first);
    v128.store(to, second, 16);
    const blanks = blanksIn(first) | (blanksIn(second) << 16);
    if (blanks === 0) {
      from += 32;
      to += 32;
      continue;
    }
    from += ctz(blanks);
    to += ctz(blanks);
    if (from >= end || !isSkipped(load<u8>(from), skipped)) break;
    do from++;
    while (from < end && isSkipped(load<u8>(from), skipped));
  }
  const overrun = from > end ? from - end : 0;
  squeezed = to - start - overrun;
  return from - overrun;
}

/** Takes whitespace anywhere, by way of a copy without it. Adds to `written`, and returns how many bytes it read. */
function decodeLoose(
  from: usize,
  length: usize,
  output: usize,
  scratch: usize,
  alphabet: i32,
  skipped: u64,
): usize {
  let stop = squeeze(from, from + length, scratch, skipped);
  const whole = squeezed & ~3;
  // "A" fills the last block.
  memory.fill(scratch + whole, 0x41, BLOCK);
  const decoded = min(whole, decodeBlocks(scratch, (whole + BLOCK - 1) / BLOCK, output + written, alphabet));
  // Steps back over the digits that were copied but not decoded, so that they count as unread.
  for (let left = squeezed - decoded; left > 0; ) if (load<u8>(--stop) > 32) left--;
  setWritten(written + (decoded >> 2) * 3);
  return stop - from;
}

/** The length of the line at `from`, its LF included; 0 if it is too long or does not end. */
function lineLength(from: usize, end: usize): usize {
  for (let at = from; at < min(end, from + LONGEST_LINE); at++)
    if (load<u8>(at) === 0x0a) return at + 1 - from;
  return 0;
}

/** Takes lines that are all like the first. Adds to `written`, and returns how many bytes it read. */
function decodeLines(from: usize, end: usize, output: usize, alphabet: i32): usize {
  const stride = lineLength(from, end);
  if (stride <= SHORTEST_LINE) return 0;
  const gap: usize = load<u8>(from + stride - 2) === 0x0d ? 2 : 1;
  const width = stride - gap;
  const count =
    width & 3 ? 0 : decodeRuns(from, (end - from) / stride, width, gap, output + written, alphabet);
  setWritten(written + count * (width >> 2) * 3);
  return count * stride;
}

/** Decodes whole groups from the start of the text, by the quickest way that fits each part. Returns how many bytes it read. */
export function decode(
  start: usize,
  length: usize,
  output: usize,
  scratch: usize,
  alphabet: i32,
  lineBreaks: bool,
  spaces: bool,
): usize {
  const end = start + length;
  const skipped: u64 = (lineBreaks ? LINE_BREAKS : 0) | (spaces ? SPACES : 0);
  let from = start + decodeBlocks(start, length / BLOCK, output, alphabet);
  setWritten(((from - start) >> 2) * 3);
  if (lineBreaks) {
    from += decodeLoose(from, lineLength(from, end), output, scratch, alphabet, skipped);
    from += decodeLines(from, end, output, alphabet);
  }
  return from + decodeLoose(from, end - from, output, scratch, alphabet, skipped) - start;
}
