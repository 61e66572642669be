import { hasTrailingBits, isValidLength } from '../digits.js';
import type { Clues } from '../evidence.js';
import type { Site } from '../site.js';
import type { Gap } from './gaps.js';
import { USUAL_WIDTHS } from './prices.js';

// What the search knows of one reading. `steps.ts` builds it piece by piece.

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
  /** The end of a line that is one digit short. */
  readonly lostAt?: number;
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

/** The sizes of keys and digests, in bytes. */
export const KEY_SIZES = [16, 20, 24, 32, 48, 64];
/** A narrower line is too often as long as the last by chance. */
export const NARROWEST_LINE = 16;

/** Stands for the end of the text, as a closer. */
export const THE_END = 'end';

/** Flags for the digits that a value has shown. */
export const STANDARD = 1;
export const URL_SAFE = 2;
export const KEPT_PLUS = 4;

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
  /** Dots stand for some of its digits. */
  isElided = false;
  shortLineEnd: number | undefined = undefined;
  isInPath = false;
  /** Digits touch its start, which were left out as a path or a mark. */
  isCutFromRun = false;
  prefix: string | undefined = undefined;
  /** What being text has saved; 0 if its last piece is not text. */
  textSaving = 0;
  alphabets = 0;
  hasLostPlus = false;
  hasSpace = false;
  /** How much of its line stood before its last space. */
  spaceColumn = -1;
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
  /** The syntax of its last joint joins pieces of any length; or some joint set them apart, as a log's entries. */
  isExplicit = false;
  areEntries = false;
  /** The shape of its last joint, and that joint as it is written. */
  shape = '';
  lastJoint = '';
  joints: readonly string[] | undefined = undefined;
  firstJoint: string | undefined = undefined;

  isSibling = false;
  /** How many siblings of one line came before it, how many of those in a row had its length, and what that made its start save. */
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
    // Names of one length stand in rows of code, and between spaces.
    const narrowest = this.areEntries || this.shape === 'blank' ? 2 * NARROWEST_LINE : NARROWEST_LINE;
    const hasOddLines = this.isWrapped && !this.isExplicit && (this.isUneven || this.width < narrowest);
    return this.hasLostPlus || this.hasSpace || hasOddLines;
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

  get lostAt(): number | undefined {
    // A long value is settled before its end is seen, and only the end can show that a digit is missing.
    return (this.count + this.padding) % 4 === 0 ? this.shortLineEnd : undefined;
  }

  /** It is text that could end here, on its first line. */
  get isWholeText(): boolean {
    return this.textSaving < 0 && this.count >= NARROWEST_LINE && this.count % 4 === 0 && !this.isWrapped;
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

  /** Written out, because `Object.assign` took a fifth of a search's time. */
  copy(): Reading {
    const next = new Reading(this.isLoose);
    next.price = this.price;
    next.earlier = this.earlier;
    next.closeCalls = this.closeCalls;
    next.rival = this.rival;
    next.gap = this.gap;
    next.start = this.start;
    next.end = this.end;
    next.sample = this.sample;
    next.count = this.count;
    next.padding = this.padding;
    next.tail = this.tail;
    next.isDamaged = this.isDamaged;
    next.isElided = this.isElided;
    next.shortLineEnd = this.shortLineEnd;
    next.isInPath = this.isInPath;
    next.isCutFromRun = this.isCutFromRun;
    next.prefix = this.prefix;
    next.textSaving = this.textSaving;
    next.alphabets = this.alphabets;
    next.hasLostPlus = this.hasLostPlus;
    next.hasSpace = this.hasSpace;
    next.spaceColumn = this.spaceColumn;
    next.closer = this.closer;
    next.lineCount = this.lineCount;
    next.lead = this.lead;
    next.firstLead = this.firstLead;
    next.lineLength = this.lineLength;
    next.width = this.width;
    next.margin = this.margin;
    next.fullLines = this.fullLines;
    next.isUneven = this.isUneven;
    next.rest = this.rest;
    next.isExplicit = this.isExplicit;
    next.areEntries = this.areEntries;
    next.shape = this.shape;
    next.lastJoint = this.lastJoint;
    next.joints = this.joints;
    next.firstJoint = this.firstJoint;
    next.isSibling = this.isSibling;
    next.siblings = this.siblings;
    next.series = this.series;
    next.siblingSaving = this.siblingSaving;
    return next;
  }

  /** Takes in digits that nothing needs to look at: the middle of a long run, or so many full lines. */
  skip(count: number, lines: number, last: string): void {
    this.count += count;
    this.lineCount += lines;
    this.lineLength += lines > 0 ? 0 : count;
    this.tail = last.slice(-4 - (this.count % 4));
  }
}
