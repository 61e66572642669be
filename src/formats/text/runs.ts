import { matchAt } from '../../text/byte-string.js';
import { OVERLAP, type Scanning } from '../../text/tape.js';
import { DOUBTFUL, type Evidence, judge, NO_EVIDENCE, UNLIKELY } from '../../values/evidence.js';
import { columnAfter, lineStartIn } from '../../values/leads.js';
import { isCut, type Line, lineIn } from '../../values/line.js';
import { planWrapping, type Wrapping } from '../../values/line-wrapping.js';
import { isRule, isWordy, oddness } from '../../values/oddness.js';
import { followRun, type Run } from '../../values/run.js';
import { readToken } from '../jwt/token.js';
import { pickedLabel, type Scan } from '../scan.js';
import { FLASK_SIGNATURE, RAILS_SIGNATURE, SIGNATURE_NOTE } from './affixes.js';
import { type Context, contextAfter, startsJoinedList } from './context.js';
import { flawOf, pieceFlawOf } from './flaws.js';
import { isAssignedTo, restOfLead, startAround, type ValueStart, valueStartAt } from './value-start.js';

/** Node names the encoding after the value. */
const ENCODING_AFTER = /["'`],\s{0,80}["']base64(?:url)?["']\)/y;

/** It stands between a header's name and its value. */
const AUTH_SCHEME = /^(?:Bearer|Basic|Negotiate|NTLM)$/;

/** Finds the values in text that has no syntax of its own. */
export class RunReader {
  /** Lines before this offset have been found to be a list, and are not looked at as a block again. */
  #apartUntil = 0;
  /** Where the last site ended. */
  lastEnd = 0;
  private readonly scan: Scan;

  /**
   * With `isOnlyForPick` it reads even plain words, and gives its sites no evidence. `find` does not see those, so
   * they must not shift the numbers in its keys.
   */
  constructor(
    scan: Scan,
    private readonly isOnlyForPick = false,
  ) {
    this.scan = isOnlyForPick
      ? { ...scan, site: (site) => scan.site({ ...site, evidence: NO_EVIDENCE }) }
      : scan;
  }

  /** Reads the digits around `at`, which are in sight, back to `floor` at most. Says where to go on. */
  *read(at: number, floor: number): Scanning<number> {
    const { tape } = this.scan;
    const first = tape.base + startAround(tape.text, at - tape.base, Math.max(floor, at - 256) - tape.base);
    const text = tape.sees(first) ? tape.ahead(first) : yield* tape.look(first);
    const line = lineIn(text, 0);
    const isWord = tape.behind(first, 1) !== '>' && this.#isPlainWord(line, text);
    if (isWord && !this.isOnlyForPick && this.#followsPickedLabel(first)) {
      const end = yield* new RunReader(this.scan, true).read(at, floor);
      // Unless the text has left the window, go on from where `find` would.
      if (end - first >= OVERLAP) return end;
    }
    if (isWord || isAssignedTo(line, text, tape.behind(first, 1))) return Math.max(at + 1, first + line.end);
    const lead = this.scan.settings.isPaste ? restOfLead(tape.behind(first), text) : 0;
    if (lead > 0) return Math.max(at + 1, first + lead);
    const tokenEnd = readToken(this.scan, first, text);
    if (tokenEnd) {
      this.lastEnd = tokenEnd;
      return tokenEnd;
    }

    const valueStart = valueStartAt(tape, first, floor, text, line);
    const { start } = valueStart;
    const before = tape.behind(start);
    // Right after another value there is no label, though that value's padding looks like `name=`.
    const followsValue =
      this.lastEnd > 0 && start - this.lastEnd < 256 && tape.slice(this.lastEnd, start).trim() === '';
    const context = followsValue ? {} : contextAfter(before);
    const wrapping = valueStart.suffixEnd ? undefined : yield* this.#wrappingOf(valueStart, before, context);
    const run = yield* followRun(tape, start, valueStart.line, valueStart.lead, wrapping);
    return Math.max(at + 1, valueStart.suffixEnd ?? 0, this.#report(valueStart, run, context));
  }

  #followsPickedLabel(start: number): boolean {
    const label = pickedLabel(this.scan.settings.pick);
    return label !== undefined && contextAfter(this.scan.tape.behind(start)).label === label;
  }

  /** A quick test that rules out most candidates before the costly ones. */
  #isPlainWord(line: Line, text: string): boolean {
    const { digits, padding, end } = line;
    if (digits.length < 2 || isRule(digits)) return true;
    if (this.scan.settings.isPaste || this.isOnlyForPick || isCut(line)) return false;
    if (padding > 0) return (digits.length + padding) % 4 > 0 && digits.length < 16;
    if (!/[A-Z]/.test(digits)) return true;
    return !/[/_-]/.test(digits) && !/["']/.test(text[end]) && digits.length < 64 && oddness(digits) < -12;
  }

  *#wrappingOf(valueStart: ValueStart, before: string, context: Context): Scanning<Wrapping | undefined> {
    const { start, line, lead, hasPlusMarks } = valueStart;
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
    let { text } = valueStart;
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

  /** Judges a run and reports its site, if it deserves one. Returns where to go on. */
  #report({ start, note, isInPath }: ValueStart, run: Run, context: Context): number {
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
      label !== undefined && pickedLabel(settings.pick) === label && !AUTH_SCHEME.test(run.sample);
    const isDamagedValue = run.isDamaged && run.count >= 16 && oddness(run.sample) > 0;
    const isCandidate = evidence.rank > UNLIKELY || isDamagedValue;
    // A word that is reported only for `--pick` must not move `lastEnd`, or later keys would differ from `find`'s.
    if (isCandidate) this.lastEnd = end;
    if (isCandidate || isPicked) {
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
        evidence: evidence.rank === UNLIKELY && isDamagedValue ? DOUBTFUL : evidence,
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
