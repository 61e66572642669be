// Finds the stops: the offsets at which the text scanner tries its pattern, so that it can skip all other text.
// A stop is the start of a landmark, or of a run of digits that `RUN` in formats/text/scanner.ts may match.
// A stop too many only costs time, but a missing one hides a value, so each test here is looser than the scanner's.

/** Text is classified in blocks, a bit for each byte. A run that is as long as one is always a stop. */
const BLOCK: usize = 64;

/** x86 compares only signed bytes, so the range is moved to start at -128. */
function isIn(bytes: v128, first: u8, count: u8): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(u8(0x80 - first))), i8x16.splat(u8(0x80 + count)));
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

/**
 * A bit for each of sixteen bytes that may start a landmark. Only a few characters of each are compared, with a dot
 * here for any: `d...:` and `d...%` in either case for a data URI, `=?` for an encoded word, `::` for LDIF, `b...n-`
 * or `b...n ` for uuencode's `begin`, and `--...B` and `--...E` for PEM.
 */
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
  const begin = v128.and(
    v128.and(is(first, 0x62), is(fifth, 0x6e)),
    v128.or(is(sixth, 0x2d), is(sixth, 0x20)),
  );
  const pem = v128.and(
    v128.and(is(first, 0x2d), is(second, 0x2d)),
    v128.or(is(sixth, 0x42), is(sixth, 0x45)),
  );
  return u64(i8x16.bitmask(v128.or(v128.or(data, pairs), v128.or(begin, pem))));
}

/** "=", or what starts an escape: "%", a backslash or "&". */
function isPaddingOrEscape(byte: u8): bool {
  return byte === 0x3d || byte === 0x25 || byte === 0x5c || byte === 0x26;
}

/** A second look at one of those marks, to pass over `padding: 0`, `data: string` and `std::map`. */
function isMark(at: usize): bool {
  const first = load<u8>(at) | 0x20;
  if (first === 0x3a) return load<u8>(at + 2) <= 0x20;
  // A file's mode follows uuencode's `begin`.
  if (first === 0x62) return load<u8>(at + 5) !== 0x20 || u32(load<u8>(at + 6)) - 0x30 < 10;
  if (first !== 0x64) return true;
  // Setting the bit 0x20 turns capitals into small letters. The number is "data".
  return (load<u32>(at) | 0x20202020) === 0x61746164 && load<u8>(at + 5) > 0x20;
}

function digitsIn(block: usize): u64 {
  return (
    digitsAt(block) |
    (digitsAt(block + 16) << 16) |
    (digitsAt(block + 32) << 32) |
    (digitsAt(block + 48) << 48)
  );
}

function lettersIn(block: usize, letterA: u8): u64 {
  const low = lettersAt(block, letterA) | (lettersAt(block + 16, letterA) << 16);
  return low | (lettersAt(block + 32, letterA) << 32) | (lettersAt(block + 48, letterA) << 48);
}

function marksIn(block: usize): u64 {
  return (
    marksAt(block) | (marksAt(block + 16) << 16) | (marksAt(block + 32) << 32) | (marksAt(block + 48) << 48)
  );
}

/** The 64 bits from `index` on, of two blocks in a row. It takes two shifts, because one by 64 would do nothing. */
function bitsFrom(index: u64, block: u64, next: u64): u64 {
  return (block >> index) | ((next << 1) << (63 - index));
}

/** Whether the run at `at` may be Base64, or is too long to judge here. Bit 0 of both masks is the byte at `at`. */
function isWorthALook(at: usize, end: usize, digits: u64, allCapitals: u64, isLoose: bool): bool {
  const length = usize(ctz(~digits));
  if (length === BLOCK || at + length >= end) return true;
  const capitals = allCapitals & ((u64(1) << u64(length)) - 1);
  // The Base64 of ASCII text starts with a capital, or with "a" to "f".
  if (capitals === 0 && !(isLoose && u32(load<u8>(at)) - 0x61 < 6)) return false;
  if (isPaddingOrEscape(load<u8>(at + length))) return true;
  if (isLoose) return length >= 10;
  if (length < 12 || popcnt(capitals) < 2) return false;
  // In a name such as `OrderController`, two small letters follow every capital.
  const smalls = lettersIn(at, 0x61);
  return (capitals & ~((smalls >> 1) & (smalls >> 2))) !== 0;
}

/**
 * Writes each stop's index as four bytes, in order, and returns how many there are. With `isLoose` it also stops at
 * the plainer runs that count as a whole field.
 */
export function findStops(from: usize, length: usize, to: usize, isLoose: bool): usize {
  const end = from + length;
  let count: usize = 0;
  let isAfterDigit: u64 = 0;
  let digits = digitsIn(from);
  let capitals = lettersIn(from, 0x41);
  for (let at = from; at < end; at += BLOCK) {
    const nextDigits = digitsIn(at + BLOCK);
    const nextCapitals = lettersIn(at + BLOCK, 0x41);
    const marks = marksIn(at);
    // A bit for each byte that starts two digits in a row, then six: the shortest run that the scanner takes.
    const pairs = digits & bitsFrom(1, digits, nextDigits);
    const nextPairs = nextDigits & (nextDigits >> 1);
    const sixes = pairs & bitsFrom(2, pairs, nextPairs) & bitsFrom(4, pairs, nextPairs);
    const starts = sixes & ~((digits << 1) | isAfterDigit);
    for (let left = starts | marks; left !== 0; left &= left - 1) {
      const index = ctz(left);
      const stop = at + usize(index);
      const isStop =
        (((marks >> index) & 1) !== 0 && isMark(stop)) ||
        (((starts >> index) & 1) !== 0 &&
          isWorthALook(
            stop,
            end,
            bitsFrom(index, digits, nextDigits),
            bitsFrom(index, capitals, nextCapitals),
            isLoose,
          ));
      if (isStop && stop < end) store<u32>(to + 4 * count++, u32(stop - from));
    }
    isAfterDigit = digits >> 63;
    digits = nextDigits;
    capitals = nextCapitals;
  }
  return count;
}
