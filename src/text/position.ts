import { SextetError } from '../core/errors.js';

/** A place in UTF-8 text. */
export interface Place {
  /** Bytes before it. */
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  /** An LF here would complete a CRLF instead of ending another line. */
  readonly afterCr: boolean;
}

/** The place that lies `text` further on. */
export type Advance = (from: Place, text: Uint8Array) => Place;

export const START: Place = { offset: 0, line: 1, column: 1, afterCr: false };

export const advance: Advance = ({ offset, line, column, afterCr }, text) => {
  for (let i = 0; i < text.length; i++) {
    const byte = text[i];
    if (byte === 0x0d || byte === 0x0a) {
      if (byte === 0x0d || !afterCr) line++;
      column = 1;
    } else if ((byte & 0xc0) !== 0x80) column++;
    afterCr = byte === 0x0d;
  }
  return { offset: offset + text.length, line, column, afterCr };
};

/** Whether this is a coder's error that still lacks its line and column. */
export function isUnlocated(error: unknown): error is SextetError & { offset: number } {
  return error instanceof SextetError && error.offset !== undefined && !error.line;
}

/** The line and column that follow `before`, the UTF-8 up to a fault. */
export function placeAfter(before: Uint8Array): { line: number; column: number } {
  const { line, column } = advance(START, before);
  return { line, column };
}
