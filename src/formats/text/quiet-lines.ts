import type { Scanning } from '../../text/tape.js';
import type { Scan } from '../scan.js';
import { LANDMARKS } from './free-text.js';
import { nextCandidate } from './scanner.js';

/** A text with more records than this is a log. */
const RECORDS_READ_IN_FULL = 1000;

/** A record with a name that says Base64, or with encoded JSON (`eyJ`), is read even if its digits are few. */
const TELLING = /[bB](?:ase|ASE)?_?64|eyJ/;

/** Speeds up long logs by skipping the records in which the text scanner would not stop. */
export class QuietLines {
  #records = 0;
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
