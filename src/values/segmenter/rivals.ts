import { quoted } from '../../core/wording.js';
import { nameIn } from '../../text/byte-string.js';
import type { View } from './lexer.js';
import type { Reading } from './reading.js';

/** How much of the text a message quotes. */
const QUOTED = 16;

/** A reading's values, last first, back to one that `isShared`. */
function* valuesOf(reading: Reading | undefined, isShared: (value: Reading) => boolean): Generator<Reading> {
  for (let value = reading; value && value.start >= 0 && !isShared(value); value = value.earlier) yield value;
}

/** Says how `other` differs from `value`, which it overlaps; `undefined` if their bounds are the same. */
function differenceOf(view: View, value: Reading, other: Reading): string | undefined {
  const excerpt = (start: number, end: number): string => {
    const text = view.writtenBetween(Math.max(start, view.base), end).trim();
    return quoted(
      nameIn(text.length > QUOTED ? text.slice(0, QUOTED) : text) + (text.length > QUOTED ? '…' : ''),
    );
  };
  if (other.start < value.start)
    return `it may instead start earlier, with ${excerpt(other.start, value.start)}`;
  if (other.start > value.start) return `it may instead start later, at ${excerpt(other.start, other.end)}`;
  if (other.end < value.end) return `it may instead end before ${excerpt(other.end, value.end)}`;
  return other.end > value.end ? `it may instead go on with ${excerpt(value.end, other.end)}` : undefined;
}

/** The values of the reading that was taken, in order from the first after `known`, each with any rival. */
export function decided(view: View, reading: Reading, known?: Reading): Reading[] {
  const rivals = new Map<number, Reading['rival']>();
  for (let call = reading.closeCalls; call; call = call.earlier) {
    // Both lists run backwards, so they are walked side by side until they meet.
    let [value, other]: (Reading | undefined)[] = [call.taken, call.other];
    while (value && other && value !== other && value.start >= 0 && other.start >= 0) {
      const difference: string | false | undefined =
        value.start < other.end && other.start < value.end && differenceOf(view, value, other);
      if (difference)
        rivals.set(value.start, { message: `the bounds of this value are a close call: ${difference}` });
      if (value.start >= other.start) value = value.earlier;
      else other = other.earlier;
    }
  }
  const values = [...valuesOf(reading, (value) => value === known)].reverse().map((value) => value.copy());
  for (const value of values) {
    value.rival ??= rivals.get(value.start);
    // Earlier values must not be kept alive, or a long list would fill the memory.
    value.earlier = value.closeCalls = undefined;
  }
  return values;
}
