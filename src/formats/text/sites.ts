import type { Note } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { matchAt } from '../../text/byte-string.js';
import type { Scanning } from '../../text/tape.js';
import {
  type Circumstances,
  cluesOf,
  DOUBTFUL,
  type Evidence,
  isWordy,
  judge,
  judgeDamaged,
  NO_EVIDENCE,
  SAYS_BASE64,
  UNLIKELY,
} from '../../values/evidence.js';
import { mayBeValue } from '../../values/segmenter/candidates.js';
import { FLASK_SIGNATURE } from '../../values/segmenter/gaps.js';
import { RAILS_SIGNATURE } from '../../values/segmenter/lexer.js';
import {
  type Declaration,
  followDeclared,
  isPlainGap,
  runAlone,
  type Segment,
  Segmenter,
} from '../../values/segmenter/segmenter.js';
import { readToken } from '../jwt/token.js';
import { pickedLabel, type Scan } from '../scan.js';
import { type Context, contextAfter, startsJoinedList } from './context.js';
import { flawOf, pieceFlawOf } from './flaws.js';

/** Node names the encoding after the value. */
const ENCODING_AFTER = /["'`],\s{0,80}["']base64(?:url)?["']\)/y;

/**
 * What may follow a first piece that looks like a name, where the search could not come back to it: the end of a long
 * line, since the next may have a prefix with words, or a stray character.
 */
const AFTER_FIRST_PIECE = /(?<=[\w+/-]{16})(?:[ \t]*[\r\n]|\\[rn])|[\x80-\xff]{1,3}[\w+/-]/y;

/** It stands between a header's name and its value. */
const AUTH_SCHEME = /^(?:Bearer|Basic|Negotiate|NTLM)$/;

const SIGNATURE_NOTE: Note = {
  code: 'unverified',
  message: 'left out the signature after the value, and did not verify it',
};

/** RFC 2849 and RFC 6350 fold their lines at about this width. */
const FOLD = { width: 74, joint: '\n ' };
const FOLDED: Declaration = { crosses: (_, text) => /^\r*\n[ \t]+$/.test(text) };
const TO_THE_END: Declaration = { crosses: isPlainGap };

/** So many of a value's later siblings are asked whether they are Base64. */
const MOST_SIBLINGS = 8;

/** Turns the digits that the text scanner stops at into sites: the segmenter bounds them, and the judge weighs them. */
export class RunReader {
  /** Where the last site ended. */
  lastEnd = 0;
  /** The last value was surely Base64, which speaks for its sibling. */
  #wasSure = false;
  readonly #segmenter: Segmenter;
  private readonly scan: Scan;

  /**
   * With `isOnlyForPick` it reads even plain words, and gives its sites no evidence. `find` does not see those, so
   * they must not shift the numbers in its keys.
   */
  constructor(scan: Scan, isOnlyForPick = false) {
    this.#segmenter = new Segmenter(scan.tape);
    this.scan = isOnlyForPick
      ? { ...scan, site: (site) => scan.site({ ...site, evidence: NO_EVIDENCE }) }
      : scan;
  }

  /** Reads the digits around `at`, which are in sight, back to `floor` at most. Says where to go on. */
  *read(at: number, floor: number): Scanning<number> {
    const { tape } = this.scan;
    const digits = matchAt(/[\w+/-]*/y, tape.text, at - tape.base)?.[0] ?? '';
    const next = at + Math.max(1, digits.length);
    // A landmark that came to nothing leaves the scanner at its mark.
    if (digits === '') return next;
    const first = this.#segmenter.runStartAt(at, floor);
    if (first < 0 || first >= next) return next;
    // The digits were the end of an escape. In a paste the scanner stops again after it, perhaps for a landmark.
    if (first > at && this.scan.settings.isPaste) return first;
    const text = tape.ahead(first);
    const tokenEnd = readToken(this.scan, first, text);
    if (tokenEnd) {
      this.lastEnd = tokenEnd;
      return tokenEnd;
    }

    let context = this.#contextAt(first);
    const declaration = declarationOf(context, tape.behind(first), text);
    if (!declaration && first === at && this.#isContext(at, digits, context)) return next;
    const found = declaration ? undefined : yield* this.#segmenter.valueAt(first, floor);
    if (found && found.start !== first) context = this.#contextAt(found.start);
    // Digits that the segmenter leaves as context are still a value if the judge says so, unless they are a name.
    if (!found && !declaration && matchAt(/[\w+/-]*=(?:[\w$(]|["'][^\s,;)>/\]}"'])/y, text, 0)) return next;
    const before = tape.behind(found?.start ?? first, 128);
    const value = yield* found
      ? this.#segmenter.finish()
      : declaration
        ? followDeclared(tape, first, declaration)
        : runAlone(tape, first);
    return Math.max(next, this.#report(value, context, before));
  }

  followsPickedLabel(start: number): boolean {
    const label = pickedLabel(this.scan.settings.pick);
    return label !== undefined && contextAfter(this.scan.tape.behind(start)).label === label;
  }

  /** Whether a run is plainly no value, nor the start of one. Most are names, and this spares them a search. */
  #isContext(at: number, digits: string, { label, isDeclared, isExpected }: Context): boolean {
    const { tape, settings } = this.scan;
    const [start, end] = [at - tape.base, at - tape.base + digits.length];
    const isNamed = !!label && (SAYS_BASE64.test(label) || label === pickedLabel(settings.pick));
    if (isDeclared || isExpected || isNamed || this.#segmenter.hasReached(at)) return false;
    if (matchAt(ENCODING_AFTER, tape.text, end) || matchAt(AFTER_FIRST_PIECE, tape.text, end)) return false;
    return !mayBeValue(tape.text, start, end) && judge(cluesOf(digits)).rank === UNLIKELY;
  }

  #contextAt(start: number): Context {
    const { tape } = this.scan;
    // Right after another value there is no label, though that value's padding looks like `name=`.
    const followsValue =
      this.lastEnd > 0 && start - this.lastEnd < 256 && tape.slice(this.lastEnd, start).trim() === '';
    return followsValue ? {} : contextAfter(tape.behind(start));
  }

  #judge(value: Segment, circumstances: Circumstances): Evidence {
    if (value.isDamaged && !circumstances.isDeclared) return judgeDamaged(value, circumstances);
    const evidence = judge(value, circumstances);
    if (evidence !== DOUBTFUL) return evidence;
    let hasSibling = value.isSibling && this.#wasSure;
    let count = 0;
    for (const sibling of this.#segmenter.siblingsAhead(value)) {
      if (hasSibling || count++ === MOST_SIBLINGS) break;
      hasSibling = (sibling.padding > 0 || sibling.count !== value.count) && !!judge(sibling).basis;
    }
    return hasSibling ? judge(value, { ...circumstances, hasSibling }) : evidence;
  }

  /** Judges a value and reports its site, if it deserves one. Returns where to go on. */
  #report(value: Segment, context: Context, before: string): number {
    const { tape, settings } = this.scan;
    const { start, prefix, padding } = value;
    const after = tape.ahead(value.end);
    const { label, isDeclared, name, declaredType } = context;
    const signature = matchAt(RAILS_SIGNATURE, after, 0) ?? matchAt(FLASK_SIGNATURE, after, 0);
    // Where the format says that all of a line or an element is the value, anything else in it is damage.
    const hasStray = !!isDeclared && padding === 0 && /^[^\s<"'`\]\\]/.test(after);
    const end = value.end + Number(hasStray);
    const isExpected =
      context.isExpected || !!matchAt(ENCODING_AFTER, after, 0) || (!!signature && value.count >= 16);
    const judged = this.#judge(value, { label, isDeclared, isExpected });
    const flaw = isDeclared
      ? undefined
      : (pieceFlawOf(start, before, value, after) ?? flawOf(value, after, judged));
    // Paths are full of random ids, which need no escapes.
    const mayBeId =
      value.isInPath && padding === 0 && judged.basis === 'form' && !tape.slice(start, end).includes('%');
    const isSure = isDeclared || judged.rank === UNLIKELY || !(flaw || mayBeId);
    const evidence: Evidence = isSure ? judged : flaw ? DOUBTFUL : { rank: judged.rank };
    const isPicked =
      label !== undefined && pickedLabel(settings.pick) === label && !AUTH_SCHEME.test(value.sample);
    const isCandidate = evidence.rank > UNLIKELY;
    // A word that is reported only for `--pick` must not move `lastEnd`, or later keys would differ from `find`'s.
    if (isCandidate)
      [this.lastEnd, this.#wasSure] = [end, !!evidence.basis && (padding > 0 || value.isSibling)];
    if (isCandidate || isPicked) {
      const prefixNote: Note[] = prefix
        ? [{ code: 'repair', message: `left out the prefix ${quoted(prefix)}` }]
        : [];
      this.scan.site({
        key: label,
        start,
        end,
        name,
        declaredType,
        notes: signature ? [...prefixNote, SIGNATURE_NOTE] : prefix ? prefixNote : undefined,
        standing: 'run',
        spelling: {
          joints: value.joints,
          escapes: context.isInElement ? 'xml' : undefined,
          wrap: context.isFolded && !value.isWrapped ? FOLD : undefined,
        },
        evidence,
        fault: flaw,
        rival: value.rival,
        isSigned: !!signature,
      });
    }
    return end + (signature?.[0].length ?? 0);
  }
}

/** How a value goes on, where the text before it says so. `text` starts with the value. */
function declarationOf(context: Context, before: string, text: string): Declaration | undefined {
  const { isFolded, isInElement, isDeclared, isExpected } = context;
  if (isFolded) return FOLDED;
  if (isInElement && (isDeclared || (isExpected && !isWordy(/^[\w+/-]{0,64}/.exec(text)?.[0] ?? ''))))
    return TO_THE_END;
  return /["'`]$/.test(before.slice(-1)) && startsJoinedList(before, text) ? TO_THE_END : undefined;
}
