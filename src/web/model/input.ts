import { type Input, MOST_SHOWN } from '../protocol.js';
import { counted, exactSize } from './wording.js';

export function isEditable(input: Input): input is string {
  return typeof input === 'string' && input.length <= MOST_SHOWN;
}

/** `heldBytes` is the worker's count for text that is too long to count on the main thread. */
export function countsOf(input: Input, heldBytes?: number): string[] {
  if (typeof input !== 'string')
    return [counted(input.length, 'file'), exactSize(input.reduce((sum, { size }) => sum + size, 0))];
  if (input.length > MOST_SHOWN) return heldBytes === undefined ? [] : [exactSize(heldBytes)];
  return [counted([...input].length, 'character'), exactSize(new TextEncoder().encode(input).length)];
}
