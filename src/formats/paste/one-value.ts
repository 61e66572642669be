import { givesText, isComplete, isDecodable, isTextSpoiledBy } from '../../values/digits.js';
import { unescapedStart } from '../../values/escapes.js';
import { cluesOf, judge, standsAlone, UNLIKELY } from '../../values/evidence.js';
import { DELIMITER, isRule, isWordy, oddness } from '../../values/oddness.js';
import { asPluses, asWhitespace, evenGapsIn, mayHaveLostPluses } from '../../values/spaces.js';
import { isAssignedName } from '../env/assignments.js';
import { knownAffixes, pathAffixes } from '../text/affixes.js';
import { abridged } from './abridged.js';

// Decides whether all of some text is one value, which is then decoded as it stands. If it has words or marks
// around it, or holds several values, it goes to the text scanner. `isOneValue` is the way in.

/** The lines, without the whitespace around each. */
export function linesOf(text: string): string[] {
  return text.match(/\S(?:[^\t\n\f\r]*\S)?/g) ?? [];
}

export function areOfOneWidth(lines: readonly string[]): boolean {
  const width = lines[0]?.length ?? 0;
  return lines.every(({ length }, index) => (index < lines.length - 1 ? length === width : length <= width));
}

/** The mark that a diff puts before each line, or psql after each but the last. */
export function markOn(lines: readonly string[]): 'diff' | 'table' | undefined {
  const [first] = lines;
  // The mark makes a line one character longer than whole groups. Short lines are so too often by chance.
  if (lines.length < 2 || first.length < 33 || first.length % 4 !== 1) return undefined;
  if (/^[+-]/.test(first) && lines.every((line) => line[0] === first[0])) return 'diff';
  return lines.slice(0, -1).every((line) => line.endsWith('+')) ? 'table' : undefined;
}

function isWord(piece: string): boolean {
  const isLastGroup = piece.endsWith('=') && piece.length < 8 && /[\w/]=/.test(piece);
  return (!isLastGroup && isWordy(piece.slice(0, 128))) || /^(?:[=_/-]+|[a-z]|[1-4]x)$/.test(piece);
}

/** The pieces less the words at each end. */
function coreOf(pieces: readonly string[]): string[] {
  return pieces.slice(
    pieces.findIndex((piece) => !isWord(piece)),
    pieces.findLastIndex((piece) => !isWord(piece)) + 1,
  );
}

/** Whether the text is a complete value followed by words that are no part of it. */
export function endsInWords(text: string): boolean {
  const pieces = text.slice(-4096).trim().split(/\s+/);
  const count =
    pieces.findLastIndex((piece) => piece.includes('=') || !(isWord(piece) || /^[A-Z]{2}$/.test(piece))) + 1;
  const [last, words] = [pieces[count - 1], pieces.slice(count).join('')];
  if (!words || !last || last.length < 16 || last.length % 4 > 0 || !isComplete(last)) return false;
  if (last.endsWith('=') || isTextSpoiledBy(last, words)) return true;
  if (count > 1 || /[\r\n]/.test(text.trim()) || asPluses(text, true).isFull) return false;
  return !isComplete(last + words) || (oddness(words) < -2 && !givesText(last + words));
}

/** Each line starts with the same mark and a space. */
function hasLeads(text: string): boolean {
  const lines = linesOf(text);
  const lead = /^\S{1,3} /.exec(lines[0])?.[0];
  return !!lead && lines.length > 1 && lines.every((line) => line.startsWith(lead) && !/ .* /.test(line));
}

/** For text with no space inside a line. */
function isOneBlock(text: string, isWhole: boolean): boolean {
  const lines = linesOf(text);
  const whole = asWhitespace(text, isWhole);
  const affixes = lines.length > 0 && (knownAffixes(lines[0]) ?? knownAffixes(lines[lines.length - 1]));
  if (affixes || (lines.length > 1 && lines.some(isRule))) return false;
  if (lines.length > 1 && lines[0].length % 4 === 2 && lines.every((line) => line.startsWith('//')))
    return whole.isText;
  const mark = markOn(lines);
  const isCanonical = whole.isComplete && areOfOneWidth(lines) && !/=[^=]/.test(whole.digits);
  if (mark) return isCanonical && (whole.isFull || mark === 'diff') && !/^[ \t]/m.test(text);
  if (isCanonical || whole.isText || lines.length === 0) return true;
  if (lines.length === 1)
    return (whole.isValid || asPluses(text, isWhole).isFull) && !pathAffixes(lines[0], '');
  // A last line of the right length belongs to the value, whatever it looks like.
  if (
    areOfOneWidth(lines) &&
    !isWord(lines[0]) &&
    !(isWord(lines[lines.length - 1]) && isComplete(lines.slice(0, -1).join('')))
  )
    return true;
  const core = coreOf(lines);
  // What makes the value whole is no word: its padding, or digits without which a lone line would not decode.
  const isPaddingApart = /^=+$/.test(lines[lines.length - 1]) && !isWord(lines[0]);
  const needsTheRest = core.length === 1 && lines.length === 2 && !isDecodable(core[0]);
  if (whole.isFull && !/=[^=]/.test(whole.digits) && (isPaddingApart || needsTheRest)) return true;
  const hasWords = core.length < lines.length || core.some((line) => line.length >= 8 && oddness(line) < -12);
  return !hasWords || judge(cluesOf(core.join(''), !isWhole)).rank === UNLIKELY;
}

/** For text with spaces inside a line, which may be lost `+` signs, lost line breaks, or gaps between words. */
function isOneSpacedValue(text: string, isWhole: boolean): boolean {
  const [skipped, restored] = [asWhitespace(text, isWhole), asPluses(text, isWhole)];
  const pieces = text.trim().split(/\s+/);
  const hasAssignment = pieces.some((piece) => isAssignedName(/^([\w.-]+)=[^=]/.exec(piece)?.[1] ?? '='));
  if (knownAffixes(pieces[0]) || hasLeads(text) || hasAssignment) return false;
  const even = evenGapsIn(text);
  if (
    /^\s*(\/\/|--|\+) /.test(text) &&
    !skipped.isText &&
    !restored.isText &&
    (text.trim().includes('\n') || !restored.isFull)
  )
    return false;
  if (skipped.isText || restored.isText)
    return !(
      restored.isText &&
      !skipped.isText &&
      /^[a-z]{3} \S+$/.test(text.trim()) &&
      givesText(pieces[1])
    );
  if (
    even &&
    skipped.isValid &&
    (even.gaps > 1 ? !isWord(skipped.digits) : even.width >= 16 && skipped.digits.endsWith('='))
  )
    return true;
  if (pieces.some((piece) => piece.length >= 4 && oddness(piece.slice(0, 128)) < -12)) return false;
  if (mayHaveLostPluses(text) && restored.isFull) {
    // A word of three or seven letters and its space make whole groups, so a valid length proves nothing here.
    const core = coreOf(pieces).join('+');
    const words = pieces.filter(isWord).join('-');
    const isCoreWhole = core.length < restored.digits.length && core.length % 4 === 0 && isComplete(core);
    return (
      !(isCoreWhole && (standsAlone(core) || oddness(words) < (core.includes('+') ? -8 : 3))) &&
      !isWord(restored.digits)
    );
  }
  const isList =
    !even && pieces.every((piece) => piece.length >= 16 && isComplete(piece) && !piece.endsWith('='));
  const hasWord = pieces.some(isWord);
  return !isList && (!hasWord || (!!even && skipped.isFull && even.width >= 16));
}

const FOREIGN = /[^\w+/=\t\n\f\r -]/;

/** One stray character among digits that are one value without it. */
function isDamagedValue(text: string, stray: number, isWhole: boolean): boolean {
  const [before, after] = [text.slice(0, stray), text.slice(stray + 1)];
  if (FOREIGN.test(after) || /\S +\S/.test(text)) return false;
  if (DELIMITER.test(text[stray])) {
    const sides = [before, after].map((side) => side.replace(/\s/g, ''));
    const fits = ['', 'A'].some((digit) => asWhitespace(sides.join(digit), isWhole).isFull);
    const isContext = (side: string): boolean => side === '' || (side.length > 2 && isWord(side));
    if (
      !fits ||
      before.includes('=') ||
      sides.some(isContext) ||
      sides.every((side) => side.length % 4 === 0 && side.length >= 12 && standsAlone(side))
    )
      return false;
  }
  return (
    !linesOf(`${before}\n${after}`).some((piece) => piece.length >= 7 && isWord(piece)) &&
    ['A', ''].some((digit) => isOneBlock(before + digit + after, isWhole))
  );
}

/** `written` is a byte string. Unless `isWhole`, it is only the start of the text. */
export function isOneValue(written: string, isWhole: boolean): boolean {
  const text = unescapedStart(abridged(written), isWhole);
  const stray = text.search(FOREIGN);
  // One character may be several bytes.
  if (stray >= 0) return isDamagedValue(text.replace(/(?<=[\xc2-\xf4])[\x80-\xbf]{1,3}/, ''), stray, isWhole);
  if (isWhole && endsInWords(text)) return false;
  return /[^\s] +[^\s]/.test(text) ? isOneSpacedValue(text, isWhole) : isOneBlock(text, isWhole);
}
