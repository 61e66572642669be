import { KIB } from '../../core/limits.js';
import { SAMPLE_LENGTH } from '../digits.js';
import { textLengthOf } from './content.js';
import { type Gap, gapsAt, noGapAt } from './gaps.js';
import { isHopeless } from './hopeless.js';
import { LONGEST_LEAD, nextRun, runAt, type View } from './lexer.js';
import { firstPiecesOf, type Piece, pieceOf, withoutMark } from './pieces.js';
import { MARGIN, PRICES } from './prices.js';
import { NARROWEST_LINE, type Reading } from './reading.js';
import { begin, close, cross, extend, MOST_JOINTS, pass } from './steps.js';

// Finds the cheapest reading. It goes from run to run, keeps the few readings that can still win, and stops when none
// of them has a value open. So its time is linear.

/** A reading this much dearer than the cheapest cannot catch up: that is a new start and a bad end. */
const BEAM = 34;
const MOST_READINGS = 16;

/** After so many full lines a value is followed on its own, which is much quicker. */
const SURE_LINES = 8;

/** Fewer than the longest view holds, so that a block is judged alike whether its end is in sight or not. */
const LINES_OF_A_FILE = 128;

/** A longer run is no line of a wrapped value, and is read in parts. */
const WIDEST_WRAP = 4 * KIB;

/** A gap is at most the rest of one line and the lead of the next, so it is in sight this far from a view's end. */
const LONGEST_GAP = 2 * LONGEST_LEAD;

export interface Task {
  /** The index of the first run, and the readings that arrive there. */
  readonly from: number;
  readonly seeds: readonly Reading[];
  /** It goes on at least to the run at this index. */
  readonly anchor: number;
  /** A value starts exactly at `from`. */
  readonly startsValue?: boolean;
  /** No longer view can be had, so it must decide at this one's end. */
  readonly isLongest: boolean;
}

export interface Outcome {
  readonly reading: Reading;
  /** The index up to which it has labelled the runs. If `reading` is still open, its next piece starts here. */
  readonly reached: number;
  /** For an open reading: the same, ended before its gap. */
  readonly ended?: Reading;
}

/** The cheaper of two readings, with a record of the other if that is a close call. */
function better(one: Reading, other: Reading, difference = one.price - other.price): Reading {
  const [taken, lost] = difference <= 0 ? [one, other] : [other, one];
  if (Math.abs(difference) >= MARGIN) return taken;
  const marked = taken.copy();
  marked.closeCalls = { taken, other: lost, earlier: taken.closeCalls };
  return marked;
}

function merged(readings: readonly Reading[]): readonly Reading[] {
  if (readings.length < 2) return readings;
  const byFuture = new Map<string, Reading>();
  for (const reading of readings) {
    const { future } = reading;
    const twin = byFuture.get(future);
    byFuture.set(future, twin ? better(twin, reading) : reading);
  }
  return [...byFuture.values()].sort((a, b) => a.price - b.price).slice(0, MOST_READINGS);
}

function isSure({ gap, fullLines, sample }: Reading): boolean {
  return !!gap && fullLines >= SURE_LINES && sample.length === SAMPLE_LENGTH;
}

/** Only the end of a value shows which of two counts of its digits is right. */
function mayOvertake(other: Reading, { start, count, price }: Reading): boolean {
  return other.start === start || ((other.count - count) % 4 !== 0 && other.price < price + PRICES.badEnd);
}

/** What a reading will probably cost in the end, if the text goes on as it has. */
function outlookOf({
  price,
  gap,
  siblings,
  isWrapped,
  fullLines,
  areEntries,
  hasKeyWidth,
  hasUsualWidth,
}: Reading): number {
  if (!gap) return price + (siblings > 0 && !isWrapped ? 0 : PRICES.start);
  // Its last line may be full too, as a list's is. But no list has so many values of a size that only wrapping gives.
  const isFile = fullLines >= LINES_OF_A_FILE && hasUsualWidth && !hasKeyWidth;
  if (isFile) return price - PRICES.entries;
  return fullLines === 0 ? price : price - PRICES.sameLength + (areEntries ? PRICES.fullLastEntry : 0);
}

function cheapest(readings: readonly Reading[], priceOf: (reading: Reading) => number): Reading {
  if (readings.length === 1) return readings[0];
  const [first, ...others] = readings.toSorted((a, b) => priceOf(a) - priceOf(b));
  return others.reduce((best, other) => better(best, other, priceOf(best) - priceOf(other)), first);
}

class Search {
  /** The readings that wait, and the index at which each does. */
  #waiting: Reading[] = [];
  #places: number[] = [];
  #known?: { at: number; lead: string; gaps: readonly Gap[] };
  readonly #limit: number;

  constructor(
    private readonly view: View,
    private readonly task: Task,
  ) {
    this.#limit = view.isCut ? view.text.length - LONGEST_GAP : Infinity;
    for (const seed of task.seeds) this.#wait(task.from, seed);
  }

  run(): Outcome | undefined {
    const { view, task } = this;
    for (let runEnd = 0; ; ) {
      const all = this.#waiting;
      const at = this.#places.reduce((least, place) => Math.min(least, place));
      if (at >= view.text.length || (at > task.anchor && !all.some(({ gap }) => gap)))
        return { reading: cheapest(all, ({ price }) => price), reached: at };
      let run = runAt(view.text, at);
      const isCut = at + run.digits.length > this.#limit;
      const isOutOfSight = isCut && at > task.from && this.#limit - at < WIDEST_WRAP;
      if (isCut && !task.isLongest && this.#limit - at < WIDEST_WRAP) return undefined;
      // Inside a run, some readings have taken it and others have not, so they cannot be compared.
      if (at >= runEnd && (isOutOfSight || all.some(isSure))) {
        const reading = cheapest(all, outlookOf);
        const isAlone = !all.some((other) => other !== reading && other.gap && mayOvertake(other, reading));
        if (isOutOfSight || (isSure(reading) && at > task.from && isAlone))
          return this.#stopAt(at, reading, all);
      }
      if (isCut) run = { start: at, digits: run.digits.slice(0, Math.max(1, this.#limit - at)), signs: 0 };
      runEnd = at + run.digits.length;
      const places = this.#places;
      const readings = merged(all.filter((_, index) => places[index] === at));
      this.#waiting = all.filter((_, index) => places[index] !== at);
      this.#places = places.filter((place) => place !== at);
      this.#read(pieceOf(run), readings, isCut);
    }
  }

  #stopAt(at: number, reading: Reading, all: readonly Reading[]): Outcome {
    const { gap, start, end } = reading;
    const ended = all.find((other) => !other.gap && other.start === start && other.end === end);
    return { reading, reached: gap?.to ?? at, ended: gap && ended };
  }

  #wait(at: number, reading: Reading): void {
    this.#waiting.push(reading);
    this.#places.push(at);
  }

  /** Takes one run as data in each way that it can be, and as context. */
  #read(whole: Piece, readings: readonly Reading[], isCut: boolean): void {
    const { view, task } = this;
    const { start, digits } = whole;
    const isForced = !!task.startsValue && start === task.from && digits !== '';
    const ended = readings.filter(({ gap }) => !gap);
    const taking: [Reading, Piece][] = [];
    const andUnmarked = (piece: Piece): Piece[] => {
      const unmarked = withoutMark(view.text, piece);
      return unmarked ? [piece, unmarked] : [piece];
    };
    for (const piece of andUnmarked(whole))
      for (const reading of readings) if (reading.gap) taking.push([extend(reading, view, piece), piece]);
    // Past the anchor, a word starts no value, or the search would go on through all of a paragraph.
    const mayStart =
      digits !== '' &&
      (start <= task.anchor ||
        whole.price < 0 ||
        /[A-Z].*[/_-]|[/_-].*[A-Z]/.test(digits) ||
        textLengthOf(digits) > 3);
    if (ended.length > 0 && mayStart)
      for (const piece of (isForced ? [whole] : firstPiecesOf(view, whole)).flatMap(andUnmarked))
        for (const reading of ended)
          if (!(isCut && piece.isLast))
            taking.push([
              begin(reading, view, piece, task.seeds.includes(reading) && !task.seeds[0].gap),
              piece,
            ]);

    const skipping =
      isForced || (isCut && taking.length > 0) ? [] : ended.map((reading) => pass(reading, view, whole));
    const most =
      Math.min(...taking.map(([{ price }]) => price), ...skipping.map(({ price }) => price)) + BEAM;
    const next = nextRun(view.text, start + Math.max(1, digits.length));
    for (const reading of skipping) if (reading.price < most) this.#wait(next, reading);
    for (const [reading, piece] of taking) {
      if (reading.price >= most) continue;
      const end = piece.start + piece.digits.length;
      if (isCut) this.#wait(end, cross(reading, view, end, noGapAt(end))[0]);
      else this.#goOn(reading, piece, next);
    }
  }

  /** Ends the value after `piece`, and crosses each gap there. */
  #goOn(reading: Reading, piece: Piece, next: number): void {
    const { view } = this;
    const { text } = view;
    const end = view.indexOf(reading.end - 1) + 1;
    if (!piece.hasMark) for (const ended of close(reading, view, end)) this.#wait(next, ended);
    // With a digit lost or gained, padding need not fit to end the value.
    if (reading.isDamaged && piece.signs > 0) return;
    if (piece.isLast || (reading.isPadded && !reading.isLoose) || reading.joints?.length === MOST_JOINTS)
      return;
    this.#cross(reading, end);
    if (reading.isPadded && end === next && end < text.length)
      this.#wait(end, cross(reading, view, end, noGapAt(end))[0]);
  }

  /** The readings that end at one place mostly have one lead, and so the same gaps. */
  #gapsAt(at: number, lead: string): readonly Gap[] {
    if (this.#known?.at !== at || this.#known.lead !== lead)
      this.#known = { at, lead, gaps: gapsAt(this.view.text, at, lead) };
    return this.#known.gaps;
  }

  #cross(reading: Reading, end: number): void {
    const { view } = this;
    for (const gap of this.#gapsAt(end, reading.lead)) {
      const isPadding = view.text[gap.to] === '=';
      // psql marks every line that goes on, so a "+" on only one was a digit.
      if (gap.kind === 'line' && !isPadding && reading.lastJoint.startsWith('+') && view.text[end] !== '+')
        continue;
      // Line breaks turn into spaces. Tabs part cells.
      if (gap.kind === 'blank' && !reading.isLoose && view.text.slice(end, gap.to).includes('\t')) continue;
      const fits = reading.isPadded
        ? !isPadding && gap.kind !== 'plus' && gap.kind !== 'stray' && gap.kind !== 'space'
        : reading.padding === 0 || isPadding;
      // Short entries are names in a list, however odd.
      const isEntry =
        gap.price >= PRICES.entries &&
        (gap.kind === 'line' || gap.kind === 'list') &&
        reading.lineLength < NARROWEST_LINE;
      if (
        !fits ||
        isEntry ||
        (gap.breaks > 2 && !reading.isLoose && !reading.isEnclosed) ||
        isHopeless(view.text, reading, gap)
      )
        continue;
      for (const crossed of cross(reading, view, end, gap)) this.#wait(gap.to, crossed);
    }
  }
}

/** `undefined` if it needs a longer view. */
export function search(view: View, task: Task): Outcome | undefined {
  return new Search(view, task).run();
}
