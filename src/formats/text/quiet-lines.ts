import type { Scanning } from '../../text/tape.js';
import type { Scan } from '../scan.js';
import { firstSignIn } from '../sift.js';
import { LANDMARKS } from './free-text.js';
import { candidateFinder } from './scanner.js';

/** A text with more records than this is a log. Before that, even the doubtful words of a record are reported. */
const RECORDS_READ_IN_FULL = 1000;

/** After so many records in a row that could not be skipped, the log is taken to be full of values for a while. */
const MOST_IN_VAIN = 16;

export const nextCandidate = /* @__PURE__ */ candidateFinder(LANDMARKS);

/** Speeds up long logs by skipping the records that have no candidate and no declaration, and so no value. */
export class QuietLines {
  #records = 0;
  #inVain = 0;
  readonly #isOn: boolean;

  /** `opening` is a line break, and what a record starts with. */
  constructor(
    private readonly scan: Scan,
    private readonly opening: string,
  ) {
    const { pick, reportsAllFields } = scan.settings;
    // A picked key that ends in a number, such as `a#2`, came from `find`, so skip the same records that `find` does.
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
      const found = nextCandidate(tape, at);
      const quiet = tape.slice(at, found < 0 ? tape.end : found);
      const telling = firstSignIn(quiet);
      const isCaughtUp = found < 0 && telling < 0 && tape.isIdle && !tape.isEnded;
      at = isCaughtUp ? tape.end : at + quiet.lastIndexOf(this.opening, telling < 0 ? Infinity : telling) + 1;
      if (!isCaughtUp && tape.sees(at)) {
        this.#inVain = at - from > this.opening.length ? 0 : this.#inVain + 1;
        if (this.#inVain === MOST_IN_VAIN) this.#records = this.#inVain = 0;
        return at;
      }
      this.scan.settle(at);
      tape.release(at);
      yield* tape.more();
    }
  }
}
