import type { SextetError } from '../../core/errors.js';
import type { Note } from '../../core/notes.js';
import { fault } from '../../core/wording.js';
import { matchAt, skip } from '../../text/byte-string.js';
import { AHEAD, OVERLAP, type Scanning } from '../../text/tape.js';
import { givesText, hasTrailingBits } from '../../values/digits.js';
import { escapeAt } from '../../values/escapes.js';
import { DOUBTFUL, type Evidence, judge, NO_EVIDENCE, UNLIKELY } from '../../values/evidence.js';
import { widened } from '../../values/gaps.js';
import { jointAt } from '../../values/joints.js';
import { columnAfter, type Lead, leadLengthAt, leadOf, lineStartIn } from '../../values/leads.js';
import { isDigit, type Line, lineIn, padded } from '../../values/line.js';
import { isRule, isWordy, oddness } from '../../values/oddness.js';
import { followRun, type Run } from '../../values/run.js';
import { planWrapping, type Wrapping } from '../../values/wrapping.js';
import { readToken } from '../jwt/token.js';
import type { Scan } from '../scan.js';
import { escapedPathAffixes, knownAffixes, pathAffixes, RAILS_SIGNATURE, SIGNATURE_NOTE } from './affixes.js';
import { type Context, contextAfter, startsJoinedList } from './context.js';

/** An escape, a colour code, or what opens a comment or a shell's default. Their last characters are digits too. */
const ESCAPE_TAIL =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
  /(?<=\\)(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|[nrtbf])|(?<=%)(?:25)?[\dA-F]{2}|(?<=\x1b\[[\d;]{0,20})\d{0,3}m|(?<=<!)--|(?<=\$\{\w{1,80}:)-/y;
const ESCAPED_DIGIT =
  /(?<=(%(?:25)?2[BbFf]|\\{1,4}(?:\/|u002[BbFf])|&(?:amp;)?(?:#(?:4[37]|[xX]2[BbFf])|plus|sol);))/y;

/** A short literal that an operator joins to the next. */
const LITERAL_BEHIND =
  /(?<=(?<![\w+/\\-])(([\w+/-]{1,11})["'](?:\s{0,200}\+\s{0,200}|\r?\n[ \t]{1,200})["']))/y;

/** Node names the encoding after the value. */
const ENCODING_AFTER = /["'`],\s{0,80}["']base64(?:url)?["']\)/y;

/** The time and signature that Flask puts after a cookie's value. */
const FLASK_SIGNATURE = /\.[\w-]{6}\.[\w-]{27,86}(?![\w-])/y;

/** It stands between a header's name and its value. */
const AUTH_SCHEME = /^(?:Bearer|Basic|Negotiate|NTLM)$/;

const ELLIPSIS = /\.\.\.|\xe2\x80\xa6|\[\.\.\.\]/y;

/** Where the stretch of digits around `at` starts, escapes included. */
function startAround(text: string, at: number, floor: number): number {
  let start = at;
  for (;;) {
    while (start > floor && isDigit(text.charCodeAt(start - 1))) start--;
    let mark = start;
    while (mark > floor && mark > start - 4 && text[mark - 1] === '\\') mark--;
    if (mark === start && start > floor && text[start - 1] === '%') mark--;
    const escaped = mark < start ? escapeAt(text, mark) : undefined;
    const length =
      escaped && isDigit(escaped.byte)
        ? start - mark
        : (matchAt(ESCAPED_DIGIT, text, start)?.[1].length ?? 0);
    if (length === 0 || start - length < floor) return skip(ESCAPE_TAIL, text, start);
    start -= length;
  }
}

/** Where a value starts, its first line in the text ahead of that, and what is known of it so far. */
interface Opening {
  readonly start: number;
  readonly text: string;
  readonly line: Line;
  readonly lead: Lead;
  readonly hasPlusMarks?: boolean;
  readonly note?: Note;
  /** The words of a path or a name touch it. */
  readonly isInPath?: boolean;
  /** Where a signature or a path after it ends, so that it has only this line. */
  readonly suffixEnd?: number;
}

/** A name before `=` in code or markup, which is no padding. `before` is the character before it. */
function isAssignedTo({ digits, padding, end }: Line, text: string, before: string): boolean {
  if (padding === 0) return false;
  // A quote that opens a value, and does not close one.
  const opensQuote =
    /["'`]/.test(text[end]) && text[end] !== before && /[^\s,;)>/\]}]/.test(text[end + 1] ?? ' ');
  if (padding === 1 && /^[a-z]{1,6}\d{1,6}$/.test(digits) && lineIn(text, end).digits.length >= 12)
    return true;
  if (opensQuote) return (digits.length < 8 && padding === 1) || isWordy(digits);
  return (
    /[\w(]/.test(text[end] ?? '') &&
    /^[A-Za-z_]\w*$/.test(digits) &&
    oddness(digits) < (before === '.' ? 16 : -2) &&
    !(digits.length >= 12 && givesText(digits))
  );
}

/** How far `text` lies in a stamp or in marks that the next line has too. */
function restOfLead(before: string, text: string): number {
  const line = before.slice(lineStartIn(before)) + text;
  const length = leadLengthAt(line, 0);
  const rest = length - (line.length - text.length);
  const joint = rest > 0 && jointAt(line, lineIn(line, length).end, leadOf(line.slice(0, length)));
  return joint && /\S/.test(joint.text) ? rest : 0;
}

/** A first line less its last characters. */
function shortened(text: string, line: Line, count: number): Line {
  return lineIn(text.slice(0, line.end - count), 0);
}

/** Whether the line is one digit too long for its groups, and the next bears the same mark. */
function hasMark(text: string, line: Line, lead: Lead, mark: 'first' | 'last'): boolean {
  const { digits } = line;
  if (digits.length < 33 || digits.length % 4 !== 1 || line.padding > 0) return false;
  if (mark === 'first')
    return /^[+-]/.test(digits) && !!jointAt(text, line.end, { ...lead, sign: digits[0] });
  const joint = digits.endsWith('+') && jointAt(text, line.end, lead);
  const next = joint && joint.kind === 'break' && lineIn(text, line.end + joint.text.length).digits;
  return !!next && (next.length < digits.length || next.endsWith('+'));
}

/** Finds the values in text that has no syntax of its own. */
export class RunReader {
  /** Lines before this offset have been found to be a list, and are not looked at as a block again. */
  #apartUntil = 0;
  /** Where the last site ended. */
  lastEnd = 0;

  constructor(private readonly scan: Scan) {}

  /** Reads the digits around `at`, which are in sight, back to `floor` at most. Says where to go on. */
  *read(at: number, floor: number): Scanning<number> {
    const { tape } = this.scan;
    const first = tape.base + startAround(tape.text, at - tape.base, Math.max(floor, at - 256) - tape.base);
    const text = tape.sees(first) ? tape.ahead(first) : yield* tape.look(first);
    const line = lineIn(text, 0);
    if (
      (tape.behind(first, 1) !== '>' && this.#isPlainWord(line, text)) ||
      isAssignedTo(line, text, tape.behind(first, 1))
    )
      return Math.max(at + 1, first + line.end);
    const lead = this.scan.settings.isPaste ? restOfLead(tape.behind(first), text) : 0;
    if (lead > 0) return Math.max(at + 1, first + lead);
    const tokenEnd = text[line.end] === '.' && readToken(this.scan, first, text);
    if (tokenEnd) {
      this.lastEnd = tokenEnd;
      return tokenEnd;
    }

    const opening = this.#open(first, floor, text, line);
    const { start } = opening;
    const before = tape.behind(start);
    // The padded value before is no label.
    const followsValue =
      this.lastEnd > 0 && start - this.lastEnd < 256 && tape.slice(this.lastEnd, start).trim() === '';
    const context = followsValue ? {} : contextAfter(before);
    const wrapping = opening.suffixEnd ? undefined : yield* this.#wrappingOf(opening, before, context);
    const run = yield* followRun(tape, start, opening.line, opening.lead, wrapping);
    return Math.max(at + 1, opening.suffixEnd ?? 0, this.#report(opening, run, context));
  }

  /** Most candidates end here. */
  #isPlainWord({ digits, padding, end }: Line, text: string): boolean {
    if (digits.length < 2 || isRule(digits)) return true;
    if (this.scan.settings.isPaste || this.scan.settings.pick !== undefined || end > AHEAD - OVERLAP)
      return false;
    if (padding > 0) return (digits.length + padding) % 4 > 0 && digits.length < 16;
    if (!/[A-Z]/.test(digits)) return true;
    return !/[/_-]/.test(digits) && !/["']/.test(text[end]) && digits.length < 64 && oddness(digits) < -12;
  }

  /** Leaves out the marks and words that touch the first line, and takes in the pieces that damage has cut off. */
  #open(first: number, floor: number, text: string, line: Line): Opening {
    const { tape } = this.scan;
    const before = tape.behind(first);
    const lead = leadOf(before);
    const moved = (start: number): Opening => {
      const ahead = tape.ahead(start);
      return { start, text: ahead, line: lineIn(ahead, 0), lead };
    };
    const isAtLineStart = lineStartIn(before) === before.length;
    if (isAtLineStart && hasMark(text, line, lead, 'first'))
      return { ...moved(first + 1), lead: { ...lead, sign: text[0] } };
    if (isAtLineStart && /^\/\/[^\r\n]+\r?\n\/\//.test(text) && line.digits.length % 4 === 2 && line.end > 32)
      return { ...moved(first + 2), lead: { ...lead, sign: '//' } };
    if (hasMark(text, line, lead, 'last'))
      return { start: first, text, line: shortened(text, line, 1), lead, hasPlusMarks: true };

    const written = text.slice(0, line.end);
    const joint = line.padding === 0 ? jointAt(text, line.end, lead) : undefined;
    const goesOn =
      line.end > AHEAD - OVERLAP ||
      (!!joint &&
        (line.end >= 60 || joint.kind === 'sum' || joint.kind === 'side') &&
        !/[:.]/.test(before.slice(-1)));
    const isUnescaped = written.startsWith(line.digits.slice(0, 64));
    const affixes =
      knownAffixes(written) ??
      (goesOn && isUnescaped
        ? undefined
        : isUnescaped
          ? pathAffixes(padded(line), before)
          : escapedPathAffixes(written, padded(line), before));
    if (affixes) {
      const opening = {
        ...moved(first + affixes.before),
        note: affixes.note,
        isInPath: isUnescaped && !affixes.note,
      };
      if (affixes.after === 0) return opening;
      return {
        ...opening,
        line: shortened(opening.text, opening.line, affixes.after),
        suffixEnd: first + line.end,
      };
    }
    if (matchAt(FLASK_SIGNATURE, text, line.end)) return { start: first, text, line, lead };
    // What starts the next line too is no piece of the value.
    const isAfterLead = joint?.kind === 'break' && /\S[ \t]+$/.test(joint.text);
    const unclaimed = isAfterLead ? '' : before.slice(Math.max(0, before.length - (first - floor)));
    const [, literal, piece] = matchAt(LITERAL_BEHIND, unclaimed, unclaimed.length) ?? [];
    if (literal && (piece.length < 4 || !isWordy(piece))) return moved(first - literal.length);
    const whole = widened(unclaimed, text, line);
    const start = first - whole.back;
    return {
      start,
      text: tape.slice(start, first + AHEAD),
      line: { ...whole.line, end: whole.line.end + whole.back },
      lead,
    };
  }

  *#wrappingOf(opening: Opening, before: string, context: Context): Scanning<Wrapping | undefined> {
    const { start, line, lead, hasPlusMarks } = opening;
    const { isDeclared = false, isFolded, isInElement, isExpected } = context;
    const { length } = line.digits;
    if (isFolded) return { width: Infinity, lead, isFolded };
    if (isInElement && (isDeclared || (isExpected && !isWordy(line.digits.slice(0, 64)))))
      return { width: Infinity, lead };
    if (
      line.padding > 0 ||
      start < this.#apartUntil ||
      length < (isDeclared || this.scan.settings.isPaste ? 4 : 12)
    )
      return undefined;
    if (!isDeclared && oddness(line.digits.slice(0, 128)) < (length < 32 ? -4 : -length / 2))
      return undefined;
    let { text } = opening;
    // In a stream that has paused, a line as long as tools make them is likely to have a next.
    const { tape } = this.scan;
    if (tape.isIdle && (length === 64 || length === 76) && lineStartIn(before) >= before.length - 16)
      text = yield* tape.lookFor(start, /[\r\n][^\r\n]/);
    const column = columnAfter(before);
    if (startsJoinedList(before, text)) return { width: Infinity, lead };
    const plan = planWrapping(text, { line, column, lead, isDeclared }, hasPlusMarks);
    this.#apartUntil = start + (plan.apartUntil ?? 0);
    return plan.wrapping;
  }

  /** Returns where to go on. */
  #report({ start, note, isInPath }: Opening, run: Run, context: Context): number {
    const { tape, settings } = this.scan;
    const after = tape.ahead(run.end);
    const { label, isDeclared, name, declaredType } = context;
    const signature = matchAt(RAILS_SIGNATURE, after, 0) ?? matchAt(FLASK_SIGNATURE, after, 0);
    // Where the format says that all of a line or an element is the value, anything else in it is damage.
    const hasStray = !!isDeclared && run.padding === 0 && /^[^\s<"'`\]\\]/.test(after);
    const end = run.end + Number(hasStray);
    const judged = judge(run, {
      label,
      isDeclared,
      isExpected:
        context.isExpected || !!matchAt(ENCODING_AFTER, after, 0) || (!!signature && run.count >= 16),
    });
    const flaw = isDeclared
      ? undefined
      : (pieceFlawOf(start, tape.behind(start, 128), run, after) ?? flawOf(run, after, judged));
    // Paths are full of random ids.
    const mayBeId = isInPath && run.padding === 0 && judged.basis === 'form';
    const isSure = isDeclared || judged.rank === UNLIKELY || !(flaw || mayBeId || run.isDamaged);
    const evidence: Evidence = isSure ? judged : flaw ? DOUBTFUL : { rank: judged.rank };
    const isPicked =
      label !== undefined && settings.pick?.replace(/^.*\/@?/, '') === label && !AUTH_SCHEME.test(run.sample);
    if (
      evidence.rank > UNLIKELY ||
      isPicked ||
      (run.isDamaged && run.count >= 16 && oddness(run.sample) > 0)
    ) {
      this.lastEnd = end;
      const notes = note ? [note] : signature ? [SIGNATURE_NOTE] : undefined;
      this.scan.site({
        key: label,
        start,
        end,
        name,
        declaredType,
        notes,
        standing: 'run',
        spelling: {
          joints: run.joints,
          escapes: context.isInElement ? 'xml' : undefined,
          wrap: wrapOf(run, context),
        },
        evidence: evidence.rank === UNLIKELY && !isPicked ? DOUBTFUL : evidence,
        fault: flaw,
        isSigned: notes?.[0] === SIGNATURE_NOTE,
      });
    }
    return end + (signature?.[0].length ?? 0);
  }
}

/** RFC 2849 and RFC 6350 fold their lines at about this width. */
const FOLD = { width: 74, joint: '\n ' };

function wrapOf(run: Run, { isFolded }: Context): typeof FOLD | undefined {
  return isFolded && !run.isWrapped ? FOLD : undefined;
}

/** Nothing marks the end of a value in free text, so one that does not end as an encoder ends it is refused. */
function flawOf(run: Run, after: string, evidence: Evidence): SextetError | undefined {
  if (run.padding > 0 || run.isDamaged || evidence === NO_EVIDENCE) return undefined;
  if (matchAt(ELLIPSIS, after, 0))
    return fault(
      run.end,
      'the value is cut short with dots',
      'a program shortened it; copy it from its source',
      'invalid-character',
    );
  if (run.count % 4 === 1 || !hasTrailingBits(run.count, run.lastDigit)) return undefined;
  const hint = 'a character may be lost; given alone, it is decoded as it is';
  return fault(run.end - 1, 'the value does not end as Base64 does', hint, 'truncated');
}

/** A shell or a template puts a variable right before or after it. */
function pieceFlawOf(start: number, before: string, run: Run, after: string): SextetError | undefined {
  const isAfterOne = before.endsWith('}') && /\$\{\w+\}$/.test(before);
  if (!isAfterOne && !(run.padding === 0 && /^\$\{\w/.test(after))) return undefined;
  const hint = 'give the value as the program writes it';
  return fault(isAfterOne ? start : run.end, 'a variable adds to this value', hint, 'truncated');
}
