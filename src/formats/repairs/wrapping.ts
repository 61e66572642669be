import { isWhitespace } from '../../codecs/base64/alphabet.js';
import type { Coder, Sink } from '../../core/coder.js';
import type { NoteSink } from '../../core/notes.js';
import { byteString, fault, matchAt, trimmedEnd } from '../input-text.js';

// What surrounds a paste: a Markdown fence, quotes, and the "%" that zsh prints after an unended line.

interface Wrapper {
  readonly name: string;
  readonly closers: readonly string[];
}

export interface Opening {
  /** Where the content starts. */
  readonly start: number;
  /** Outermost first. */
  readonly wrappers: readonly Wrapper[];
}

const CURLY_CLOSERS = ['\u201d', '\u2019'];

function skipWhitespace(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isWhitespace(bytes[at])) at++;
  return at;
}

/** Finds what opens the input. With `strict`, nothing does. */
export function readOpening(bytes: Uint8Array, text: string, strict?: boolean): Opening {
  const wrappers: Wrapper[] = [];
  let start = skipWhitespace(bytes, 0);
  if (strict) return { start, wrappers };
  // A word after the backticks is a language's name only if the line ends there.
  const fence = matchAt(/(`{3,9}|~{3,9})(?:[ \t]*[\w+.-]{0,20}[ \t]*(?=[\r\n]))?/y, text, start);
  if (fence) {
    wrappers.push({ name: 'a Markdown fence', closers: [fence[1]] });
    start = skipWhitespace(bytes, start + fence[0].length);
  }
  // A quoted word before a colon is a YAML key, and before "<" a sender's name. An escaped quote before "="
  // starts a parameter's name.
  const quote = matchAt(
    /(b?)(\\?["'`]|%2[27](?![^=]{0,4096}=)|&quot;)(?![\w.-]{1,64}\2\s*:|=\?[^"]{1,4096}" {0,8}<)/y,
    text,
    start,
  );
  const isCurly =
    bytes[start] === 0xe2 && bytes[start + 1] === 0x80 && [0x9c, 0x98].includes(bytes[start + 2]);
  if (quote || isCurly) {
    const name = quote?.[1] ? "Python's b'...'" : 'the surrounding quotes';
    wrappers.push({ name, closers: quote ? [quote[2]] : CURLY_CLOSERS });
    start += quote ? quote[0].length : 3;
  }
  return { start, wrappers };
}

/** Where the content ends in `tail`, the last bytes of the input, which start at `offset`. */
function readClosing(
  tail: Uint8Array,
  offset: number,
  wrappers: Opening['wrappers'],
  note: NoteSink,
): number {
  let end = trimmedEnd(tail);
  let contentEnd = tail.length;
  if (tail[end - 1] === 0x25) {
    note({ code: 'repair', message: 'removed the "%" that zsh prints after a line with no newline' });
    contentEnd = --end;
  }
  for (const { name, closers } of wrappers) {
    end = trimmedEnd(tail, end);
    // A value copied from a list or from code brings its comma or semicolon along.
    if (tail[end - 1] === 0x2c || (tail[end - 1] === 0x3b && !closers[0].endsWith(';'))) end--;
    const last = new TextDecoder().decode(tail.subarray(Math.max(0, end - 12), end));
    const closer = closers.find((candidate) => last.endsWith(candidate));
    if (!closer)
      throw fault(offset + end, `${name} should close here`, 'the input may be cut short', 'truncated');
    end -= CURLY_CLOSERS.includes(closer) ? 3 : closer.length;
    contentEnd = end;
    note({ code: 'repair', message: `removed ${name}` });
  }
  return contentEnd;
}

/** A whole input with its wrapping turned into spaces, so that offsets stay as they are. */
export function blankWrapping(
  bytes: Uint8Array,
  text: string,
  { start, wrappers }: Opening,
  note: NoteSink,
): { bytes: Uint8Array; text: string } {
  const end = Math.max(start, readClosing(bytes, 0, wrappers, note));
  if (wrappers.length === 0 && end === bytes.length) return { bytes, text };
  const blanked = new Uint8Array(bytes.subarray(0, end));
  for (let at = 0; at < start; at++) if (!isWhitespace(blanked[at])) blanked[at] = 0x20;
  return { bytes: blanked, text: byteString(blanked) };
}

/** How much of a stream's end is held back to look for the closing marks in. */
const TAIL = 512;

/** Passes on all of a stream but the marks that close it. */
export class ClosingTrimmer implements Coder {
  readonly #tail = new Uint8Array(TAIL);
  #length = 0;
  #offset = 0;

  constructor(
    private readonly wrappers: Opening['wrappers'],
    private readonly note: NoteSink,
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    const released = Math.max(0, this.#length + chunk.length - TAIL);
    const fromTail = Math.min(released, this.#length);
    if (fromTail > 0) emit(this.#tail.subarray(0, fromTail));
    if (released > fromTail) emit(chunk.subarray(0, released - fromTail));
    this.#tail.copyWithin(0, fromTail, this.#length);
    this.#tail.set(chunk.subarray(released - fromTail), this.#length - fromTail);
    this.#length += chunk.length - released;
    this.#offset += released;
  }

  finish(emit: Sink): void {
    const tail = this.#tail.subarray(0, this.#length);
    emit(tail.subarray(0, readClosing(tail, this.#offset, this.wrappers, this.note)));
  }
}
