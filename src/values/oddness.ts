// Tells encoded bytes from names, paths and words. A small model of names gives each character a chance, which is
// compared with the 1 in 64 that it has in random Base64.

/** How often English uses each letter, in thousandths, flattened a little for the sake of acronyms. */
const LETTER_SHARES = [
  74, 18, 38, 40, 110, 22, 22, 30, 72, 4, 10, 44, 30, 68, 68, 30, 3, 66, 66, 80, 32, 12, 14, 8, 16, 3,
];

// The kinds of character. The model's state is the kind of the last one.
const UPPER = 0;
const LOWER = 1;
const DIGIT = 2;
const MARK = 3;
/** Two more states: nothing has come yet, and two capitals have. */
const START = 4;
const CAPITALS = 5;

/** In a name, the chance of each kind of character (a column) in each state (a row), both in the order above. */
const NEXT_KIND = [
  [0.28, 0.61, 0.04, 0.07],
  [0.09, 0.8, 0.03, 0.08],
  [0.12, 0.15, 0.55, 0.18],
  [0.25, 0.55, 0.15, 0.05],
  [0.33, 0.54, 0.09, 0.04],
  [0.68, 0.16, 0.05, 0.11],
];

/** By how many consonants came just before: how much likelier than usual a vowel is, and another consonant. */
const AFTER_CONSONANTS = [
  [0.5, 1.3],
  [1.3, 0.8],
  [1.5, 0.7],
  [1.8, 0.5],
];

/** One bit for each letter, from a at the lowest: set for a, e, i, o, u and y. */
const VOWELS = 0b1000100000100000100010001;

/** Bits of surprise, worked out once: a logarithm for each character would be slow. */
const bitsOf = (chance: number): number => -Math.log2(chance);
const KIND_BITS = /* @__PURE__ */ Float32Array.from(NEXT_KIND.flat(), bitsOf);
const LETTER_BITS = /* @__PURE__ */ Float32Array.from(
  AFTER_CONSONANTS.flatMap(([vowel, consonant]) =>
    LETTER_SHARES.map((share, letter) => (share / 1000) * ((VOWELS >> letter) & 1 ? vowel : consonant)),
  ),
  bitsOf,
);
const DIGIT_BITS = Math.log2(10);
const SEPARATOR_BITS = 1.7;
const PLUS_BITS = 6;
const BASE64_BITS = 6;

/**
 * How many bits likelier these digits are as encoded bytes than as a name; negative for a name. Random digits
 * earn about 1.3 bits each, and words lose about 1.7.
 */
export function oddness(digits: string): number {
  let bits = 0;
  let state = START;
  let consonants = 1;
  for (let at = 0, previous = 0; at < digits.length; at++) {
    const code = digits.charCodeAt(at);
    const isRepeat = code === previous;
    previous = code;
    // Zero bytes are common, and give runs of A.
    if (isRepeat && code === 0x41) bits += 0.5;
    if ((isRepeat && code === 0x41) || code === 0x3d) continue;
    const letter = (code | 0x20) - 0x61;
    const isLetter = letter >= 0 && letter < 26;
    const kind = isLetter ? (code < 0x61 ? UPPER : LOWER) : code >= 0x30 && code <= 0x39 ? DIGIT : MARK;
    bits += KIND_BITS[state * 4 + kind] - BASE64_BITS;
    if (isLetter) {
      // A capital after a small letter starts a new word.
      if (kind === UPPER && state === LOWER) consonants = 1;
      bits += LETTER_BITS[consonants * 26 + letter];
      consonants = (VOWELS >> letter) & 1 ? 0 : Math.min(3, consonants + 1);
    } else {
      bits += kind === DIGIT ? DIGIT_BITS : code === 0x2b ? PLUS_BITS : SEPARATOR_BITS;
      consonants = 1;
    }
    state = kind === UPPER && (state === UPPER || state === CAPITALS) ? CAPITALS : kind;
  }
  return bits;
}

const [SMALL_HEX, CAPITAL_HEX] = [1, 2];

/** The kinds of hex that "-", 0-9, A-F and a-f can be in. A pattern takes far longer, as it branches on each digit. */
const HEX_KINDS = /* @__PURE__ */ new Uint8Array(128)
  .fill(SMALL_HEX | CAPITAL_HEX, 0x2d, 0x2e)
  .fill(SMALL_HEX | CAPITAL_HEX, 0x30, 0x3a)
  .fill(CAPITAL_HEX, 0x41, 0x47)
  .fill(SMALL_HEX, 0x61, 0x67);

/** A digest, a UUID or a number. */
export function isHex(digits: string): boolean {
  let kinds = SMALL_HEX | CAPITAL_HEX;
  for (let at = digits.startsWith('0x') ? 2 : 0; kinds && at < digits.length; at++)
    kinds &= HEX_KINDS[digits.charCodeAt(at)];
  return kinds === CAPITAL_HEX ? !digits.startsWith('AAAA') : kinds > 0;
}

/** One case, or a capital first; a flag; a numbered name; or a number with its unit. */
export function hasWordShape(digits: string): boolean {
  return /^(?:[A-Z]?[a-z]{1,15}|[A-Z]{1,15}|--?D?[a-z]{2,15}|[a-z]{1,6}\d{1,3}|B(?:ase)?64|\d{1,6}(?:[mnu]?s|[kKMG]i?B|px|[wx]))$/.test(
    digits,
  );
}

/** Whether a stretch reads as a word, a name, a path or a number, and not as encoded bytes. */
export function isWordy(digits: string): boolean {
  // Random digits seldom have the shape of a word, so that shape excuses a little oddness.
  const most = hasWordShape(digits) && /[aeiouy\d]/i.test(digits) && !digits.includes('AA') ? 3 : 0;
  return (
    oddness(digits) < most ||
    (digits.length >= 7 && isHex(digits)) ||
    /^(?:[a-z\d_/-]{12,}|\d+)$/.test(digits)
  );
}

/** How far back a repeat is looked for: one, two and four groups hold whole numbers of 1, 2, 3, 4, 6 or 12 bytes. */
const PERIODS = [4, 8, 16];

/** Fewer come about by chance in the Base64 of text. */
const FEWEST_REPEATS = 8;

/** Whether most digits repeat one a little before, as runs of one byte and arrays of numbers do. Names never do. */
export function isRepetitive(digits: string): boolean {
  return PERIODS.some((period) => {
    let repeats = 0;
    for (let at = period; at < digits.length; at++) if (digits[at] === digits[at - period]) repeats++;
    return repeats >= Math.max(period, FEWEST_REPEATS) && repeats * 2 >= digits.length - period;
  });
}
