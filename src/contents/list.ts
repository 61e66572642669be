import { mayBeImage } from './sniffs.js';
import type { Kind } from './types.js';

export interface ListedKind {
  readonly name: string;
  sniff(bytes: Uint8Array): boolean;
  load(): Promise<Kind>;
}

/** The first that describes some bytes has them. */
export const KINDS: readonly ListedKind[] = [
  { name: 'image', sniff: mayBeImage, load: () => import('./image.js') },
];
