// Where the text scanner has to look: at each run of digits whose capitals are unlike a name's, and at the marks of its
// landmarks. Each test is looser than the scanner's own, which has the last word.

/** A run is judged by this many of its bytes, and one that fills them is always a stop. */
const BLOCK: u64 = 64;

/** A block's last bytes are seen again in the next, so that six digits in a row are always whole in one. */
const STRIDE: usize = 56;
const OWN_BITS: u64 = (1 << 56) - 1;

function isIn(bytes: v128, first: u8, count: u8): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(count));
}

function is(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

function lowered(bytes: v128): v128 {
  return v128.or(bytes, i8x16.splat(0x20));
}

/** Letters, "/" and the digits that follow it in ASCII, and "+", "-" and "_". */
function digitsAt(at: usize): u64 {
  const bytes = v128.load(at);
  const marks = v128.or(v128.or(is(bytes, 0x2b), is(bytes, 0x2d)), is(bytes, 0x5f));
  return u64(i8x16.bitmask(v128.or(v128.or(isIn(lowered(bytes), 0x61, 26), isIn(bytes, 0x2f, 11)), marks)));
}

function lettersAt(at: usize, letterA: u8): u64 {
  return u64(i8x16.bitmask(isIn(v128.load(at), letterA, 26)));
}

/** `data:` and `data%` in either case, `=?`, `::`, `begin-`, and `----` before `B` or `E`. */
function marksAt(at: usize): u64 {
  const first = v128.load(at);
  const second = v128.load(at + 1);
  const fifth = v128.load(at + 4);
  const sixth = v128.load(at + 5);
  const data = v128.and(is(lowered(first), 0x64), v128.or(is(fifth, 0x3a), is(fifth, 0x25)));
  const pairs = v128.or(
    v128.and(is(first, 0x3d), is(second, 0x3f)),
    v128.and(is(first, 0x3a), is(second, 0x3a)),
  );
  const begin = v128.and(v128.and(is(first, 0x62), is(fifth, 0x6e)), is(sixth, 0x2d));
  const rule = v128.and(
    v128.and(is(first, 0x2d), is(second, 0x2d)),
    v128.or(is(sixth, 0x42), is(sixth, 0x45)),
  );
  return u64(i8x16.bitmask(v128.or(v128.or(data, pairs), v128.or(begin, rule))));
}

/** "=", or what starts an escape. */
function isPaddingOrEscape(byte: u8): bool {
  return byte === 0x3d || byte === 0x25 || byte === 0x5c || byte === 0x26;
}

/** Whether the run that starts at `at` may be Base64 by its capitals, or does not end in sight. */
function isWorthALook(at: usize, end: usize): bool {
  let length: u64 = 0;
  let capitals: u64 = 0;
  let smalls: u64 = 0;
  for (let part: u64 = 0; length === part && part < BLOCK; part += 16) {
    length += ctz(~digitsAt(at + usize(part)));
    capitals |= lettersAt(at + usize(part), 0x41) << part;
    smalls |= lettersAt(at + usize(part), 0x61) << part;
  }
  if (length === BLOCK || at + usize(length) >= end) return true;
  capitals &= (u64(1) << length) - 1;
  if (capitals !== 0 && isPaddingOrEscape(load<u8>(at + usize(length)))) return true;
  return length >= 12 && popcnt(capitals) >= 2 && (capitals & ~((smalls >> 1) & (smalls >> 2))) !== 0;
}

/** Writes each stop's index as four bytes, in order, and returns how many there are. */
export function findStops(from: usize, length: usize, to: usize): usize {
  const end = from + length;
  let count: usize = 0;
  let isAfterDigit: u64 = 0;
  let at = from;
  do {
    const digits =
      digitsAt(at) | (digitsAt(at + 16) << 16) | (digitsAt(at + 32) << 32) | (digitsAt(at + 48) << 48);
    const marks =
      marksAt(at) | (marksAt(at + 16) << 16) | (marksAt(at + 32) << 32) | (marksAt(at + 48) << 48);
    const pairs = digits & (digits >> 1);
    const sixes = pairs & (pairs >> 2) & (pairs >> 4);
    const starts = sixes & ~((digits << 1) | isAfterDigit);
    for (let left = (starts | marks) & OWN_BITS; left !== 0; left &= left - 1) {
      const stop = at + usize(ctz(left));
      const isMark = ((marks >> ctz(left)) & 1) !== 0;
      if (stop < end && (isMark || isWorthALook(stop, end))) store<u32>(to + 4 * count++, u32(stop - from));
    }
    isAfterDigit = (digits >> (STRIDE - 1)) & 1;
    at += STRIDE;
  } while (at < end);
  return count;
}
