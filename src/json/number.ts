import { DOT, isNumeral, MINUS, PLUS, ZERO } from './grammar.js';

// RFC 8259 §6 as a state machine, so that a number of any length may be cut anywhere.
export const NUMBER_START = 0;
export const AFTER_MINUS = 1;
export const AFTER_LEADING_ZERO = 2;
const IN_INTEGER = 3;
export const AFTER_POINT = 4;
const IN_FRACTION = 5;
const AFTER_E = 6;
const AFTER_EXPONENT_SIGN = 7;
const IN_EXPONENT = 8;

/** The number was complete before this byte. */
export const NUMBER_ENDED = -1;
export const NUMBER_BROKEN = -2;

export function isCompleteNumber(state: number): boolean {
  return (
    state === AFTER_LEADING_ZERO || state === IN_INTEGER || state === IN_FRACTION || state === IN_EXPONENT
  );
}

export function stepNumber(state: number, byte: number): number {
  if (isNumeral(byte)) {
    if (state <= AFTER_MINUS) return byte === ZERO ? AFTER_LEADING_ZERO : IN_INTEGER;
    if (state === AFTER_LEADING_ZERO) return NUMBER_BROKEN;
    return state === IN_INTEGER ? IN_INTEGER : state <= IN_FRACTION ? IN_FRACTION : IN_EXPONENT;
  }
  const isWholePart = state === AFTER_LEADING_ZERO || state === IN_INTEGER;
  if (byte === MINUS && state === NUMBER_START) return AFTER_MINUS;
  if (byte === DOT && isWholePart) return AFTER_POINT;
  if ((byte | 0x20) === 0x65 && (isWholePart || state === IN_FRACTION)) return AFTER_E;
  if ((byte === MINUS || byte === PLUS) && state === AFTER_E) return AFTER_EXPONENT_SIGN;
  return isCompleteNumber(state) ? NUMBER_ENDED : NUMBER_BROKEN;
}
