/** Spreads each three bytes `a b c` over a 32-bit lane as `b a c b`, so that each half holds two digits whole. */
const SPREAD = memory.data<u8>([1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10], 16);

/** What to add to a digit's value, by its class: A-Z, a-z, ten times 0-9, then the last two digits. */
const STANDARD_SHIFTS = memory.data<i8>([65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0], 16);
const URL_SHIFTS = memory.data<i8>([65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -17, 32, 0, 0], 16);

/** Twelve bytes to sixteen digits. Multiplying shifts the two halves of a lane by different amounts. */
function encodeBlock(bytes: v128, spread: v128, shifts: v128): v128 {
  const pairs = i8x16.swizzle(bytes, spread);
  const firstAndThird = i16x8.shr_u(i16x8.mul(pairs, i32x4.splat(0x00100001)), 10);
  const secondAndFourth = i16x8.mul(v128.and(pairs, i32x4.splat(0x003f03f0)), i32x4.splat(0x01000010));
  const values = v128.or(firstAndThird, secondAndFourth);
  // A true comparison is -1, so subtracting it adds one for everything past "Z".
  const classes = i8x16.sub(i8x16.sub_sat_u(values, i8x16.splat(51)), i8x16.gt_s(values, i8x16.splat(25)));
  return i8x16.add(values, i8x16.swizzle(shifts, classes));
}

/** `length` is a multiple of three. */
export function encode(from: usize, length: usize, to: usize, isUrl: bool): void {
  const spread = v128.load(SPREAD);
  const shifts = v128.load(isUrl ? URL_SHIFTS : STANDARD_SHIFTS);
  const end = from + length;
  do {
    v128.store(to, encodeBlock(v128.load(from), spread, shifts));
    v128.store(to, encodeBlock(v128.load(from, 12), spread, shifts), 16);
    v128.store(to, encodeBlock(v128.load(from, 24), spread, shifts), 32);
    v128.store(to, encodeBlock(v128.load(from, 36), spread, shifts), 48);
    from += 48;
    to += 64;
  } while (from < end);
}

/** Copies digits into lines, the first of which has `room` left. Returns how many bytes it wrote. */
export function wrap(
  from: usize,
  length: usize,
  start: usize,
  room: usize,
  width: usize,
  isCrlf: bool,
): usize {
  const lineEnding: u16 = isCrlf ? 0x0a0d : 0x0a;
  const endingLength: usize = isCrlf ? 2 : 1;
  let to = start;
  for (; room <= length; room = width) {
    // Five vectors hold the usual line. What is copied too much, the next line overwrites.
    for (let done: usize = 0; done < room; done += 80) {
      v128.store(to + done, v128.load(from + done));
      v128.store(to + done, v128.load(from + done, 16), 16);
      v128.store(to + done, v128.load(from + done, 32), 32);
      v128.store(to + done, v128.load(from + done, 48), 48);
      v128.store(to + done, v128.load(from + done, 64), 64);
    }
    store<u16>(to + room, lineEnding);
    to += room + endingLength;
    from += room;
    length -= room;
  }
  memory.copy(to, from, length);
  return to + length - start;
}
