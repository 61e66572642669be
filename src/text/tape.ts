import { KIB } from '../core/limits.js';
import type { Stops } from './stops.js';

/** A scanner at work. It yields when it needs more text, and is resumed when some has come. */
export type Scanning<Result = void> = Generator<void, Result, void>;

/** How far ahead a scanner may look. No choice may depend on more, or it would depend on the chunks. */
export const AHEAD = 64 * KIB;

/** How far back it may look. */
const BEHIND = 4 * KIB;

/** The longest match of a pattern that is searched for. So much of a window's end is searched again with the next. */
export const OVERLAP = 2 * KIB;

/** Finds where a stretch ends, from an offset in `tape`; -1 if that is not in sight. */
export type EndFinder = (tape: Tape, from: number) => number;

/** A window that slides over a text. `text` is a byte string, and all offsets count from the input's start. */
export class Tape {
  /** Where the text starts. */
  readonly start: number;
  /** The input has paused at a line's end, as a followed log does. Scanners then go on without waiting for more. */
  isIdle = false;
  /** Where the text scanner has to look, if that is known. Without it, it searches the text. */
  stops?: Stops;
  #released = 0;
  #lastPiece = '';
  #refill?: () => Scanning;

  constructor(
    /** The offset of `text[0]`. */
    public base: number,
    public text = '',
    public isEnded = false,
  ) {
    this.start = base;
  }

  get end(): number {
    return this.base + this.text.length;
  }

  append(text: string): void {
    const dropped = Math.min(this.#released - BEHIND - this.base, this.text.length);
    if (dropped > BEHIND) {
      // Slicing the joined text would first copy all of it, which is needless if only part of the last piece stays.
      const inLastPiece = dropped - (this.text.length - this.#lastPiece.length);
      this.text = inLastPiece >= 0 ? this.#lastPiece.slice(inLastPiece) : this.text.slice(dropped);
      this.base += dropped;
      this.stops?.drop(this.base);
    }
    this.text += text;
    this.#lastPiece = text;
    this.isIdle = false;
  }

  /** The scanner will not go back before `offset`, except to look behind it. */
  release(offset: number): void {
    this.#released = offset;
  }

  /** Waits once for more text, which need not come. */
  *more(): Scanning {
    if (this.#refill) yield* this.#refill();
    else yield;
  }

  /** Whether `look` would return at once. Hot loops ask first, which spares them a generator. */
  sees(offset: number): boolean {
    return this.end >= offset + AHEAD || this.isEnded || this.isIdle;
  }

  /** Moves on to `offset`, and gives the text ahead of it. */
  *look(offset: number): Scanning<string> {
    this.release(offset);
    while (!this.sees(offset)) yield* this.more();
    return this.ahead(offset);
  }

  /** As `look`, but a pause counts only once `pattern` is in sight. */
  *lookFor(offset: number, pattern: RegExp): Scanning<string> {
    let text = yield* this.look(offset);
    while (text.length < AHEAD && !this.isEnded && !pattern.test(text)) {
      yield* this.more();
      text = yield* this.look(offset);
    }
    return text;
  }

  ahead(offset: number): string {
    return this.slice(offset, offset + AHEAD);
  }

  behind(offset: number, length = BEHIND): string {
    return this.slice(offset - length, offset);
  }

  slice(from: number, to: number): string {
    return this.text.slice(Math.max(0, from - this.base), Math.max(0, to - this.base));
  }

  /** Where the global `pattern` next matches in the window; -1 if it does not. */
  search(pattern: RegExp, from: number): number {
    pattern.lastIndex = from - this.base;
    const found = pattern.exec(this.text);
    return found ? this.base + found.index : -1;
  }

  /** Moves on to where the global `pattern` next matches, or to the end. */
  *find(pattern: RegExp, from: number): Scanning<number> {
    for (let at = from; ; ) {
      const found = this.search(pattern, at);
      if (found >= 0 && (this.isEnded || this.isIdle || found + OVERLAP <= this.end)) return found;
      if (this.isEnded) return this.end;
      at = Math.max(at, this.end - OVERLAP);
      this.release(at);
      yield* this.more();
    }
  }

  /** Moves on to the end, and says where that is. */
  *drain(): Scanning<number> {
    while (!this.isEnded) {
      this.release(this.end);
      yield* this.more();
    }
    return this.end;
  }

  /** Holds all of the text. Gives up, with nothing lost, if it grows past `limit`. */
  *hold(limit: number): Scanning<boolean> {
    while (!this.isEnded && this.text.length <= limit) yield* this.more();
    return this.text.length <= limit;
  }

  /** A stretch that is in the window, as a tape of its own. */
  part(from: number, to: number): Tape {
    return new Tape(from, this.slice(from, to), true);
  }

  /** A stretch of any length as a tape of its own. Reading it moves this tape on. */
  until(from: number, findEnd: EndFinder): Tape {
    const stretch = new Tape(from);
    const take = (): boolean => {
      const at = stretch.end;
      const found = findEnd(this, at);
      const isSure = this.isEnded || (found >= 0 && (this.isIdle || found + OVERLAP <= this.end));
      const to = isSure ? (found < 0 ? this.end : found) : Math.max(at, this.end - OVERLAP);
      stretch.append(this.slice(at, to));
      stretch.isEnded = isSure;
      this.release(to);
      return isSure || to > at;
    };
    take();
    if (!stretch.isEnded) stretch.#refill = () => this.#moreUntil(take);
    return stretch;
  }

  /** The text as `convert` changes it. `convert` is told when it is given the last piece. */
  converted(convert: (text: string, isLast: boolean) => string): Tape {
    const result = new Tape(this.start);
    let at = this.start;
    const take = (): boolean => {
      const isNew = this.end > at || this.isEnded;
      result.append(convert(this.slice(at, this.end), this.isEnded));
      result.isEnded = this.isEnded;
      at = this.end;
      this.release(at);
      return isNew;
    };
    result.#refill = () => this.#moreUntil(take);
    return result;
  }

  *#moreUntil(take: () => boolean): Scanning {
    while (!take()) yield* this.more();
  }
}

/** Runs a scanner whose tape has ended, and which therefore never waits. */
export function scanWhole<Result>(scanning: Scanning<Result>): Result {
  for (;;) {
    const step = scanning.next();
    if (step.done) return step.value;
  }
}
