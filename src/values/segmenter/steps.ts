import { detached, matchAt, skip } from '../../text/byte-string.js';
import { givesKnownType, givesWholeJson, SAMPLE_LENGTH } from '../digits.js';
import { unescaped } from '../escapes.js';
import { patternOfJoint } from '../joints.js';
import { givesUuid, opensJson, statedCountOf, textLengthOf, UNKNOWN_DIGIT } from './content.js';
import { closerAt, EMPTY_VARIABLE, endValue, fillBounds } from './ending.js';
import { type Gap, gapsAt, MOST_LOST_IN_A_ROW } from './gaps.js';
import { has, isDigit, LONGEST_LEAD, leadAt, paddingOf, type View } from './lexer.js';
import { endLine } from './lines.js';
import type { Piece } from './pieces.js';
import { PRICES, USUAL_WIDTHS } from './prices.js';
import { KEPT_PLUS, NARROWEST_LINE, Reading, STANDARD, THE_END, URL_SAFE } from './reading.js';
import { priceOfSibling } from './siblings.js';

// The steps by which a reading grows, each with its price. The exported ones leave their reading as it is.

/** A mark on more lines than this is no surer. Saving on each would let a run of one byte pass for marks. */
const MARKED_LINES = 3;
/** The end of a word, a space and another word. */
const LAST_WORD = /^[A-Za-z,] [A-Za-z][a-z]*$/;
/** Fewer digits start as some file type does by chance. */
const SHOWS_TYPE = 12;
/** Bounds the memory that a value's joints take. */
export const MOST_JOINTS = 256;

/** The reading, which has ended, with a new value that starts with `piece`. */
export function begin(reading: Reading, view: View, piece: Piece, isFirst: boolean): Reading {
  const { text } = view;
  const { lostBefore = 0, digits } = piece;
  const start = piece.start - lostBefore;
  const next = new Reading(reading.isLoose);
  next.earlier = reading;
  next.closeCalls = reading.closeCalls;
  next.start = view.startOf(start);
  next.lead = next.firstLead = leadAt(text, start);
  next.closer = closerAt(text, start);
  if (start < LONGEST_LEAD && !next.closer && skip(/\s*/y, text, 0) >= start) next.closer = THE_END;
  next.isInPath = !!piece.isInPath;
  next.isCutFromRun = !piece.prefix && isDigit(text.charCodeAt(start - 1));
  next.prefix = piece.prefix;
  const price = isFirst ? PRICES.firstStart : PRICES.start;
  next.siblingSaving = Math.min(0, priceOfSibling(reading, view, piece, next) - price);
  next.price = reading.price + price + next.siblingSaving;
  if (digits.length >= SHOWS_TYPE && givesKnownType(digits)) next.price += PRICES.knownType;
  if (lostBefore > 0) addLostPluses(next, lostBefore, PRICES.edgePlus);
  add(next, view, piece);
  // What follows a damaged end at once is more likely the rest of that value.
  const isAfterDamage = reading.count >= NARROWEST_LINE && reading.endsBadly && reading.end >= view.base;
  if (isAfterDamage && /^[ \t]*\r?\n[ \t]*$/.test(text.slice(view.indexOf(reading.end), start)))
    next.price += PRICES.stranded;
  // A list holds values of one kind, so a change from text costs it as much as it would cost one value.
  const isBelow = next.isSibling && next.lead.length < next.start - reading.end;
  if (isBelow && next.textSaving < 0 !== reading.textSaving < 0)
    next.price += Math.min(PRICES.textChange, -next.siblingSaving);
  return next;
}

/** The reading with `piece`, which follows its gap. */
export function extend(reading: Reading, view: View, piece: Piece): Reading {
  const next = reading.copy();
  if (next.isPadded && piece.digits) {
    next.price += PRICES.paddedPieces;
    [next.count, next.padding, next.tail] = [0, 0, ''];
  }
  const shown = reading.count < SHOWS_TYPE && !reading.isDamaged ? reading.sample + piece.digits : '';
  if (shown.length >= SHOWS_TYPE && givesKnownType(shown)) next.price += PRICES.knownType;
  // A file may have another inside it, and says so by its length.
  if (reading.count < statedCountOf(reading.sample) && givesKnownType(piece.digits))
    next.price += PRICES.knownType;
  // Other text seldom turns into JSON just where a piece starts.
  if (reading.count % 4 === 0 && opensJson(piece.digits) && !opensJson(reading.sample))
    next.price += PRICES.textChange;
  if (givesUuid(reading.sample) && givesUuid(piece.digits)) next.price += PRICES.brokenJson;
  const isFullLine = piece.digits.length === reading.width && reading.width >= NARROWEST_LINE;
  if (isFullLine) next.price += Math.min(0, PRICES.mostForFullLine - piece.price);
  if (
    reading.lineCount === 2 &&
    reading.lineLength === 0 &&
    ((piece.price < PRICES.word && /\D/.test(piece.digits)) || piece.signs > 0 || isFullLine)
  )
    next.price += reading.count >= 16 && givesKnownType(reading.sample) ? PRICES.knownTypeGoesOn : 0;
  add(next, view, piece);
  return next;
}

const isSpace = ({ kind }: Gap): boolean => kind === 'space' || kind === 'blank';
const hasOtherSpaces = ({ hasSpace, shape }: Reading): boolean => hasSpace || shape === 'blank';

/** The readings in which the gap at `at` lies inside the value. */
export function cross(reading: Reading, view: View, at: number, gap: Gap): Reading[] {
  const next = reading.copy();
  next.gap = gap;
  if (gap.kind === 'none') return [next];
  if (reading.lineCount === 1 && givesWholeJson(reading.sample) && textLengthOf(reading.sample) > 0)
    next.price += PRICES.brokenJson;
  if (
    gap.kind === 'plus'
      ? hasOtherSpaces(reading) && !reading.hasLostPlus
      : isSpace(gap) && reading.hasLostPlus
  )
    next.price += PRICES.mixedSpaces;
  // Brackets that touch the digits hold a list, as Go prints one, more often than a value with spaces in it.
  if (gap.kind !== 'line' && gap.kind !== 'stray' && /[[(]$/.test(reading.firstLead)) next.closer = '';
  if (gap.kind === 'space' || gap.kind === 'plus') {
    // Damage does not keep to a column, as the space after a line's prefix does.
    if (reading.isWrapped && reading.lineLength === reading.spaceColumn) next.price -= PRICES.repeatedMark;
    next.spaceColumn = reading.lineLength;
  }
  if (gap.kind === 'space') {
    next.price += reading.isLoose ? PRICES.looseSpace : gap.price;
    next.hasSpace = true;
    next.isUneven ||= reading.isEnclosed;
    if (reading.isWholeText && !reading.isLoose && !reading.isEnclosed) next.closer = '';
    return [next];
  }
  if (gap.kind === 'plus') {
    addLostPluses(next, gap.to - at, 0);
    return [next];
  }
  if (gap.kind === 'stray') {
    // Damage seldom comes twice, as a list's delimiter does.
    next.price += reading.isDamaged || reading.firstLead.endsWith(view.text[at]) ? 2 * gap.price : gap.price;
    next.isDamaged = true;
    next.isElided ||= gap.isExplicit;
    // A delimiter between brackets or quotes parts a list as often as it damages a value.
    if (gap.price > PRICES.stray && (!reading.isLoose || reading.isWholeText)) next.closer = '';
    // One character was either inserted or took the place of a digit. Dots stand for any number.
    const readings = [next];
    while (readings.length < (gap.isExplicit ? 4 : 2)) {
      readings.unshift(readings[0].copy());
      addDigits(readings[0], UNKNOWN_DIGIT);
    }
    return readings;
  }
  const readings = gap.strayAt === undefined ? [next] : [];
  const damaged = gap.kind === 'line' && withLostDigit(next, view, at, gap);
  if (damaged) readings.push(damaged);
  if (gap.strayAt !== undefined) return readings;
  const edges = gap.kind === 'line' && /^( {0,3})[\r\n]+( {0,3})$/.exec(view.text.slice(at, gap.to));
  // Spaces that the line above started with too are an indent.
  const lostAfter = edges && edges[2] !== reading.lead ? edges[2].length : 0;
  if (edges && (edges[1] || lostAfter > 0)) {
    const lossy = next.copy();
    addLostPluses(lossy, edges[1].length, PRICES.edgePlus);
    join(lossy, view, at, gap);
    addLostPluses(lossy, lostAfter, PRICES.edgePlus);
    if (lostAfter > 0) lossy.lead = '';
    readings.push(lossy);
  }
  join(next, view, at, gap);
  return readings;
}

/** The reading across a line break, if a line there is one digit short, or has a stray in its place. */
function withLostDigit(reading: Reading, view: View, at: number, gap: Gap): Reading | undefined {
  const { lineLength, isWrapped, lead } = reading;
  const isInNextLine = gap.strayAt !== undefined && gap.strayAt > at;
  // A stray after a full line has taken no digit's place.
  const isInserted = gap.strayAt === at && isWrapped && lineLength === reading.width;
  const length = lineLength + Number(!isInNextLine && !isInserted);
  // A first line that is short by the one character before it is full.
  const isFull = isWrapped
    ? length === reading.width && length >= NARROWEST_LINE
    : USUAL_WIDTHS.includes(length) && lead.length !== 1;
  if (!isFull) return undefined;
  const damaged = reading.copy();
  damaged.price += PRICES.lostDigit;
  damaged.isDamaged = true;
  damaged.shortLineEnd ??= gap.strayAt === undefined ? view.endOf(at) : view.startOf(gap.strayAt);
  if (!isInNextLine && !isInserted) addDigits(damaged, UNKNOWN_DIGIT);
  join(damaged, view, at, gap);
  if (isInNextLine) addDigits(damaged, UNKNOWN_DIGIT);
  return damaged;
}

/** The readings in which the value ends at `at`. */
export function close(reading: Reading, view: View, at: number): Reading[] {
  const readings = [reading.copy()];
  const spaces = view.text[at] === ' ' && matchAt(/ +(?=[\r\n"']|$)/y, view.text, at)?.[0];
  if (spaces && spaces.length <= MOST_LOST_IN_A_ROW && reading.padding === 0) {
    const lossy = reading.copy();
    addLostPluses(lossy, spaces.length, PRICES.edgePlus);
    lossy.end = view.endOf(at + spaces.length);
    readings.push(lossy);
  }
  for (const ended of readings) endValue(ended, view.text, at);
  return readings;
}

/** The reading, which has ended, with the run `piece` as context. */
export function pass(reading: Reading, view: View, piece: Piece): Reading {
  if (reading.padding > 0 || reading.end < view.base || reading.count < NARROWEST_LINE) return reading;
  if (view.startOf(piece.start) - reading.end > 2 * LONGEST_LEAD) return reading;
  const { text } = view;
  const { start, digits, signs, price } = piece;
  const end = start + digits.length + signs;
  // One or two letters and one "=" are a name.
  const isPadded =
    (signs > 1 || (signs > 0 && digits.length > 2)) &&
    price < PRICES.word &&
    has(/(?![\w"'$(])|["'](?![\w$])/y, text, end);
  const isLastLine =
    (reading.isWrapped || reading.hasUsualWidth) &&
    price < 0 &&
    digits.length >= 4 &&
    has(/[ \t]*(?:[^\w\s:=(.]|[\r\n]|$)/y, text, end);
  if ((!isPadded && !isLastLine) || has(EMPTY_VARIABLE, text, end)) return reading;
  const gaps = gapsAt(text, view.indexOf(reading.end), reading.lead).filter(({ to }) => to === start);
  const isStranded = gaps.some(({ kind, price: own }) =>
    kind === 'line' ? own < PRICES.entries || reading.areEntries : kind === 'space' && isPadded,
  );
  if (!isStranded) return reading;
  const next = reading.copy();
  next.price += PRICES.stranded;
  return next;
}

/** As `textLengthOf`. The group before the digits shows whether they may start inside a character. */
function textLengthAfter({ tail, count, textSaving }: Reading, digits: string): number {
  const open = tail.slice(tail.length - (count % 4));
  const isBroken =
    textSaving < 0 && !tail.includes(UNKNOWN_DIGIT) && textLengthOf(tail + digits.slice(0, 4)) < 0;
  return isBroken ? -1 : textLengthOf(open + digits);
}

function add(reading: Reading, view: View, piece: Piece): void {
  const { start, digits } = piece;
  reading.price += piece.price;
  const isFirst = reading.count === 0;
  const bytes = textLengthAfter(reading, digits.slice(0, SAMPLE_LENGTH));
  const saving = Math.max(PRICES.mostForText, bytes * PRICES.textByte);
  // A repeat is text at one alignment or another by chance, so it says nothing either way.
  if (bytes < 0 && !piece.repeats) {
    reading.price += Math.min(PRICES.textChange, -reading.textSaving);
    reading.textSaving = 0;
  } else if (
    !piece.repeats &&
    (isFirst || reading.textSaving < 0 || saving + PRICES.textChange < 0 || reading.count < 2)
  ) {
    reading.price += saving + (reading.textSaving === 0 && reading.count >= 2 ? PRICES.textChange : 0);
    reading.textSaving += saving;
  }
  if (piece.repeats && isFirst && bytes > 0) reading.textSaving = PRICES.textByte;
  const alphabets = Number(/[+/]/.test(digits)) * STANDARD + Number(/[_-]/.test(digits)) * URL_SAFE;
  useAlphabets(reading, alphabets);
  if (piece.hasMark && !reading.lastJoint.startsWith('+'))
    reading.price += PRICES.touchingMark + (reading.isWrapped ? PRICES.changedJoint : 0);
  // Where "+" became a space, every one did.
  if (digits.includes('+')) usePlus(reading, false);
  addDigits(reading, digits);
  const padding = paddingOf(view.text, piece, reading.count);
  reading.padding += padding;
  reading.lineLength += padding;
  reading.end = view.endOf(start + digits.length + padding);
}

function addDigits(reading: Reading, digits: string): void {
  if (reading.sample.length < SAMPLE_LENGTH)
    reading.sample += (digits === UNKNOWN_DIGIT ? 'A' : digits).slice(
      0,
      SAMPLE_LENGTH - reading.sample.length,
    );
  reading.count += digits.length;
  reading.lineLength += digits.length;
  reading.tail = (reading.tail + digits.slice(-8)).slice(-4 - (reading.count % 4));
}

function useAlphabets(reading: Reading, alphabets: number): void {
  const both = STANDARD | URL_SAFE;
  if ((reading.alphabets & both) !== both && ((reading.alphabets | alphabets) & both) === both)
    reading.price += PRICES.mixedAlphabets;
  reading.alphabets |= alphabets;
}

function usePlus(reading: Reading, isLost: boolean): void {
  if (
    isLost
      ? !reading.hasLostPlus && reading.alphabets & KEPT_PLUS
      : reading.hasLostPlus && !(reading.alphabets & KEPT_PLUS)
  )
    reading.price += PRICES.mixedAlphabets;
  if (isLost) reading.hasLostPlus = true;
  else reading.alphabets |= KEPT_PLUS;
}

function addLostPluses(reading: Reading, count: number, price: number): void {
  if (count === 0) return;
  reading.price += price + (reading.hasLostPlus ? PRICES.laterLostPlus : PRICES.lostPlus);
  useAlphabets(reading, STANDARD);
  usePlus(reading, true);
  addDigits(reading, '+'.repeat(count));
}

/** Whether the value before had the same joints and could have gone on. What they save is then not saved twice. */
function isResumed({ earlier, start }: Reading, gap: Gap): boolean {
  return earlier?.shape === gap.shape && earlier.padding === 0 && start - earlier.end < LONGEST_LEAD;
}

function join(reading: Reading, view: View, at: number, gap: Gap): void {
  const { text } = view;
  // A line may have any length only if an operator stands at each of its joints.
  reading.isExplicit = gap.isExplicit && (reading.isExplicit || !reading.isWrapped);
  endLine(reading, false);
  if (reading.isLoose && /^\s+$/.test(gap.shape)) reading.price += PRICES.looseLine;
  else if (reading.lineCount === 1)
    reading.price +=
      (isResumed(reading, gap) ? Math.max(0, gap.price) : gap.price) -
      reading.siblingSaving * Number(reading.siblings > 1);
  else if (gap.shape !== reading.shape)
    reading.price += gap.price + (reading.isExplicit ? 0 : PRICES.changedJoint);
  else if (gap.breaks > 1 && !reading.areEntries) reading.price += PRICES.blankLine;
  if (reading.lineCount === 1 && reading.isSibling && reading.earlier?.padding === 0)
    reading.price += PRICES.wrappedSibling;
  const hasMark = isDigit(text.charCodeAt(at)) || isDigit(text.charCodeAt(gap.to - 1));
  if (hasMark && reading.lineCount <= MARKED_LINES && new Set(reading.sample).size > 4)
    reading.price += PRICES.repeatedMark;
  const isBetweenLiterals = gap.kind === 'sum' || gap.kind === 'list';
  if (reading.lineCount === 1 && LAST_WORD.test(reading.lead.slice(-2) + reading.sample))
    reading.price += PRICES.lastWord;
  if (gap.kind === 'list' && reading.lineCount === 1) {
    const isArgument = /\(["']$/.test(reading.lead) && !text.slice(at, gap.to).includes('\n');
    if (isArgument || /["'], ?["']$/.test(reading.lead)) reading.price += PRICES.midList;
  }
  if (fillBounds(reading, text, at) || isBetweenLiterals) reading.closer = closerAt(text, gap.to);

  const joint = view.writtenBetween(view.endOf(at), view.startOf(gap.to));
  if (joint !== reading.lastJoint && gap.strayAt === undefined) keepJoint(reading, detached(joint));
  reading.shape = gap.shape;
  reading.isExplicit = gap.isExplicit;
  reading.areEntries ||= gap.price >= PRICES.entries;
  if (gap.kind !== 'blank') reading.lead = leadAt(text, gap.to);
  reading.lineCount++;
  reading.lineLength = 0;
}

function keepJoint(reading: Reading, joint: string): void {
  reading.lastJoint = joint;
  reading.firstJoint ??= joint;
  // The decoder skips whitespace by itself, escaped or not.
  if (!/[^ \t\n\f\r]/.test(unescaped(joint))) return;
  const pattern = patternOfJoint(joint);
  if (!reading.joints?.some((known) => patternOfJoint(known) === pattern))
    reading.joints = [...(reading.joints ?? []), joint];
}
