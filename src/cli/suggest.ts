import { distance } from '../core/distance.js';

/** The known word that `typed` is most likely a slip for. */
export function closestTo(typed: string, known: readonly string[]): string | undefined {
  const limit = typed.length < 6 ? 1 : 2;
  const near = known.filter(
    (word) => Math.abs(word.length - typed.length) <= limit && distance(typed, word) <= limit,
  );
  return (
    near.sort((a, b) => distance(typed, a) - distance(typed, b))[0] ??
    known.find((word) => typed.length > 2 && word.startsWith(typed))
  );
}
