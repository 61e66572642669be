import type { Flags } from '../arguments.js';
import { PIPE_LENGTH } from './descriptor.js';

/**
 * How many bytes to encode at a time so that their Base64 just fills a pipe. Such a write returns at once, and the
 * next is made while the reader takes it. A larger one would only wait.
 */
export function encodeLengthForPipe({ wrap, crlf, json, relaxed, lines }: Flags): number | undefined {
  if (json || relaxed || lines) return undefined;
  const width = Number(wrap ?? 0);
  const lineEnds = width > 0 ? Math.ceil(PIPE_LENGTH / (width + (crlf ? 2 : 1))) * (crlf ? 2 : 1) : 0;
  return Math.floor((PIPE_LENGTH - lineEnds) / 4) * 3;
}
