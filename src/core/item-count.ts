import { SextetError } from './errors.js';
import { formatCount } from './limits.js';

/** An item costs about a kilobyte however short its text, so a size limit alone would not bound the memory. */
export const MOST_ITEMS = 100_000;

export function checkItemCount(count: number): void {
  if (count <= MOST_ITEMS) return;
  throw new SextetError('too-large', `the input is over the limit of ${formatCount(MOST_ITEMS)} items`, {
    hint: 'split it; --lines takes one value a line, and --pick one field or variable',
  });
}
