import { matchAt } from '../../text/byte-string.js';
import { OVERLAP, type Scanning } from '../../text/tape.js';
import { patternFor } from '../../values/joints.js';
import type { Landmark, Scan, ScanSettings } from '../scan.js';
import { RunReader } from './runs.js';

const CAPITAL = '[a-z\\d_+/-]{0,31}[A-Z]';

/** Twelve digits with two capitals; or six with one, before padding or an escape; or LDIF's mark before any. */
const RUN = String.raw`(?<![\w+/-])(?=[\w+/-]{6})(?=${CAPITAL})(?:(?=[\w+/-]{12})${CAPITAL}${CAPITAL}|[\w+/-]{6,64}[=%\\&]|[\w+/-]{64})|(?<![\w+/-])[\w+/-]{96}|:: [\w+/]`;
const ANY_WORD = String.raw`[\w+/-]{2}`;

const LDIF_MARK = ':: ';

/** A value may start this far before the digits that give it away. */
const LEAD_IN = 512;

const triggers = new Map<string, RegExp>();

/** What the scanner stops at. */
function triggerOf(landmarks: readonly Landmark[], { isPaste, pick }: ScanSettings): RegExp {
  const label = pick?.replace(/^.*\/@?/, '').slice(0, 128);
  const picked =
    label && String.raw`|(?<=${patternFor(label)}["']?[ \t]{0,40}[:=>][ \t]{0,40}["']?)${ANY_WORD}`;
  const source = `${landmarks.map(({ pattern }) => `${pattern.source}|`).join('')}${isPaste ? ANY_WORD : RUN + (picked ?? '')}`;
  if (triggers.size > 64) triggers.clear();
  if (!triggers.has(source)) triggers.set(source, new RegExp(source, 'g'));
  return triggers.get(source) as RegExp;
}

/** Finds the landmarks and the runs of digits in any text, from `from` to the tape's end. */
export function* scanRuns(scan: Scan, landmarks: readonly Landmark[], from = scan.tape.start): Scanning {
  const { tape } = scan;
  const trigger = triggerOf(landmarks, scan.settings);
  const runs = new RunReader(scan);
  // `floor` is where the last site or landmark ended.
  for (let at = from, floor = from; ; ) {
    const found = tape.search(trigger, at);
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
    for (const landmark of landmarks) {
      if (next === undefined && matchAt(landmark.pattern, tape.text, found - tape.base))
        next = yield* landmark.visit(scan, found);
    }
    if (next === undefined) {
      const start = tape.text.startsWith(LDIF_MARK, found - tape.base) ? found + LDIF_MARK.length : found;
      at = yield* runs.read(start, Math.max(floor, found - LEAD_IN / 2));
      floor = Math.max(floor, runs.lastEnd);
    } else at = floor = next;
  }
}
