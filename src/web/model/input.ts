import type { Input } from '../protocol.js';
import { fitsTextArea } from '../text-area.js';
import { counted, exactSize } from './wording.js';

export function isEditable(input: Input): input is string {
  return typeof input === 'string' && fitsTextArea(input);
}

/** `heldBytes` is the worker's count for text that is too long to count on the main thread. */
export function countsOf(input: Input, heldBytes?: number): string[] {
  if (typeof input !== 'string')
    return [counted(input.length, 'file'), exactSize(input.reduce((sum, { size }) => sum + size, 0))];
  if (!fitsTextArea(input)) return heldBytes === undefined ? [] : [exactSize(heldBytes)];
  return [counted([...input].length, 'character'), exactSize(new TextEncoder().encode(input).length)];
}
