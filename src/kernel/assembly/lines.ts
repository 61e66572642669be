// What an error's line and column are worked out from.

const LF: u8 = 0x0a;
const CR: u8 = 0x0d;

/** A lane's count must stay within a byte, and each round adds up to four. */
const BATCH: usize = 63 * 64;

function total(counts: v128): usize {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

function matches(at: usize, byte: u8): v128 {
  return i8x16.eq(v128.load(at), i8x16.splat(byte));
}

/** Each CR that no LF follows within the text. */
function countLoneCrs(from: usize, end: usize): usize {
  let count: usize = 0;
  for (; from + 16 < end; from += 16)
    count += popcnt(i8x16.bitmask(v128.andnot(matches(from, CR), matches(from + 1, LF))));
  for (; from < end; from++)
    count += usize(load<u8>(from) === CR && (from + 1 === end || load<u8>(from + 1) !== LF));
  return count;
}

/** LF, CRLF and CR count once each. */
export function countLineBreaks(start: usize, length: usize): usize {
  const end = start + length;
  let count: usize = 0;
  let crs = i8x16.splat(0);
  let from = start;
  while (from + 64 <= end) {
    let counts = i8x16.splat(0);
    for (const stop = min(end, from + BATCH); from + 64 <= stop; from += 64) {
      const lfs = i8x16.add(
        i8x16.add(matches(from, LF), matches(from + 16, LF)),
        i8x16.add(matches(from + 32, LF), matches(from + 48, LF)),
      );
      counts = i8x16.sub(counts, lfs);
      crs = v128.or(
        crs,
        v128.or(
          v128.or(matches(from, CR), matches(from + 16, CR)),
          v128.or(matches(from + 32, CR), matches(from + 48, CR)),
        ),
      );
    }
    count += total(counts);
  }
  count += countLoneCrs(v128.any_true(crs) ? start : from, end);
  for (; from < end; from++) count += usize(load<u8>(from) === LF);
  return count;
}

/** The index after the last line break, which there must be. */
export function lastLineStart(start: usize, length: usize): usize {
  let at = start + length;
  while (true) {
    at -= 16;
    const breaks = i8x16.bitmask(v128.or(matches(at, LF), matches(at, CR)));
    if (breaks !== 0) return at + 32 - clz(breaks) - start;
  }
}

function continuations(at: usize): v128 {
  return i8x16.lt_s(v128.load(at), i8x16.splat(-64));
}

/** Every byte but UTF-8's continuation bytes. */
export function countCharacters(from: usize, length: usize): usize {
  const end = from + length;
  let count = length;
  while (from + 64 <= end) {
    let counts = i8x16.splat(0);
    for (const stop = min(end, from + BATCH); from + 64 <= stop; from += 64) {
      counts = i8x16.sub(counts, i8x16.add(continuations(from), continuations(from + 16)));
      counts = i8x16.sub(counts, i8x16.add(continuations(from + 32), continuations(from + 48)));
    }
    count -= total(counts);
  }
  for (; from < end; from++) count -= usize((load<u8>(from) & 0xc0) === 0x80);
  return count;
}
