import { matchAt, skip } from '../../text/byte-string.js';
import type { Stops } from '../../text/stops.js';
import { OVERLAP, type Scanning, type Tape } from '../../text/tape.js';
import { patternFor } from '../../values/joints.js';
import { endOfName } from '../../values/segmenter/names.js';
import { type Landmark, pickedLabel, type Scan, type ScanSettings } from '../scan.js';
import { DECLARATION } from './declarations.js';
import { RunReader } from './sites.js';

// The text scanner's main loop. One regular expression, the trigger, finds the next landmark or promising run of
// digits. The landmark or a `RunReader` reads it, and the search goes on after that.

const DIGIT = String.raw`[\w+/-]`;
const NO_CAPITAL = String.raw`[a-z\d_+/-]`;

/** Twelve or more digits with two capitals, not all followed by two small letters as they are in camel case. */
const UNLIKE_A_NAME = `(?=${DIGIT}{12})(?=${DIGIT}{0,61}[A-Z](?![a-z]{2}))${NO_CAPITAL}{0,62}[A-Z]${NO_CAPITAL}{0,62}[A-Z]`;
const BEFORE_PADDING_OR_ESCAPE = String.raw`(?=${NO_CAPITAL}{0,62}[A-Z])${DIGIT}{6,63}[=%\\&]`;

const LDIF_MARK = `:: ${DIGIT}`;

/** The start of digits that are worth a look, or LDIF's mark before any. `kernel/assembly/stops.ts` must stop at each. */
const RUN = `(?<!${DIGIT})(?=${DIGIT}{6})(?:${UNLIKE_A_NAME}|${BEFORE_PADDING_OR_ESCAPE}|${DIGIT}{64})|${LDIF_MARK}`;
const ANY_WORD = String.raw`[\w+/-]{2}`;

/** A word, a name in camel case or with separators, a number or a lone sign, with no padding or escape after it. */
const PLAIN_WORD =
  /(?:[_/-]{0,2}[A-Z]?[a-z]{2,20}(?:[A-Z][a-z]{2,20}|[_/-][a-z]{1,20}){0,6}|[A-Za-z]|\d{1,9}|[/+-]{1,2})(?![\w+/=%\\&-])/y;

/** How far before a word a declaration may make it a value. */
const DECLARED_WITHIN = 120;

/** What may stand between a trigger's start and the digits. */
const BEFORE_DIGITS = /:: |>\s{0,400}/y;

/** A value may start this far before the digits that give it away. */
const LEAD_IN = 512;

/** For each list of landmarks, the patterns that have been made: a document may have millions of strings. */
const triggers = new WeakMap<readonly Landmark[], Map<string, RegExp>>();

/** What the scanner stops at. */
function triggerOf(
  landmarks: readonly Landmark[],
  { isPaste, pick }: Pick<ScanSettings, 'isPaste' | 'pick'>,
  flag: 'g' | 'y',
): RegExp {
  const label = isPaste ? '' : (pickedLabel(pick)?.slice(0, 128) ?? '');
  const name = flag + Number(isPaste) + label;
  const known = triggers.get(landmarks) ?? new Map<string, RegExp>();
  let trigger = known.get(name);
  if (trigger) return trigger;
  const picked =
    label && String.raw`|(?<=${patternFor(label)}["']?[ \t]{0,40}[:=>][ \t]{0,40}["']?)${ANY_WORD}`;
  trigger = new RegExp(
    landmarks.map(({ pattern }) => `${pattern.source}|`).join('') + (isPaste ? ANY_WORD : RUN + picked),
    flag,
  );
  if (known.size > 16) known.clear();
  triggers.set(landmarks, known.set(name, trigger));
  return trigger;
}

/** As `tape.search`, but it tries the sticky `trigger` only at the stops. */
function nextStop(tape: Tape, stops: Stops, trigger: RegExp, from: number): number {
  for (let stop = stops.from(from); stop >= 0 && stop < tape.end; stop = stops.from(stop + 1)) {
    trigger.lastIndex = stop - tape.base;
    // A stop that is passed is not tried again, so one near the end has to wait for more text.
    if (!tape.sees(stop) || trigger.test(tape.text)) return stop;
  }
  return -1;
}

/** Digits that may be a value if they are all of a field. The kernel's loose stops include each. */
const FIELD_RUN = `(?<!${DIGIT})(?=[a-f]|${NO_CAPITAL}{0,62}[A-Z]|${DIGIT}{64})${DIGIT}{6}(?:${DIGIT}{4}|${DIGIT}{0,3}[=%\\\\&])`;

/** Finds where the next landmark or run that may be a value or a field's value starts in a window; -1 if none does. */
export function candidateFinder(landmarks: readonly Landmark[]): (tape: Tape, from: number) => number {
  const marks = [...landmarks.map(({ pattern }) => pattern.source), LDIF_MARK].join('|');
  const landmark = new RegExp(marks, 'y');
  const [sticky, global] = ['y', 'g'].map((flag) => new RegExp(`${marks}|${FIELD_RUN}`, flag));
  return (tape, from) => {
    for (let at = from; ; ) {
      const found = tape.stops ? nextStop(tape, tape.stops, sticky, at) : tape.search(global, at);
      if (found < 0 || !tape.sees(found) || matchAt(landmark, tape.text, found - tape.base)) return found;
      const nameEnd = endOfName(tape.text, found - tape.base);
      if (nameEnd === 0) return found;
      at = tape.base + nameEnd;
    }
  };
}

/** In a paste the scanner stops at every word. If a plain one is a piece of a value, a later piece leads back to it. */
function isPlainWord(tape: Tape, at: number): boolean {
  return (
    !!matchAt(PLAIN_WORD, tape.text, at - tape.base) &&
    !DECLARATION.test(tape.slice(at - DECLARED_WITHIN, at + DECLARED_WITHIN / 3))
  );
}

/** Finds the landmarks and the runs of digits in any text, from `from` to the tape's end. */
export function* scanRuns(scan: Scan, landmarks: readonly Landmark[], from = scan.tape.start): Scanning {
  const { tape } = scan;
  const { isPaste, pick } = scan.settings;
  const hasOtherStops =
    isPaste || pick !== undefined || landmarks.some(({ isUnknownToKernel }) => isUnknownToKernel);
  const stops = hasOtherStops ? undefined : tape.stops;
  const trigger = triggerOf(landmarks, scan.settings, stops ? 'y' : 'g');
  const unpicked = pick !== undefined && !isPaste && triggerOf(landmarks, { isPaste }, 'y');
  const runs = new RunReader(scan);
  // `floor` is where the last site or landmark ended.
  for (let at = from, floor = from; ; ) {
    const found = stops ? nextStop(tape, stops, trigger, at) : tape.search(trigger, at);
    if (found < 0 && tape.isEnded) return;
    if (found < 0 || !tape.sees(found)) {
      const isCaughtUp = found < 0 && tape.isIdle;
      at = isCaughtUp ? tape.end : Math.max(at, Math.min(found < 0 ? Infinity : found, tape.end - OVERLAP));
      if (isCaughtUp) floor = at;
      scan.settle(Math.max(floor, at - LEAD_IN));
      tape.release(at);
      yield* tape.more();
      continue;
    }
    let next: number | undefined;
    for (let index = 0; next === undefined && index < landmarks.length; index++) {
      const { pattern, visit } = landmarks[index];
      const visited =
        visit && skip(pattern, tape.text, found - tape.base) > found - tape.base
          ? visit(scan, found)
          : undefined;
      next = typeof visited === 'object' ? yield* visited : visited;
    }
    const mayBeName = next === undefined && (!isPaste || isPlainWord(tape, found));
    const nameEnd = mayBeName ? endOfName(tape.text, found - tape.base) : 0;
    const isFoundByPick = !!unpicked && !matchAt(unpicked, tape.text, found - tape.base);
    if (nameEnd > 0 && !isFoundByPick && !runs.followsPickedLabel(found)) at = tape.base + nameEnd;
    else if (next === undefined) {
      const start = tape.base + skip(BEFORE_DIGITS, tape.text, found - tape.base);
      const isOnlyPicked = isFoundByPick || (nameEnd > 0 && !isPaste);
      at = yield* (isOnlyPicked ? new RunReader(scan, true) : runs).read(
        start,
        Math.max(floor, found - LEAD_IN / 2),
      );
      // Search the same digits again, so that any value that `find` would count in them is counted here too.
      if (isOnlyPicked && at - found < OVERLAP) at = found + 1;
      floor = Math.max(floor, runs.lastEnd);
    } else at = floor = next;
  }
}
