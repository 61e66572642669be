import type { Scanning } from '../../text/tape.js';
import type { Scan } from '../scan.js';
import { LANDMARKS } from './free-text.js';
import { nextCandidate } from './scanner.js';

/** A text with more records than this is a log. */
const RECORDS_READ_IN_FULL = 1000;

/** What gives a field evidence that free text would lack: a name that says Base64, or the start of JSON. */
const TELLING = /[bB](?:ase|ASE)?_?64|eyJ/;

/** Passes over the records of a log in which free text would have nothing to look at, as most are. */
export class QuietLines {
  #records = 0;
  readonly #isOn: boolean;

  /** `opening` is a line break, and what a record starts with. */
  constructor(
    private readonly scan: Scan,
    private readonly opening: string,
  ) {
    const { pick, reportsAllFields } = scan.settings;
    // A key with a count is one that `find` gave, so it must be counted as `find` counts.
    this.#isOn = pick === undefined ? !reportsAllFields : /[#?]\d+$/.test(pick);
  }

  /** Counts a record, and says whether `skip` may be called at its start. */
  mayStart(): boolean {
    return this.#isOn && ++this.#records > RECORDS_READ_IN_FULL;
  }

  /** Moves on to the first record that has to be read. */
  *skip(from: number): Scanning<number> {
    const { tape } = this.scan;
    for (let at = from; ; ) {
      const found = nextCandidate(this.scan, LANDMARKS, at);
      const quiet = tape.slice(at, found < 0 ? tape.end : found);
      const telling = quiet.search(TELLING);
      const isCaughtUp = found < 0 && telling < 0 && tape.isIdle && !tape.isEnded;
      at = isCaughtUp ? tape.end : at + quiet.lastIndexOf(this.opening, telling < 0 ? Infinity : telling) + 1;
      if (!isCaughtUp && tape.sees(at)) return at;
      this.scan.settle(at);
      tape.release(at);
      yield* tape.more();
    }
  }
}
