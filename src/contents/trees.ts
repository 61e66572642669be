// What the readers of nested data share.

import { MIB } from '../core/limits.js';
import { hexOf } from '../text/hex-string.js';
import type { Fault, View } from './types.js';

/** Real documents stay under 30 levels. The limit bounds the stack, and the indent that a byte can cost. */
export const MOST_DEPTH = 64;

export const TOO_DEEP = `it is nested more than ${MOST_DEPTH} levels deep`;

/** Well under the longest string that an engine can hold. */
const LONGEST_VIEW = 256 * MIB;

/** Gathers the lines of a view. */
export class Lines {
  readonly #lines: string[] = [];
  #length = 0;
  #overflow?: Fault;

  /** `offset` is where the line's content stands in the bytes. */
  add(depth: number, text: string, offset: number): void {
    this.#length += 2 * depth + text.length + 1;
    if (this.#length <= LONGEST_VIEW) this.#lines.push(`${'  '.repeat(depth)}${text}\n`);
    else this.#overflow ??= { offset, message: 'the view is too long to go on' };
  }

  view(fault: Fault | undefined): View {
    return { text: this.#lines.join(''), fault: this.#overflow ?? fault };
  }
}

/** A longer number is shown in hex, because writing it in decimal takes more than linear time. */
export const LONGEST_DECIMAL = 64;

/** Unsigned, with the high byte first. */
export function integerOf(bytes: Uint8Array): bigint {
  return BigInt(`0x0${hexOf(bytes)}`);
}
