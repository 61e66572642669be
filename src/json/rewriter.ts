import type { Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { AFTER_VALUE, IN_KEY, IN_STRING } from '../kernel/json-state.js';
import type { JsonPosition } from '../kernel/types.js';
import { sequenceLength, utf8 } from '../text/utf8.js';
import {
  APOSTROPHE,
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  CR,
  isLetter,
  isNumeral,
  isWhitespace,
  LF,
  MINUS,
  QUOTE,
  SLASH,
  STAR,
} from './grammar.js';
import { JsonMinifier } from './minifier.js';

const A_SPACE = /* @__PURE__ */ utf8(' ');
const A_QUOTE = /* @__PURE__ */ utf8('"');
const A_BACKSLASH = /* @__PURE__ */ utf8('\\');

/**
 * Rewrites comments, unquoted keys, single quotes and trailing commas on their way into the strict scanner.
 * That scanner alone knows the grammar, so whatever comes out is strict JSON.
 */
export class Rewriter {
  readonly #strict = new JsonMinifier(undefined, true);
  /** All before this has been passed on or dropped. */
  #done = 0;

  /** `text` is the rest of a document, from a `position` between tokens or characters and not after a comma. */
  constructor(
    private readonly text: Uint8Array,
    position: JsonPosition,
    private readonly emit: Sink,
  ) {
    Object.assign(this.#strict, position);
  }

  run(): void {
    const { text } = this;
    const { state } = this.#strict;
    let at = state === IN_KEY || state === IN_STRING ? this.#restOfString(0, QUOTE) : 0;
    while (at < text.length) {
      const byte = text[at];
      if (byte === QUOTE || byte === APOSTROPHE) at = this.#string(at);
      else if (byte === SLASH) at = this.#comment(at);
      else if (byte === COMMA) at = this.#comma(at);
      else if (isKeyByte(byte)) at = this.#word(at);
      else at++;
    }
    this.#passOn(text.length);
    this.#strict.offset = text.length;
    this.#strict.finish();
  }

  #passOn(end: number): void {
    if (end === this.#done) return;
    this.#strict.offset = this.#done;
    this.#strict.push(this.text.subarray(this.#done, end), this.emit);
    this.#done = end;
  }

  /** Puts `replacement`, if any, in the place of `length` bytes. */
  #replace(at: number, length: number, replacement?: Uint8Array): void {
    this.#passOn(at);
    this.#strict.offset = at;
    if (replacement) this.#strict.push(replacement, this.emit);
    this.#done = at + length;
  }

  #string(start: number): number {
    const quote = this.text[start];
    if (quote !== QUOTE) this.#replace(start, 1, A_QUOTE);
    return this.#restOfString(start + 1, quote);
  }

  #restOfString(start: number, quote: number): number {
    const { text } = this;
    let at = start;
    for (; at < text.length && text[at] !== quote; at++) {
      if (text[at] === QUOTE) this.#replace(at, 0, A_BACKSLASH);
      else if (text[at] === BACKSLASH && text[++at] === APOSTROPHE) this.#replace(at - 1, 1);
    }
    if (quote !== QUOTE && at < text.length) this.#replace(at, 1, A_QUOTE);
    return at + 1;
  }

  #comment(start: number): number {
    const end = this.#commentEnd(start);
    if (end === start) return start + 1;
    // A space, so that `1/**/2` does not become `12`.
    this.#replace(start, end - start, A_SPACE);
    if (end <= this.text.length) return end;
    if (this.#strict.hasFailed) this.#strict.finish();
    throw new SextetError('truncated', 'this comment is never closed', {
      offset: start,
      hint: 'end it with */',
    });
  }

  /** `start` if no comment starts there; past the end of the text if it is never closed. */
  #commentEnd(start: number): number {
    const { text } = this;
    if (text[start] !== SLASH) return start;
    let at = start + 2;
    if (text[start + 1] === SLASH) {
      while (at < text.length && text[at] !== LF && text[at] !== CR) at++;
      return at;
    }
    if (text[start + 1] !== STAR) return start;
    while (at < text.length && !(text[at] === STAR && text[at + 1] === SLASH)) at++;
    return at + 2;
  }

  #comma(start: number): number {
    let next = start + 1;
    for (let before = -1; before < next; ) {
      before = next;
      next = isWhitespace(this.text[next]) ? next + 1 : this.#commentEnd(next);
    }
    if (this.text[next] === CLOSE_ARRAY || this.text[next] === CLOSE_OBJECT) {
      // The space ends a number or word before the comma. Only a comma after a value is a trailing one.
      this.#replace(start, 0, A_SPACE);
      if (this.#strict.state === AFTER_VALUE) this.#replace(start, 1);
    }
    return start + 1;
  }

  #word(start: number): number {
    const { text } = this;
    let end = start;
    while (end < text.length && (isKeyByte(text[end]) || text[end] === MINUS)) end++;
    this.#passOn(start);
    if (!this.#strict.expectsKey) return end;
    const keyEnd = identifierEnd(text, start, end);
    if (keyEnd > start) {
      this.#replace(start, 0, A_QUOTE);
      this.#replace(keyEnd, 0, A_QUOTE);
    }
    return end;
  }
}

function isKeyByte(byte: number): boolean {
  return isLetter(byte) || isNumeral(byte) || byte === 0x5f || byte === 0x24 || byte >= 0x80;
}

/** Beyond ASCII, only letters, marks and digits belong to a key: curly quotes and odd spaces do not. */
function identifierEnd(text: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end) {
    const length = sequenceLength(text[at]);
    if (length !== 1 && !/^\p{ID_Continue}$/u.test(new TextDecoder().decode(text.subarray(at, at + length))))
      break;
    at += length;
  }
  return at;
}
