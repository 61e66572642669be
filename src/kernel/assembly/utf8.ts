function atLeast(bytes: v128, least: u8): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(least));
}

function equals(bytes: v128, value: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(value));
}

/** A bit for each of sixteen bytes that breaks RFC 3629 §4, given the three before it. */
function faultsAt(at: usize): u32 {
  const bytes = v128.load(at);
  const previous = v128.load(at - 1);
  const mustContinue = v128.or(
    atLeast(previous, 0xc0),
    v128.or(atLeast(v128.load(at - 2), 0xe0), atLeast(v128.load(at - 3), 0xf0)),
  );
  const misplaced = v128.xor(mustContinue, i8x16.lt_s(bytes, i8x16.splat(-64)));
  const neverUsed = v128.or(equals(v128.and(bytes, i8x16.splat(-2)), 0xc0), atLeast(bytes, 0xf5));
  // Four leads allow only a part of the range: E0 from A0 and ED below it, F0 from 90 and F4 below it.
  const barredLead3 = v128.xor(i8x16.splat(<u8>0xe0), v128.and(atLeast(bytes, 0xa0), i8x16.splat(0x0d)));
  const barredLead4 = v128.xor(i8x16.splat(<u8>0xf0), v128.and(atLeast(bytes, 0x90), i8x16.splat(0x04)));
  const outOfRange = v128.or(i8x16.eq(previous, barredLead3), i8x16.eq(previous, barredLead4));
  return i8x16.bitmask(v128.or(misplaced, v128.or(neverUsed, outOfRange)));
}

/** The byte at `end` must be ASCII: it is checked too, which catches a last character that is cut short. */
export function isUtf8(from: usize, end: usize): bool {
  // Whatever lies before the text can then cause a refusal, but never hide a fault.
  if (load<i8>(from) < -64) return false;
  for (; from + 64 <= end; from += 64) {
    const firstHalf = v128.or(v128.or(v128.load(from - 3), v128.load(from)), v128.load(from, 16));
    if (i8x16.bitmask(v128.or(firstHalf, v128.or(v128.load(from, 32), v128.load(from, 48)))) === 0) continue;
    if ((faultsAt(from) | faultsAt(from + 16) | faultsAt(from + 32) | faultsAt(from + 48)) !== 0)
      return false;
  }
  for (; from <= end; from += 16) {
    if (ctz(faultsAt(from)) <= min(15, <u32>(end - from))) return false;
  }
  return true;
}
