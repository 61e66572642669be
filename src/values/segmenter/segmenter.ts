import { KIB } from '../../core/limits.js';
import { skip } from '../../text/byte-string.js';
import { AHEAD, type Scanning, type Tape } from '../../text/tape.js';
import { SAMPLE_LENGTH } from '../digits.js';
import { LONGEST_ESCAPE, unescaped } from '../escapes.js';
import { patternOfJoint } from '../joints.js';
import { type Gap, gapsAt, jointsAt, noGapAt } from './gaps.js';
import { has, isDigit, LONGEST_LEAD, leadAt, runAt, runStart, View } from './lexer.js';
import { type Piece, withoutMark } from './pieces.js';
import { earliestPiece, plainValueAt } from './plain.js';
import { PRICES } from './prices.js';
import { NARROWEST_LINE, Reading, type Segment } from './reading.js';
import { decided } from './rivals.js';
import { type Outcome, search, type Task } from './search.js';
import { begin, cross, extend, MOST_JOINTS } from './steps.js';

// The one place that says where a value starts and ends. docs/architecture.md explains the model.
//   lexer → pieces and gaps → readings, priced by one table → the search → segments, each with any rival

export type { Segment };

/** How far ahead a search looks. Most end within the first, and each later one is tried only if it is needed. */
const SIGHTS = [1.5 * KIB, 12 * KIB, AHEAD];

/** A view starts this far before the digits: room for earlier pieces, and for the lead of their line. */
const BEHIND = 2 * LONGEST_LEAD;

/** For what a search cannot see: it goes back only so far through short groups, and ahead only so far through lines. */
const EARLIER_START = { message: 'the bounds of this value are a close call: it may instead start earlier' };

/** A live input that pauses after lines as long as tools make them is likely to have a next. */
const NOT_IN_A_BLOCK = /^(?!(?:[^\w+/\r\n]{0,16}(?:[\w+/-]{64}|[\w+/-]{76})\r?\n)+$)/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
const MAY_FOLLOW_ESCAPE = /[%\\&\x1b\x80-\xff]|[\w+/<!*:#-]$/;

function viewOf(tape: Tape, at: number, sight: number): View {
  const base = Math.max(tape.base, at - BEHIND);
  // Less text than this is in the window only where the input has ended or paused.
  return new View(tape.slice(base, at + sight), base, tape.end >= at + sight);
}

/** Searches from the offset `at`, in ever longer views. */
function searchAt(
  tape: Tape,
  at: number,
  taskIn: (view: View) => Omit<Task, 'isLongest'>,
): Outcome & { view: View } {
  for (let level = 0; ; level++) {
    const view = viewOf(tape, at, SIGHTS[level]);
    const outcome = search(view, { ...taskIn(view), isLongest: level === SIGHTS.length - 1 });
    if (outcome) return { ...outcome, view };
  }
}

/** Crosses the even middle of a long value with one regular expression. `text` starts at its next piece. */
function skipEvenMiddle(reading: Reading, text: string): number {
  const { gap, width, lastJoint, fullLines } = reading;
  if (reading.sample.length < SAMPLE_LENGTH) return 0;
  const room = text.slice(0, AHEAD / 2);
  if (gap?.kind === 'none') {
    // One digit is left, so that there is a next piece.
    const count = Math.max(0, skip(/[\w+/-]*/y, room, 0) - 1);
    if (count >= 8) reading.skip(count, 0, room.slice(count - 8, count));
    return count >= 8 ? count : 0;
  }
  if (fullLines < 2 || width < 8 || reading.lineLength > 0 || gap?.kind === 'plus' || gap?.kind === 'stray')
    return 0;
  const line = `[\\w+/-]{${width}}${patternOfJoint(lastJoint)}`;
  const pattern = new RegExp(`${line}(?=${line})`, 'y');
  let [at, last, lines] = [0, 0, 0];
  for (let end = skip(pattern, room, at); end > at; end = skip(pattern, room, at))
    [last, at, lines] = [at, end, lines + 1];
  if (lines > 0) reading.skip(lines * width, lines, room.slice(last, last + width));
  return at;
}

/** Finds the values in one stretch of text, as a scanner asks for them in order. */
export class Segmenter {
  /** What the last search found, and how many of those the scanner has passed. */
  #values: Reading[] = [];
  #passed = 0;
  /** It labelled every run before this offset. If its last value is still open, that goes on here. */
  #reached = -1;
  #ended?: Reading;
  /** The last value that the scanner took, which may be the next one's sibling. */
  #last: Reading;

  /** With `isLoose`, the format has said that one value stands here, so its lines may have any length. */
  constructor(
    private readonly tape: Tape,
    isLoose = false,
  ) {
    this.#last = new Reading(isLoose);
  }

  /** Where the run of digits at the offset `at` starts, escapes included; -1 if only an escape's own digits are there. */
  runStartAt(at: number, floor: number): number {
    const { tape } = this;
    if (!MAY_FOLLOW_ESCAPE.test(tape.behind(at, LONGEST_ESCAPE))) return at;
    const base = Math.max(tape.base, at - LONGEST_LEAD);
    const view = new View(tape.slice(base, at + LONGEST_LEAD / 4), base);
    const index = view.indexOf(at);
    const first = isDigit(view.text.charCodeAt(index)) ? index : index + 1;
    if (!isDigit(view.text.charCodeAt(first))) return -1;
    return view.startOf(runStart(view.text, first, view.indexOf(Math.max(floor, base))));
  }

  /**
   * The value in the run that starts at `at`, which must be in sight. It may start earlier, back to `floor`, unless
   * `startsValue`. Only its start is sure until `finish` has read it. `undefined` if the run is context.
   */
  *valueAt(at: number, floor: number, startsValue = false): Scanning<Segment | undefined> {
    const { tape } = this;
    if (at >= this.#reached && (startsValue || !this.#takePlain(at, floor))) {
      if (tape.isIdle) yield* tape.lookFor(at, NOT_IN_A_BLOCK);
      this.#last.price = 0;
      let mayStartEarlier = false;
      const outcome = searchAt(tape, at, (view) => {
        const anchor = view.indexOf(at);
        const lowest = view.indexOf(Math.max(floor, at - LONGEST_LEAD, view.base));
        const from = startsValue ? anchor : earliestPiece(view.text, anchor, lowest);
        mayStartEarlier = !startsValue && anchor - from > LONGEST_LEAD - NARROWEST_LINE;
        return { from, anchor, seeds: [this.#last], startsValue };
      });
      this.#keep(outcome, this.#last);
      const [first] = this.#values;
      if (mayStartEarlier && first?.start < at - LONGEST_LEAD + NARROWEST_LINE) first.rival ??= EARLIER_START;
    }
    while (this.#values[this.#passed]?.end <= at && !this.#values[this.#passed].gap) this.#passed++;
    const value = this.#values[this.#passed];
    const isHere =
      value?.start >= floor &&
      (value.start <= at || !/[^\w+/\\%-]/.test(unescaped(tape.slice(at, value.start))));
    return isHere ? value : undefined;
  }

  /** Whether a search has already labelled the run at this offset. */
  hasReached(at: number): boolean {
    return at < this.#reached;
  }

  /** The values after `value`, as far as they are its siblings and have been found. */
  *siblingsAhead(value: Segment): Generator<Segment> {
    if (value !== this.#last) return;
    for (let index = this.#passed + 1; this.#values[index]?.isSibling; index++) yield this.#values[index];
  }

  /** Reads the value that `valueAt` gave to its end, however far that is. */
  *finish(): Scanning<Segment> {
    const { tape } = this;
    let value = this.#values[this.#passed];
    while (value.gap) {
      const open = value;
      let at = this.#reached;
      for (let length = 1; length > 0; at += length) {
        length = skipEvenMiddle(open, yield* tape.lookFor(at, NOT_IN_A_BLOCK));
        if (length > 0) this.#ended = undefined;
      }
      const seeds = this.#ended ? [open, this.#ended] : [open];
      this.#keep(searchAt(tape, at, (view) => ({ from: view.indexOf(at), anchor: view.indexOf(at), seeds })));
      [value] = this.#values;
    }
    if (this.#mayEndLongBlock(value)) value.rival ??= EARLIER_START;
    this.#last = value;
    return value;
  }

  /** Equal lines with no end in sight were taken for a list. A shorter one below them speaks for one wrapped value. */
  #mayEndLongBlock({ start, count, isWrapped }: Reading): boolean {
    const last = this.#last;
    if (last.series * last.count < AHEAD / 2 || last.padding > 0 || isWrapped || count >= last.count)
      return false;
    const between = this.tape.slice(last.end, start);
    const joint = jointAt(`${between}A`, 0, last.lead);
    return joint?.text === between && joint.price < PRICES.entries;
  }

  #takePlain(at: number, floor: number): boolean {
    const value = plainValueAt(this.tape, at, floor, this.#last);
    if (value) [this.#values, this.#passed, this.#reached] = [[value], 0, value.end];
    return !!value;
  }

  #keep({ view, reading, reached, ended }: Outcome & { view: View }, known?: Reading): void {
    this.#values = decided(view, reading, known);
    this.#passed = 0;
    this.#reached = view.startOf(reached);
    this.#ended = ended && decided(view, ended, ended.earlier)[0];
  }
}

/** The value that a format says starts at `at`, though nothing marks its end. */
export function* valueStartingAt(tape: Tape, at: number): Scanning<Segment> {
  const segmenter = new Segmenter(tape, true);
  yield* tape.look(at);
  return yield* (yield* segmenter.valueAt(at, at, true)) ? segmenter.finish() : runAlone(tape, at);
}

/** The run at `at` alone, for digits that the search left as context but that a label or `--pick` speaks for. */
export function* runAlone(tape: Tape, at: number): Scanning<Segment> {
  return yield* followDeclared(tape, at, { crosses: () => false });
}

/** What a format says of a value whose start it has declared. */
export interface Declaration {
  /** Whether the value goes on after a gap, which is written as `text`. */
  crosses(gap: Gap, text: string): boolean;
  /** Padding does not end it, since quotes or brackets will. */
  readonly isEnclosed?: boolean;
  /** Each line but the last ends in psql's `+`. */
  readonly hasPlusMarks?: boolean;
}

/** More whitespace than a view could hold. It stops short of the last character, which then serves as the gap. */
const LONG_GAP = /[ \t\n\f\r]{256,}(?=[ \t\n\f\r])/y;

/** A gap that the format's own syntax could put between the lines of a value: no frame, label or damage. */
export function isPlainGap({ kind, price, shape }: Gap): boolean {
  return (
    kind !== 'plus' &&
    kind !== 'stray' &&
    kind !== 'space' &&
    price < PRICES.assigned &&
    !shape.endsWith('frame')
  );
}

/**
 * Reads a value that starts at `at`, where the format says that it goes on as long as digits do. Nothing has to be
 * weighed, so there is no search.
 */
export function* followDeclared(tape: Tape, at: number, declaration: Declaration): Scanning<Segment> {
  let reading: Reading | undefined;
  for (let from = at, level = 0; ; level = Math.min(level + 1, 1)) {
    let text = tape.isIdle && reading ? yield* tape.lookFor(from, /\S/) : yield* tape.look(from);
    for (let length = 1; reading?.gap && length > 0; text = yield* tape.look(from)) {
      length = declaration.hasPlusMarks ? 0 : skipEvenMiddle(reading, text);
      from += length;
    }
    if (reading && !reading.gap) {
      for (let length = 1; length > 0; from += length) length = skip(LONG_GAP, yield* tape.look(from), 0);
      reading.end = from;
    }
    const view = viewOf(tape, from, SIGHTS[level]);
    const step = followIn(view, view.indexOf(from), reading, declaration, tape.isIdle);
    if (step.next === undefined) return step.reading;
    ({ reading, next: from } = step);
  }
}

/** Follows a declared value through one view. It stops before a piece if `reading` has a gap, and otherwise after one. */
function followIn(
  view: View,
  from: number,
  earlier: Reading | undefined,
  { crosses, isEnclosed, hasPlusMarks }: Declaration,
  isIdle: boolean,
): { reading: Reading; next?: number } {
  const { text } = view;
  const limit = view.isCut ? text.length - 2 * LONGEST_LEAD : Infinity;
  let reading = earlier;
  for (let at = from; ; ) {
    if (!reading || reading.gap) {
      const run = runAt(text, at);
      const isCut = at + run.digits.length > limit && run.digits.length > 1;
      if (isCut && reading && at > from) return { reading, next: view.startOf(at) };
      const whole: Piece = { ...run, ...(isCut && { digits: run.digits.slice(0, -1), signs: 0 }), price: 0 };
      const piece = (hasPlusMarks && withoutMark(text, whole)) || whole;
      reading = reading ? extend(reading, view, piece) : begin(new Reading(), view, piece, true);
      reading.gap = reading.earlier = undefined;
      at += piece.digits.length;
      if (isCut) return { reading: cross(reading, view, at, noGapAt(at))[0], next: view.startOf(at) };
      at = Math.max(at, view.indexOf(reading.end - 1) + 1);
    }
    if (reading.isPadded && !isEnclosed) return { reading };
    const isWaiting = isIdle && !/\S/.test(text.slice(at));
    if (at > from && (at > limit || isWaiting || has(LONG_GAP, text, at)))
      return { reading, next: view.endOf(at) };
    const { padding, lead, joints } = reading;
    const gaps = reading.isPadded && isDigit(text.charCodeAt(at)) ? [noGapAt(at)] : gapsAt(text, at, lead);
    const gap = gaps.find(
      (found) =>
        found.strayAt === undefined &&
        (isEnclosed || padding === 0 || text[found.to] === '=') &&
        crosses(found, view.writtenBetween(view.endOf(at), view.startOf(found.to))),
    );
    if (!gap || joints?.length === MOST_JOINTS) return { reading };
    [reading] = cross(reading, view, at, gap);
    at = gap.to;
    if (reading.fullLines >= 2 && reading.sample.length === SAMPLE_LENGTH && !hasPlusMarks)
      return { reading, next: view.startOf(at) };
  }
}

/** What stands before the end of `before` on its line, with its escapes undone. */
export function leadBefore(before: string): string {
  const { text } = new View(before.slice(-BEHIND));
  return leadAt(text, text.length);
}

/** The line break or the join of two literals at an index in `written`, for a format that has lines of its own. */
export function jointAt(
  written: string,
  at: number,
  lead = '',
): (Gap & { readonly text: string }) | undefined {
  const view = new View(written.slice(at, at + 2 * BEHIND));
  const gap = jointsAt(view.text, 0, lead).find(isPlainGap);
  return gap && { ...gap, text: view.written.slice(0, view.startOf(gap.to)) };
}
