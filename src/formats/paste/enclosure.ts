import type { Coder, Sink } from '../../core/coder.js';
import type { NoteSink } from '../../core/notes.js';
import { cutShort } from '../../core/wording.js';
import { byteString, matchAt, skip, trimmedEnd } from '../../text/byte-string.js';
import { cautionOnEnd } from '../../values/segmenter/whole.js';

// What surrounds a paste: a Markdown fence, quotes, and the "%" that zsh prints after an unended line.

interface Enclosure {
  readonly name: string;
  readonly closers: readonly string[];
}

export interface Opening {
  /** Where the content starts. */
  readonly start: number;
  /** Outermost first. */
  readonly enclosures: readonly Enclosure[];
}

/** Curly quotes, as byte strings. */
const CURLY_OPENER = /\xe2\x80[\x9c\x98]/y;
const CURLY_CLOSERS = ['\xe2\x80\x9d', '\xe2\x80\x99'];

const WHITESPACE = /[ \t\n\f\r]*/y;

/** Finds what opens the input, a byte string. With `strict`, nothing does. */
export function readOpening(text: string, strict?: boolean): Opening {
  const enclosures: Enclosure[] = [];
  let start = skip(WHITESPACE, text, 0);
  if (strict) return { start, enclosures };
  // A word after the backticks is a language's name only if the line ends there.
  const fence = matchAt(/(`{3,9}|~{3,9})(?:[ \t]*[\w+.-]{0,20}[ \t]*(?=[\r\n]))?/y, text, start);
  if (fence) {
    enclosures.push({ name: 'a Markdown fence', closers: [fence[1]] });
    start = skip(WHITESPACE, text, start + fence[0].length);
  }
  // A quoted word before a colon is a YAML key, before a comma and a quote an item, and before "<" a sender's name.
  // An escaped quote before "=" starts a parameter's name.
  const quote = matchAt(
    /(b?)(\\?["'`]|%2[27](?![^=]{0,4096}=)|&quot;)(?![\w.-]{1,64}\2\s*:|[\w+/=-]{1,4096}\2,\s*\2|=\?[^"]{1,4096}" {0,8}<)/y,
    text,
    start,
  );
  const isCurly = !!matchAt(CURLY_OPENER, text, start);
  if (quote || isCurly) {
    const name = quote?.[1] ? "Python's b'...'" : 'the surrounding quotes';
    enclosures.push({ name, closers: quote ? [quote[2]] : CURLY_CLOSERS });
    start += quote ? quote[0].length : 3;
  }
  return { start, enclosures };
}

/** Where the content ends in `tail`, the end of the input, which starts at `offset`. */
export function readClosing(
  tail: string,
  offset: number,
  enclosures: Opening['enclosures'],
  note: NoteSink,
): number {
  let end = trimmedEnd(tail);
  let contentEnd = tail.length;
  if (tail[end - 1] === '%') {
    note({ code: 'repair', message: 'removed the "%" that zsh prints after a line with no newline' });
    contentEnd = --end;
  }
  for (const { name, closers } of enclosures) {
    end = trimmedEnd(tail, end);
    // A value copied from a list or from code brings its comma or semicolon along.
    if (tail[end - 1] === ',' || (tail[end - 1] === ';' && !closers[0].endsWith(';'))) end--;
    const closer = closers.find((candidate) => tail.endsWith(candidate, end));
    if (!closer) throw cutShort(offset + end, `${name} should close here`);
    end -= closer.length;
    contentEnd = end;
    note({ code: 'repair', message: `removed ${name}` });
  }
  return contentEnd;
}

/** How much of a stream's end is held back to look for the closing marks in. */
const TAIL = 512;

/** Passes on all of a stream but the marks that close it. */
export class ClosingTrimmer implements Coder {
  readonly #tail = new Uint8Array(TAIL);
  #length = 0;
  #offset = 0;

  constructor(
    private readonly enclosures: Opening['enclosures'],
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
    const text = byteString(tail);
    const end = readClosing(text, this.#offset, this.enclosures, this.note);
    const message = cautionOnEnd(text.slice(0, end));
    if (message) this.note({ code: 'caution', message });
    emit(tail.subarray(0, end));
  }
}
