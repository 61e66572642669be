import { detached, matchAt, skip } from '../../text/byte-string.js';
import { givesKnownType, givesWholeJson, hasTrailingBits, isValidLength, SAMPLE_LENGTH } from '../digits.js';
import { unescaped } from '../escapes.js';
import type { Clues } from '../evidence.js';
import { patternOfJoint } from '../joints.js';
import type { Site } from '../site.js';
import { closesJson, opensJson, statedCountOf, textLengthOf, UNKNOWN_DIGIT } from './content.js';
import { type Gap, gapsAt, jointsAt, MOST_LOST_IN_A_ROW, matchLead } from './gaps.js';
import { has, isDigit, LONGEST_LEAD, leadAt, paddingOf, SYNTAX, type View } from './lexer.js';
import type { Piece } from './pieces.js';
import { PRICES, USUAL_WIDTHS } from './prices.js';

// A reading, built piece by piece, and what each step costs.

/** A value as the segmenter found it. Its offsets are the input's. */
export interface Segment extends Clues {
  readonly start: number;
  readonly end: number;
  readonly lineCount: number;
  /** It is wrapped as tools do it. */
  readonly hasUsualWidth: boolean;
  /** The joints that are more than whitespace: one of each kind, numbers aside. */
  readonly joints?: readonly string[];
  /** The joint after the first line, even if it is only whitespace. */
  readonly firstJoint?: string;
  readonly isDamaged: boolean;
  /** Words of a path or a name touch it. */
  readonly isInPath: boolean;
  /** The known prefix before it. */
  readonly prefix?: string;
  /** It follows another value in a list or a column. */
  readonly isSibling: boolean;
  /** Names the other reading, if that is nearly as cheap. */
  readonly rival?: Site['rival'];
}

/** Two readings that met at the same place with the same future, the second only a little dearer. */
export interface CloseCall {
  readonly taken: Reading;
  readonly other: Reading;
  readonly earlier?: CloseCall;
}

const NARROWEST_WRAP = 60;
/** People who choose a width want it to fit a screen. */
const WIDEST_ROUND = 128;
/** Folded lines end near this column, label and indent included. */
const MARGINS = [72, 80];
/** The sizes of keys and digests, in bytes. */
const KEY_SIZES = [16, 20, 24, 32, 48, 64];
/** From here on a value is longer than any of those. */
const LONG_VALUE = 96;
/** Short texts of one length, such as ids, come in lists. Those of this many digits seldom do. */
const LONG_TEXT = 40;
/** A series of equal lengths that goes on longer is no surer to go on. */
const LONGEST_SERIES = 8;
/** A narrower line is too often as long as the last by chance. */
export const NARROWEST_LINE = 16;
/** A mark on more lines than this is no surer. Saving on each would let a run of one byte pass for marks. */
const MARKED_LINES = 3;
/** Bounds the memory that a value's joints take. */
export const MOST_JOINTS = 256;

const CLOSERS: Readonly<Record<string, string>> = {
  ...{ '"': '"', "'": "'", '`': '`', '(': ')', '[': ']' },
  ...{ '>': SYNTAX },
};
const OPENER = /(?<=(["'`([>])\s{0,256})/y;
const NEXT_MARK = /\s{0,256}(.?)/y;

/** Stands for the end of the text, as a closer. */
const THE_END = 'end';

export const ELLIPSIS = /\.\.\.|\xe2\x80\xa6|\[\.\.\.\]/y;
/** A line that is capitals, a name with `_` or a word, and one `=`. */
const EMPTY_VARIABLE =
  /(?<=\n(?!AAA)(?:[A-Z][A-Z\d_]{2,32}|[A-Za-z\d]{2,16}_[A-Za-z_]{2,32}|\w{0,8}[A-Za-z][a-z]{4})=)/y;

const STANDARD = 1;
const URL_SAFE = 2;

/** With `mayBeKeys`, the lines could as well be a list of keys. */
function priceOfWidth(width: number, margin: number, mayBeKeys = true): number {
  if (USUAL_WIDTHS.includes(width) || (margin > width && margin >= MARGINS[0] && margin <= MARGINS[1]))
    return PRICES.usualWidth;
  const isRound = width <= WIDEST_ROUND && (width % 8 === 0 || width % 10 === 0);
  const price = isRound ? PRICES.roundWidth : PRICES.otherWidth;
  return price + (mayBeKeys && Math.max(width, margin) < NARROWEST_WRAP ? PRICES.narrowWidth : 0);
}

/**
 * A reading of the text so far, held as its last value, which may still be open. Each step gives a changed copy, since
 * other readings share this one.
 */
export class Reading implements Segment {
  /** Of all the reading, earlier values included. */
  price = 0;
  earlier: Reading | undefined = undefined;
  closeCalls: CloseCall | undefined = undefined;
  rival: Site['rival'] = undefined;
  /** The gap that it is about to cross. Absent once its last value has ended. */
  gap: Gap | undefined = undefined;

  /** -1 in a reading that has no value yet. */
  start = -1;
  end = -1;
  sample = '';
  count = 0;
  padding = 0;
  /** The digits of its last whole group, and any after them. */
  tail = '';
  isDamaged = false;
  isInPath = false;
  /** Digits touch its start, which were left out as a path or a mark. */
  isCutFromRun = false;
  prefix: string | undefined = undefined;
  /** What being text has saved; 0 if its last piece is not text. */
  textSaving = 0;
  alphabets = 0;
  hasLostPlus = false;
  /** The quote or bracket that would close it. */
  closer = '';

  lineCount = 1;
  /** What starts its last line, and how many characters of that line it has. */
  lead = '';
  firstLead = '';
  lineLength = 0;
  /** The length of a full line, and the column at which the first one ends. */
  width = 0;
  margin = 0;
  /** How many lines in a row have been as long as the one before. */
  fullLines = 0;
  isUneven = false;
  /** How much its last whole line fell short of the width. */
  rest = 0;
  /** Its syntax joins its pieces, whatever their lengths; or it sets them apart, as a log's entries. */
  isExplicit = false;
  areEntries = false;
  /** The shape of its last joint, and that joint as it is written. */
  shape = '';
  lastJoint = '';
  joints: readonly string[] | undefined = undefined;
  firstJoint: string | undefined = undefined;

  /** How many siblings came before it, how many of those in a row had its length, and what that made its start save. */
  siblings = 0;
  series = 0;
  siblingSaving = 0;

  /** With `isLoose`, the bounds hold one value or none, so lines may have any length. */
  constructor(readonly isLoose = false) {}

  get lastDigit(): string {
    return this.tail.slice(-1);
  }

  get isWrapped(): boolean {
    return this.lineCount > 1;
  }

  get isPieced(): boolean {
    return (
      this.hasLostPlus ||
      (this.isWrapped && !this.isExplicit && (this.isUneven || this.width < NARROWEST_LINE))
    );
  }

  get hasUsualWidth(): boolean {
    return USUAL_WIDTHS.includes(this.width);
  }

  /** Its lines could be a list of keys. */
  get hasKeyWidth(): boolean {
    return KEY_SIZES.includes((this.width * 3) / 4);
  }

  /** A quote, a bracket or a tag opens it. */
  get isEnclosed(): boolean {
    return !!this.closer && this.closer !== THE_END;
  }

  get endsBadly(): boolean {
    return !isValidLength(this.count, this.padding) || hasTrailingBits(this.count, this.lastDigit);
  }

  get isSibling(): boolean {
    return this.siblings > 0;
  }

  /** It has padding, and no further `=` is due. */
  get isPadded(): boolean {
    return this.padding > 0 && (this.count + this.padding) % 4 === 0;
  }

  /** Readings with the same future cost the same from here on, so only the cheapest is kept. */
  get future(): string {
    if (!this.gap) return `${this.end} ${this.isWrapped ? 0 : this.count} ${Math.min(this.siblings, 1)}`;
    const { gap, count, width, lineLength, textSaving, isUneven, hasLostPlus, closer } = this;
    const flags = Number(textSaving < 0) + 2 * Number(isUneven) + 4 * Number(hasLostPlus);
    return `${gap.kind}${gap.shape}${closer} ${count % 4} ${width} ${lineLength} ${flags} ${Math.min(this.lineCount, 3)}`;
  }

  copy(): Reading {
    return Object.assign(new Reading(), this);
  }

  /** This reading, which has ended, with a new value that starts with `piece`. */
  begin(view: View, piece: Piece, isFirst: boolean): Reading {
    const { text } = view;
    const { lostBefore = 0, digits } = piece;
    const start = piece.start - lostBefore;
    const next = new Reading(this.isLoose);
    next.earlier = this;
    next.closeCalls = this.closeCalls;
    next.start = view.startOf(start);
    next.lead = next.firstLead = leadAt(text, start);
    next.closer = CLOSERS[matchAt(OPENER, text, start)?.[1] ?? ''] ?? '';
    if (start < LONGEST_LEAD && !next.closer && skip(/\s*/y, text, 0) >= start) next.closer = THE_END;
    next.isInPath = !!piece.isInPath;
    next.isCutFromRun = !piece.prefix && isDigit(text.charCodeAt(start - 1));
    next.prefix = piece.prefix;
    const price = isFirst ? PRICES.firstStart : PRICES.start;
    next.siblingSaving = Math.min(0, this.#priceOfSibling(view, piece, next) - price);
    next.price = this.price + price + next.siblingSaving;
    if (digits.length >= 16 && givesKnownType(digits)) next.price += PRICES.knownType;
    if (lostBefore > 0) next.#addLostPluses(lostBefore, PRICES.edgePlus);
    next.#add(view, piece);
    // A list holds values of one kind, so a change from text costs it as much as it would cost one value.
    // What follows a damaged end at once is more likely the rest of that value.
    const isAfterDamage = this.count >= NARROWEST_LINE && this.endsBadly && this.end >= view.base;
    if (isAfterDamage && /^[ \t]*\r?\n[ \t]*$/.test(text.slice(view.indexOf(this.end), start)))
      next.price += PRICES.stranded;
    const isBelow = next.isSibling && next.lead.length < next.start - this.end;
    if (isBelow && next.textSaving < 0 !== this.textSaving < 0)
      next.price += Math.min(PRICES.textChange, -next.siblingSaving);
    return next;
  }

  /** This reading with `piece`, which follows its gap. */
  extend(view: View, piece: Piece): Reading {
    const next = this.copy();
    if (next.isPadded && piece.digits) {
      next.price += PRICES.paddedPieces;
      [next.count, next.padding, next.tail] = [0, 0, ''];
    }
    // A file may have another inside it, and says so by its length.
    if (this.count < statedCountOf(this.sample) && givesKnownType(piece.digits))
      next.price += PRICES.knownType;
    const isFullLine = piece.digits.length === this.width && this.width >= NARROWEST_LINE;
    if (isFullLine) next.price += Math.min(0, PRICES.mostForFullLine - piece.price);
    if (
      this.lineCount === 2 &&
      this.lineLength === 0 &&
      (piece.price < PRICES.word || piece.signs > 0 || isFullLine)
    )
      next.price += this.count >= 16 && givesKnownType(this.sample) ? PRICES.knownTypeGoesOn : 0;
    next.#add(view, piece);
    return next;
  }

  /** The readings in which the gap at `at` lies inside the value. */
  cross(view: View, at: number, gap: Gap): Reading[] {
    const next = this.copy();
    next.gap = gap;
    if (gap.kind === 'none') return [next];
    if (gap.kind === 'space') {
      next.price += this.isLoose ? PRICES.looseSpace : gap.price;
      next.isUneven ||= this.isEnclosed;
      return [next];
    }
    if (this.lineCount === 1 && givesWholeJson(this.sample) && textLengthOf(this.sample) > 0)
      next.price += PRICES.brokenJson;
    if (gap.kind === 'plus') {
      next.#addLostPluses(gap.to - at, 0);
      return [next];
    }
    if (gap.kind === 'stray') {
      next.price += gap.price;
      next.isDamaged = true;
      next.isExplicit ||= gap.isExplicit;
      // A delimiter between brackets or quotes parts a list as often as it damages a value.
      if (gap.price > PRICES.stray && !this.isLoose) next.closer = '';
      // The character was either inserted or took the place of a digit.
      const replaced = next.copy();
      replaced.#addDigits(UNKNOWN_DIGIT);
      return [next, replaced];
    }
    const readings = [next];
    // A line that is one short has lost a digit.
    if (
      gap.kind === 'line' &&
      this.lineCount > 1 &&
      this.lineLength === this.width - 1 &&
      this.width >= NARROWEST_LINE
    ) {
      const damaged = next.copy();
      damaged.price += PRICES.lostDigit;
      damaged.isDamaged = true;
      damaged.#addDigits(UNKNOWN_DIGIT);
      damaged.#join(view, at, gap);
      readings.push(damaged);
    }
    const edges = gap.kind === 'line' && /^( {0,3})[\r\n]+( {0,3})$/.exec(view.text.slice(at, gap.to));
    // Spaces that the line above started with too are an indent.
    const lostAfter = edges && edges[2] !== this.lead ? edges[2].length : 0;
    if (edges && (edges[1] || lostAfter > 0)) {
      const lossy = next.copy();
      lossy.#addLostPluses(edges[1].length, PRICES.edgePlus);
      lossy.#join(view, at, gap);
      lossy.#addLostPluses(lostAfter, PRICES.edgePlus);
      if (lostAfter > 0) lossy.lead = '';
      readings.push(lossy);
    }
    next.#join(view, at, gap);
    return readings;
  }

  /** The readings in which the value ends at `at`. */
  close(view: View, at: number): Reading[] {
    const readings = [this.copy()];
    const spaces = view.text[at] === ' ' && matchAt(/ +(?=[\r\n"']|$)/y, view.text, at)?.[0];
    if (spaces && spaces.length <= MOST_LOST_IN_A_ROW && this.padding === 0) {
      const lossy = this.copy();
      lossy.#addLostPluses(spaces.length, PRICES.edgePlus);
      lossy.end = view.endOf(at + spaces.length);
      readings.push(lossy);
    }
    for (const reading of readings) reading.#end(view.text, at);
    return readings;
  }

  /** This reading, which has ended, with the run `piece` as context. */
  pass(view: View, piece: Piece): Reading {
    if (this.padding > 0 || this.end < view.base || this.count < NARROWEST_LINE) return this;
    if (view.startOf(piece.start) - this.end > 2 * LONGEST_LEAD) return this;
    const { text } = view;
    const { start, digits, signs, price } = piece;
    const end = start + digits.length + signs;
    const isPadded = signs > 0 && price < PRICES.word && has(/(?![\w"'$(])|["'](?![\w$])/y, text, end);
    const isLastLine =
      (this.isWrapped || this.hasUsualWidth) &&
      price < 0 &&
      digits.length >= 4 &&
      has(/[ \t]*(?:[^\w\s:=(.]|[\r\n]|$)/y, text, end);
    if ((!isPadded && !isLastLine) || has(EMPTY_VARIABLE, text, end)) return this;
    const gaps = gapsAt(text, view.indexOf(this.end), this.lead).filter(({ to }) => to === start);
    const isStranded = gaps.some(({ kind, price: own }) =>
      kind === 'line' ? own < PRICES.entries || this.areEntries : kind === 'space' && isPadded,
    );
    if (!isStranded) return this;
    const next = this.copy();
    next.price += PRICES.stranded;
    return next;
  }

  /** Takes in digits that nothing needs to look at: the middle of a long run, or so many full lines. */
  skip(count: number, lines: number, last: string): void {
    this.count += count;
    this.lineCount += lines;
    this.lineLength += lines > 0 ? 0 : count;
    this.tail = last.slice(-4 - (this.count % 4));
  }

  /** What it costs for `next` to follow this value in a list or a column; `Infinity` if it does not. */
  #priceOfSibling(view: View, { start, digits }: Piece, next: Reading): number {
    // A few digits are a word or a value's last line, and no value of a list.
    if (this.isLoose || this.end < view.base || digits.length < NARROWEST_LINE) return Infinity;
    const { text } = view;
    const between = text.slice(view.indexOf(this.end), start);
    const isInList = /^[\s"'`]*[^\w+/\s=-]?[\s"'`]*$/.test(between) && between.length < LONGEST_LEAD;
    const isBelow = (): boolean =>
      /^[^\r\n]*(?:\r*\n|\r){1,2}[^\r\n]*$/.test(between) &&
      matchLead(this.lead, text, start - next.lead.length).wholeEnd === start;
    if (!isInList && !isBelow()) return Infinity;
    if (/^[\\"'`]/.test(between) && jointsAt(text, view.indexOf(this.end), '')[0]?.isExplicit)
      return Infinity;
    // A wrapped value says little about the lines after it.
    next.siblings = this.isWrapped ? 1 : this.siblings + 1;
    const isSame = digits.length === this.count && !this.isWrapped;
    next.series = isSame ? this.series + 1 : 0;
    const price = isSame
      ? PRICES.sameLength
      : PRICES.brokenSeries * Math.log2(1 + Math.min(this.series, LONGEST_SERIES - 1));
    if (next.siblings > 1) return price + (isSame ? 0 : PRICES.laterSibling);
    if (/^[^\s"'`] ?$/.test(between)) return price + PRICES.delimitedSibling;
    return (
      price +
      PRICES.sibling +
      (isSame && (this.count >= LONG_VALUE || this.#isLongText(this.count)) ? PRICES.longSibling : 0)
    );
  }

  /** base64url mostly leaves out its padding, and the standard alphabet seldom does. */
  #priceOfPartialGroup(): number {
    const sign = Number(!!(this.alphabets & STANDARD)) - Number(!!(this.alphabets & URL_SAFE));
    return PRICES.partialGroup + sign * PRICES.partialByAlphabet;
  }

  #isLongText(count: number): boolean {
    return this.textSaving < 0 && count >= LONG_TEXT;
  }

  #add(view: View, piece: Piece): void {
    const { start, digits } = piece;
    this.price += piece.price;
    const isFirst = this.count === 0;
    const open = this.tail.slice(this.tail.length - (this.count % 4));
    const bytes = textLengthOf(open + digits.slice(0, SAMPLE_LENGTH));
    const saving = Math.max(PRICES.mostForText, bytes * PRICES.textByte);
    // A repeat is text at one alignment or another by chance, so it says nothing either way.
    if (bytes < 0 && !piece.repeats) {
      this.price += Math.min(PRICES.textChange, -this.textSaving);
      this.textSaving = 0;
    } else if (
      !piece.repeats &&
      (isFirst || this.textSaving < 0 || saving + PRICES.textChange < 0 || this.count < 2)
    ) {
      this.price += saving + (this.textSaving === 0 && this.count >= 2 ? PRICES.textChange : 0);
      this.textSaving += saving;
    }
    if (piece.repeats && isFirst && bytes > 0) this.textSaving = PRICES.textByte;
    const alphabets = Number(/[+/]/.test(digits)) * STANDARD + Number(/[_-]/.test(digits)) * URL_SAFE;
    this.#useAlphabets(alphabets);
    if (piece.hasMark && !this.lastJoint.startsWith('+'))
      this.price += PRICES.touchingMark + (this.isWrapped ? PRICES.changedJoint : 0);
    // Where "+" became a space, every one did.
    if (digits.includes('+')) this.#usePlus(false);
    this.#addDigits(digits);
    const padding = paddingOf(view.text, piece, this.count);
    this.padding += padding;
    this.lineLength += padding;
    this.end = view.endOf(start + digits.length + padding);
  }

  #addDigits(digits: string): void {
    if (this.sample.length < SAMPLE_LENGTH)
      this.sample += (digits === UNKNOWN_DIGIT ? 'A' : digits).slice(0, SAMPLE_LENGTH - this.sample.length);
    this.count += digits.length;
    this.lineLength += digits.length;
    this.tail = (this.tail + digits.slice(-8)).slice(-4 - (this.count % 4));
  }

  #useAlphabets(alphabets: number): void {
    const both = STANDARD | URL_SAFE;
    if ((this.alphabets & both) !== both && ((this.alphabets | alphabets) & both) === both)
      this.price += PRICES.mixedAlphabets;
    this.alphabets |= alphabets;
  }

  #usePlus(isLost: boolean): void {
    const KEPT = 4;
    if (isLost ? !this.hasLostPlus && this.alphabets & KEPT : this.hasLostPlus && !(this.alphabets & KEPT))
      this.price += PRICES.mixedAlphabets;
    if (isLost) this.hasLostPlus = true;
    else this.alphabets |= KEPT;
  }

  #addLostPluses(count: number, price: number): void {
    if (count === 0) return;
    this.price += price + (this.hasLostPlus ? PRICES.laterLostPlus : PRICES.lostPlus);
    this.#useAlphabets(STANDARD);
    this.#usePlus(true);
    this.#addDigits('+'.repeat(count));
  }

  #fillBounds(text: string, at: number): boolean {
    // That a text has nothing but lines of digits does not make them one value.
    if (this.closer === THE_END && this.isWrapped && !this.isLoose) return false;
    const isFilled = !!this.closer && (matchAt(NEXT_MARK, text, at)?.[1] || THE_END) === this.closer;
    if (isFilled) this.price += this.closer === THE_END ? PRICES.fillsText : PRICES.fillsBounds;
    return isFilled;
  }

  #join(view: View, at: number, gap: Gap): void {
    const { text } = view;
    this.isExplicit ||= gap.isExplicit;
    this.#endLine(false);
    if (this.isLoose && /^\s+$/.test(gap.shape)) this.price += PRICES.looseLine;
    else if (this.lineCount === 1) this.price += gap.price - this.siblingSaving * Number(this.siblings > 1);
    else if (gap.shape !== this.shape) this.price += gap.price + (this.isExplicit ? 0 : PRICES.changedJoint);
    else if (gap.breaks > 1 && !this.areEntries) this.price += PRICES.entries;
    if (this.lineCount === 1 && this.isSibling && this.earlier?.padding === 0)
      this.price += PRICES.wrappedSibling;
    const hasMark = isDigit(text.charCodeAt(at)) || isDigit(text.charCodeAt(gap.to - 1));
    if (hasMark && this.lineCount <= MARKED_LINES && new Set(this.sample).size > 4)
      this.price += PRICES.repeatedMark;
    if (this.#fillBounds(text, at) || gap.kind === 'sum' || gap.kind === 'list')
      this.closer = CLOSERS[matchAt(OPENER, text, gap.to)?.[1] ?? ''] ?? '';

    const joint = view.writtenBetween(view.endOf(at), view.startOf(gap.to));
    if (joint !== this.lastJoint) this.#keepJoint(detached(joint));
    this.shape = gap.shape;
    this.areEntries ||= gap.price >= PRICES.entries;
    if (gap.kind !== 'blank') this.lead = leadAt(text, gap.to);
    this.lineCount++;
    this.lineLength = 0;
  }

  #keepJoint(joint: string): void {
    this.lastJoint = joint;
    this.firstJoint ??= joint;
    // The decoder skips whitespace by itself, escaped or not.
    if (!/[^ \t\n\f\r]/.test(unescaped(joint))) return;
    const pattern = patternOfJoint(joint);
    if (!this.joints?.some((known) => patternOfJoint(known) === pattern))
      this.joints = [...(this.joints ?? []), joint];
  }

  /** Prices a line's length, once that is known. */
  #endLine(isLast: boolean): void {
    const { lineLength: length, width, lead } = this;
    if (this.lineCount === 1) {
      [this.width, this.margin] = [length, lead.length + length];
      return;
    }
    const margin = lead.length + length;
    const mayBeList = !isLast || length >= NARROWEST_LINE || width < NARROWEST_LINE;
    const mayBeKeys = mayBeList && !this.#isLongText(width);
    let price = 0;
    const isFolded = this.lineCount === 2 && length > width;
    if (isFolded) {
      this.width = length;
      price = Math.min(priceOfWidth(length, margin), priceOfWidth(length, this.margin));
      // A fold's first line is shorter by its label, so that all end at about the same column.
      const isUnder = this.firstLead.replace(/\d/g, '0').includes(lead.trim().replace(/\d/g, '0'));
      const hasLabel = this.firstLead.length > lead.length && isUnder && !this.isCutFromRun;
      if (!hasLabel || margin > this.margin + 4)
        price = Math.max(price, 0) + (hasLabel && /^\s+$/.test(lead) ? PRICES.foldedEarly : PRICES.uneven);
    } else if (this.lineCount === 2)
      price = priceOfWidth(width, /^\s+$/.test(lead) ? this.margin : 0, mayBeKeys);
    const isSame = this.padding === 0 && (isFolded ? margin === this.margin : length === width);
    // The rest of a line that was broken in two has been paid for.
    const isRest = length === this.rest;
    this.rest = this.width - length;
    if (length > this.width || (length < this.width && !isRest && (!isLast || this.isUneven))) {
      price = Math.max(price, 0) + (this.isUneven ? PRICES.laterUneven : PRICES.uneven);
      price += this.isUneven && this.areEntries ? PRICES.entries : 0;
      this.isUneven = true;
    } else if (isSame && !isLast && (length >= NARROWEST_LINE || this.shape === 'blank'))
      price += PRICES.sameLength;
    else if (this.lineCount === 2 && !isSame && isLast && mayBeList && (price > 0 || this.areEntries))
      price += PRICES.unconfirmedWidth;
    if (isLast && !mayBeList && length < width && this.shape !== 'blank')
      this.price += PRICES.shortLastLine + (this.areEntries && this.lineCount === 2 ? PRICES.shortEntry : 0);
    if (isSame && isLast && this.areEntries) price += PRICES.fullLastEntry;
    if (isFolded && this.isLoose && this.margin === width) this.price += PRICES.looseShortFirst;
    this.fullLines = isSame ? this.fullLines + 1 : 0;
    this.price += (this.isLoose && this.shape !== 'blank') || this.isExplicit ? Math.min(price, 0) : price;
  }

  #end(text: string, at: number): void {
    const { count, padding } = this;
    this.gap = undefined;
    this.#endLine(true);
    if (this.#fillBounds(text, at) && this.isUneven && this.isEnclosed) this.price += PRICES.unevenInBounds;
    const endsAsGroups = this.shape === 'blank' && !this.isUneven && this.lineLength < this.width;
    if (endsAsGroups && this.width >= NARROWEST_LINE && (padding > 0 || this.lineCount > 2))
      this.price += PRICES.lastGroup;
    const hasMore = this.lineCount > 1 || this.hasLostPlus || this.isDamaged;
    const isName = has(
      padding > 0 ? /(?<=[^=]=)(?:[\w$(]|["'][^\s,;)>/\]}"'])/y : /[:=(@]|\.[a-z]/y,
      text,
      at,
    );
    // `API=` on a line of its own is more often an empty variable than the end of the line before.
    if (padding === 1 && this.lineCount > 1 && this.textSaving === 0 && has(EMPTY_VARIABLE, text, at))
      this.price += PRICES.emptyVariable;
    if (isName && (hasMore || padding > 0)) this.price += PRICES.name;
    else if (this.lineCount > 1 && padding === 0 && this.shape !== 'blank' && has(/[ \t]+\w/y, text, at))
      this.price += PRICES.interrupted;

    // Dots show that it was shortened, so it may end anywhere.
    if ((padding === 0 && has(ELLIPSIS, text, at)) || (this.isDamaged && this.isExplicit)) return;
    if (this.endsBadly) this.price += PRICES.badEnd + (padding > 0 ? PRICES.padding : 0);
    else if (padding > 0) this.price += PRICES.padding;
    else if (count % 4 > 0) {
      // Only the first of equal siblings shows that their writer leaves out the padding.
      this.price +=
        (this.series > 0 ? 0 : this.#priceOfPartialGroup()) + PRICES.spareBit * (count % 4 === 2 ? 4 : 2);
      if (this.hasLostPlus) this.price += PRICES.partialGroup;
    }
    if (this.series === 0 && this.textSaving === 0 && KEY_SIZES.includes(Math.floor((count * 3) / 4)))
      this.price += PRICES.keySize;
    if (this.textSaving < 0 && opensJson(this.sample) && !closesJson(this.tail))
      this.price += PRICES.brokenJson;
  }
}
