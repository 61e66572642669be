import {
  AFTER_KEY,
  AFTER_VALUE,
  FIRST_ELEMENT,
  FIRST_KEY,
  IN_KEY,
  IN_STRING,
  NEXT_ELEMENT,
  NEXT_KEY,
  VALUE,
} from '../json-state';
import { setWritten } from './result';
import { isUtf8 } from './utf8';

// Reads token by token, with vectors for the runs: whitespace, the inside of a string, digits. It stops
// before any token that is faulty or may go on past the end, and leaves that to the TypeScript scanner.
// A zero byte at the end stops every run, so no loop checks its bounds.

const MAX_DEPTH: usize = 1024;

const QUOTE: u32 = 0x22;
const COMMA: u32 = 0x2c;
const MINUS: u32 = 0x2d;
const COLON: u32 = 0x3a;
const OPEN_ARRAY: u32 = 0x5b;
const BACKSLASH: u32 = 0x5c;
const CLOSE_ARRAY: u32 = 0x5d;
const OPEN_OBJECT: u32 = 0x7b;
const CLOSE_OBJECT: u32 = 0x7d;

// Four letters as one little-endian word.
const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const FALS: u32 = 0x736c6166;

/** Each whitespace byte at the index of its low nibble. */
const WHITESPACE = memory.data<u8>([0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0x09, 0x0a, 0, 0, 0x0d, 0, 0], 16);

export let jsonState: i32 = 0;
export let jsonDepth: usize = 0;

function whitespaceAt(at: usize): u32 {
  const text = v128.load(at);
  return i8x16.bitmask(i8x16.eq(text, i8x16.swizzle(v128.load(WHITESPACE), v128.and(text, i8x16.splat(15)))));
}

function skipWhitespace(at: usize): usize {
  if (load<u8>(at) > 0x20) return at;
  if (load<u8>(at) === 0x20 && load<u8>(at, 1) > 0x20) return at + 1;
  while (true) {
    const others = ~(whitespaceAt(at) | (whitespaceAt(at + 16) << 16));
    if (others !== 0) return at + ctz(others);
    at += 32;
  }
}

function digitsAt(at: usize): u32 {
  // Moves "0" to -128, so that one signed comparison tests the range.
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(0x50)), i8x16.splat(-118)));
}

function skipDigits(at: usize): usize {
  while (true) {
    const others = ~(digitsAt(at) | (digitsAt(at + 16) << 16));
    if (others !== 0) return at + ctz(others);
    at += 32;
  }
}

/** Where the number at `start` ends; 0 if it breaks RFC 8259 §6. */
function numberEnd(start: usize): usize {
  const integer = start + usize(load<u8>(start) === MINUS);
  let at = skipDigits(integer);
  if (at === integer || (load<u8>(integer) === 0x30 && at > integer + 1)) return 0;
  if (load<u8>(at) === 0x2e) {
    const fraction = at + 1;
    at = skipDigits(fraction);
    if (at === fraction) return 0;
  }
  if ((load<u8>(at) | 0x20) !== 0x65) return at;
  const exponent = at + 1 + usize(load<u8>(at, 1) === MINUS || load<u8>(at, 1) === 0x2b);
  at = skipDigits(exponent);
  return at === exponent ? 0 : at;
}

/** Where the word or number at `start` ends; 0 if there is none. */
function scalarEnd(start: usize): usize {
  if (load<u8>(start) < 0x61) return numberEnd(start);
  const word = load<u32>(start);
  const end =
    word === TRUE || word === NULL ? start + 4 : word === FALS && load<u8>(start, 4) === 0x65 ? start + 5 : 0;
  return end !== 0 && <u32>(load<u8>(end) | 0x20) - 0x61 < 26 ? 0 : end;
}

function isHexDigit(byte: u32): bool {
  return (byte - 0x30 < 10) | ((byte | 0x20) - 0x61 < 6);
}

/** The length of the escape at `at`; 0 if it is none. */
function escapeLength(at: usize): usize {
  const byte: u32 = load<u8>(at, 1);
  const isLetter = (byte - 0x60 < 32) & <bool>((0x144044 >> (byte & 31)) & 1); // b f n r t
  if (isLetter | (byte === QUOTE) | (byte === BACKSLASH) | (byte === 0x2f)) return 2;
  const isHex =
    isHexDigit(load<u8>(at, 2)) &
    isHexDigit(load<u8>(at, 3)) &
    isHexDigit(load<u8>(at, 4)) &
    isHexDigit(load<u8>(at, 5));
  return byte === 0x75 && isHex ? 6 : 0;
}

/** A bit for each quote, backslash and control character. */
function specialsIn(text: v128): u32 {
  const marks = v128.or(i8x16.eq(text, i8x16.splat(<u8>QUOTE)), i8x16.eq(text, i8x16.splat(<u8>BACKSLASH)));
  return i8x16.bitmask(v128.or(marks, i8x16.le_u(text, i8x16.splat(0x1f))));
}

/** Copies a string's characters, and its closing quote with them. Returns where it stopped: at that quote, if all is well. */
function copyString(from: usize, shift: usize): usize {
  while (true) {
    const first = v128.load(from);
    const second = v128.load(from, 16);
    v128.store(from + shift, first);
    v128.store(from + shift, second, 16);
    const specials = specialsIn(first) | (specialsIn(second) << 16);
    if (specials === 0) {
      from += 32;
      continue;
    }
    from += ctz(specials);
    if (load<u8>(from) !== BACKSLASH) return from;
    const length = escapeLength(from);
    if (length === 0) return from;
    store<u64>(from + shift, load<u64>(from));
    from += length;
  }
}

/** Stands for the closing bracket outside all containers: no byte equals it. */
const NO_CLOSER: u32 = 0x100;

/** The states come in the order of an object's member, so that most branches fall through to the next. */
function scan(from: usize, end: usize, start: usize, closers: usize, state: i32, depth: usize): usize {
  let to = start;
  let closer: u32 = depth > 0 ? load<u8>(closers + depth - 1) : NO_CLOSER;
  while (true) {
    if (state === NEXT_KEY || state === FIRST_KEY) {
      from = skipWhitespace(from);
      if (load<u8>(from) === QUOTE) {
        store<u8>(to++, QUOTE);
        from++;
        state = IN_KEY;
      } else if (state === FIRST_KEY && load<u8>(from) === CLOSE_OBJECT) state = AFTER_VALUE;
      else break;
    }
    if (state === IN_KEY) {
      const shift = to - from;
      from = copyString(from, shift);
      to = from + shift;
      if (load<u8>(from) !== QUOTE) break;
      from++;
      to++;
      state = AFTER_KEY;
    }
    if (state === AFTER_KEY) {
      from = skipWhitespace(from);
      if (load<u8>(from) !== COLON) break;
      store<u8>(to++, COLON);
      from++;
      state = VALUE;
    }
    if (state <= NEXT_ELEMENT) {
      from = skipWhitespace(from);
      const byte: u32 = load<u8>(from);
      if (byte === QUOTE) {
        store<u8>(to++, QUOTE);
        from++;
        state = IN_STRING;
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (depth === MAX_DEPTH) break;
        // In ASCII each closing bracket is two after its opening one.
        closer = byte + 2;
        store<u8>(closers + depth++, closer);
        store<u8>(to++, byte);
        from++;
        state = byte === OPEN_OBJECT ? FIRST_KEY : FIRST_ELEMENT;
        continue;
      } else if (byte === CLOSE_ARRAY && state === FIRST_ELEMENT) state = AFTER_VALUE;
      else {
        const stop = scalarEnd(from);
        if (stop === 0 || stop >= end) break;
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
        if (stop - from > 32) memory.copy(to, from, stop - from);
        to += stop - from;
        from = stop;
        state = AFTER_VALUE;
      }
    }
    if (state === IN_STRING) {
      const shift = to - from;
      from = copyString(from, shift);
      to = from + shift;
      if (load<u8>(from) !== QUOTE) break;
      from++;
      to++;
      state = AFTER_VALUE;
    }
    from = skipWhitespace(from);
    const byte: u32 = load<u8>(from);
    if (byte === COMMA && depth > 0) state = closer === CLOSE_OBJECT ? NEXT_KEY : NEXT_ELEMENT;
    else if (byte === closer) closer = --depth > 0 ? load<u8>(closers + depth - 1) : NO_CLOSER;
    else break;
    store<u8>(to++, byte);
    from++;
  }
  jsonState = state;
  jsonDepth = depth;
  setWritten(to - start);
  return from;
}

/** Validates and minifies from the given state, and leaves the new one in the globals. Returns how many bytes it read. */
export function minify(
  from: usize,
  length: usize,
  to: usize,
  closers: usize,
  state: i32,
  depth: usize,
): usize {
  const end = from + length;
  const displaced = load<u8>(end);
  store<u8>(end, 0);
  const stop = isUtf8(from, end) ? scan(from, end, to, closers, state, depth) : from;
  store<u8>(end, displaced);
  return stop - from;
}
