import type { Sink } from '../core/coder.js';
import type { Advance } from '../text/position.js';

/** How digits are wrapped, and how far along a line they have come. */
export interface Lines {
  /** 0 for no wrapping. */
  readonly width: number;
  readonly crlf: boolean;
  column: number;
}

/** Where a JSON scan stands. */
export interface JsonPosition {
  /** One of the constants in `json-state.ts`. */
  state: number;
  depth: number;
  /** The closing bracket of each open container, outermost first. */
  closers: Uint8Array;
}

/**
 * SIMD loops for clean input. Each takes what it can from the start of its input, up to one window, and
 * returns how much that was. After a 0, the TypeScript coder reads on and words any error.
 */
export interface Kernel {
  /** `groups` holds a multiple of three bytes. Moves `lines.column` on. */
  encode(groups: Uint8Array, url: boolean, lines: Lines, emit: Sink): number;
  /** Whole groups of four digits. `alphabetFlag` is the decoder's; at 0, a digit of either alphabet alone is declined. */
  decode(text: Uint8Array, alphabetFlag: number, lineBreaks: boolean, spaces: boolean, emit: Sink): number;
  /** Hex or Base32, by the number of `digits`. `groups` holds whole groups. */
  encodeBits(groups: Uint8Array, digits: Uint8Array, emit: Sink): number;
  /** Whole groups of hex or Base32. `values` has each byte's value or -1, and no digit outside "0" to "z". */
  decodeBits(text: Uint8Array, values: Int8Array, bits: number, lineBreaks: boolean, emit: Sink): number;
  /** Breaks any digits into lines, whose width is not 0. Moves `lines.column` on. */
  wrap(digits: Uint8Array, lines: Lines, emit: Sink): number;
  /** Whole tokens, and whole characters of a string. Moves `position` on. */
  minify(text: Uint8Array, position: JsonPosition, emit: Sink): number;
  readonly advance: Advance;
}
