import type { Coder, Sink } from '../core/coder.js';
import {
  AFTER_KEY,
  AFTER_VALUE,
  FIRST_ELEMENT,
  FIRST_KEY,
  IN_KEY,
  IN_STRING,
  NEXT_ELEMENT,
  NEXT_KEY,
  VALUE,
} from '../kernel/json-state.js';
import type { JsonPosition, Kernel } from '../kernel/types.js';
import { hexValue } from '../text/hex.js';
import { isSecondByte, sequenceLength } from '../text/utf8.js';
import { Fault, type FaultKind } from './fault.js';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isLetter,
  isNumeral,
  isShortEscape,
  isWhitespace,
  MAX_DEPTH,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
} from './grammar.js';
import { isCompleteNumber, NUMBER_BROKEN, NUMBER_ENDED, NUMBER_START, stepNumber } from './number.js';

// States inside a token, which only this scanner enters.
const IN_ESCAPE = 9;
const IN_UNICODE_ESCAPE = 10;
const IN_CHARACTER = 11;
const IN_NUMBER = 12;
const IN_WORD = 13;

/** Bytes scanned at a time, so that the output stays in the processor's cache. */
const WINDOW = 65536;

/** Words longer than `false` are read only far enough to be named in the error. */
const LONGEST_WORD = 32;

/** Validates one RFC 8259 document, UTF-8 included, and passes on all of it but the whitespace between tokens. */
export class JsonMinifier implements Coder, JsonPosition {
  /** The offset of the next byte. Set it when the JSON is a part of a larger input. */
  offset = 0;
  state = VALUE;
  depth = 0;
  closers: Uint8Array = new Uint8Array();

  /** The state that the current escape, character or word interrupts. */
  #outerState = VALUE;
  #tokenOffset = 0;
  #word = '';
  #numberState = NUMBER_START;
  /** Bytes or hex digits still owed by a character or an escape. */
  #owed = 0;
  /** The first byte of a character, until its second is checked. */
  #lead = 0;
  #fault?: Fault;
  #output = new Uint8Array();

  /** `isRelaxed` only changes hints: it says that `--relaxed` is already on. */
  constructor(
    private readonly kernel?: Kernel,
    private readonly isRelaxed = false,
  ) {}

  get expectsKey(): boolean {
    return this.state === FIRST_KEY || this.state === NEXT_KEY;
  }

  /** A fault has been met, and `finish` will throw it. */
  get hasFailed(): boolean {
    return !!this.#fault;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    let at = 0;
    while (at < chunk.length && !this.#fault) {
      const text = at > 0 ? chunk.subarray(at) : chunk;
      // The kernel cannot start inside a token, so one cut by a chunk's edge is finished here first.
      const isInToken = this.state > IN_STRING;
      const taken =
        (!isInToken && this.kernel?.minify(text, this, emit)) ||
        this.#scan(text, isInToken && !!this.kernel, emit);
      at += taken;
      this.offset += taken;
    }
    this.#fault?.readOn(chunk.subarray(at));
  }

  finish(): void {
    if (!this.#fault && this.state === IN_WORD) this.#endWord(true);
    if (!this.#fault && this.state === IN_NUMBER && isCompleteNumber(this.#numberState))
      this.state = AFTER_VALUE;
    if (!this.#fault && (this.state !== AFTER_VALUE || this.depth > 0)) this.#fail('end', this.offset);
    if (this.#fault) throw this.#fault.toError();
  }

  /** Returns how much of `text` it read. At a fault, that is up to the faulty byte. */
  #scan(text: Uint8Array, stopAfterToken: boolean, emit: Sink): number {
    const end = Math.min(text.length, WINDOW);
    if (this.#output.length < end) this.#output = new Uint8Array(Math.max(end, 64));
    const output = this.#output;
    let at = 0;
    let to = 0;
    while (at < end && !(stopAfterToken && at > 0 && this.state <= IN_STRING)) {
      const byte = text[at];
      const { state } = this;
      if (state === IN_STRING || state === IN_KEY) {
        if (byte < SPACE || byte >= 0x80 || byte === QUOTE || byte === BACKSLASH)
          this.#readInString(byte, at);
      } else if (state > IN_STRING) {
        // The byte that ends a number or a word is read again, as what follows it.
        if (!this.#readInToken(byte, at) && !this.#fault) continue;
      } else if (isWhitespace(byte)) {
        at++;
        continue;
      } else this.#readToken(byte, at);
      if (this.#fault) break;
      output[to++] = byte;
      at++;
    }
    if (to > 0 && !this.#fault) emit(output.subarray(0, to));
    return at;
  }

  #readToken(byte: number, at: number): void {
    const { state, depth } = this;
    const closer = depth > 0 ? this.closers[depth - 1] : -1;
    if (byte === closer && (state === AFTER_VALUE || state === FIRST_KEY || state === FIRST_ELEMENT)) {
      this.depth--;
      this.state = AFTER_VALUE;
    } else if (state === AFTER_VALUE && byte === COMMA && depth > 0) {
      this.state = closer === CLOSE_OBJECT ? NEXT_KEY : NEXT_ELEMENT;
    } else if (state === AFTER_KEY && byte === COLON) this.state = VALUE;
    else if (this.expectsKey && byte === QUOTE) this.state = IN_KEY;
    else if (state <= NEXT_ELEMENT) this.#readValue(byte, at);
    else this.#fail('token', this.offset + at);
  }

  #readValue(byte: number, at: number): void {
    if (byte === QUOTE) this.state = IN_STRING;
    else if (byte === OPEN_OBJECT) this.#open(CLOSE_OBJECT, FIRST_KEY, at);
    else if (byte === OPEN_ARRAY) this.#open(CLOSE_ARRAY, FIRST_ELEMENT, at);
    else if (byte === MINUS || isNumeral(byte)) {
      this.#numberState = stepNumber(NUMBER_START, byte);
      this.state = IN_NUMBER;
    } else if (isLetter(byte)) {
      this.#word = String.fromCharCode(byte);
      this.#enter(IN_WORD, at);
    } else this.#fail('token', this.offset + at);
  }

  #open(closer: number, state: number, at: number): void {
    if (this.depth === MAX_DEPTH) {
      this.#fail('depth', this.offset + at);
      return;
    }
    if (this.depth === this.closers.length) {
      const all = new Uint8Array(this.depth * 2 + 16);
      all.set(this.closers);
      this.closers = all;
    }
    this.closers[this.depth++] = closer;
    this.state = state;
  }

  #readInString(byte: number, at: number): void {
    if (byte === QUOTE) this.state = this.state === IN_KEY ? AFTER_KEY : AFTER_VALUE;
    else if (byte === BACKSLASH) this.#enter(IN_ESCAPE, at);
    else if (byte < SPACE) this.#fail('control', this.offset + at);
    else {
      this.#lead = byte;
      this.#owed = sequenceLength(byte) - 1;
      this.#enter(IN_CHARACTER, at);
      if (this.#owed < 0) this.#fail('utf8', this.#tokenOffset);
    }
  }

  /** Returns whether the byte belongs to the token. */
  #readInToken(byte: number, at: number): boolean {
    switch (this.state) {
      case IN_NUMBER: {
        const next = stepNumber(this.#numberState, byte);
        if (next === NUMBER_BROKEN) this.#fail('number', this.offset + at);
        else if (next === NUMBER_ENDED) this.state = AFTER_VALUE;
        else this.#numberState = next;
        return next >= 0;
      }
      case IN_WORD:
        if (!isLetter(byte) || this.#word.length === LONGEST_WORD) return this.#endWord(false);
        this.#word += String.fromCharCode(byte);
        return true;
      case IN_ESCAPE:
        this.#owed = 4;
        if (byte === 0x75) this.state = IN_UNICODE_ESCAPE;
        else if (isShortEscape(byte)) this.state = this.#outerState;
        else this.#fail('escape', this.#tokenOffset, '\\');
        return true;
      case IN_UNICODE_ESCAPE:
        return this.#pay(hexValue(byte) >= 0, 'unicode-escape');
      default: {
        const isValid = this.#lead ? isSecondByte(this.#lead, byte) : byte >> 6 === 2;
        this.#lead = 0;
        return this.#pay(isValid, 'utf8');
      }
    }
  }

  /** Takes one of the bytes that are owed, or fails with `otherwise`. */
  #pay(isValid: boolean, otherwise: FaultKind): boolean {
    if (!isValid) this.#fail(otherwise, this.#tokenOffset);
    else if (--this.#owed === 0) this.state = this.#outerState;
    return true;
  }

  #enter(state: number, at: number): void {
    this.#outerState = this.state;
    this.#tokenOffset = this.offset + at;
    this.state = state;
  }

  #endWord(isAtEnd: boolean): false {
    const word = this.#word;
    const literal = word[0] === 't' ? 'true' : word[0] === 'f' ? 'false' : 'null';
    this.state = word === literal ? AFTER_VALUE : this.#outerState;
    if (word === literal) return false;
    if (isAtEnd && this.depth > 0 && literal.startsWith(word)) this.#fail('end', this.offset);
    else this.#fail('token', this.#tokenOffset, word);
    return false;
  }

  /** `alreadyRead` is the text from `offset` up to the current byte. */
  #fail(kind: FaultKind, offset: number, alreadyRead = ''): void {
    const isInString = this.state >= IN_KEY && this.state <= IN_CHARACTER;
    const scene = {
      state: isInString ? IN_STRING : this.state,
      closer: this.depth > 0 ? String.fromCharCode(this.closers[this.depth - 1]) : '',
      numberState: this.#numberState,
      isRelaxed: this.isRelaxed,
    };
    this.#fault = new Fault(kind, offset, scene, alreadyRead);
  }
}
