import { counted, formatSize } from '../../core/limits.js';
import { cellWidth, printable } from '../io/printable.js';
import { ERASE_LINE } from '../progress.js';
import { cutEnd, cutStart } from '../wrapping.js';
import type { Totals } from './listing.js';

/** A search that has printed nothing for so many milliseconds shows that it is still at work. */
const LONG_SILENCE = 1000;

/** Where a search has got to. */
export interface Headway {
  readonly totals: Totals;
  readonly path: string;
  /** Of that file. */
  readonly bytesRead: number;
}

/** How far into a file the search is, once that is worth saying. */
const SHOWN_BYTES = 2 ** 20;

/** A line on the terminal that is drawn over while a search is silent. */
export class ProgressLine {
  #silentSince = Date.now();
  #isShown = false;

  constructor(
    private readonly width: number,
    private readonly draw: (text: string) => void,
  ) {}

  update({ totals, path, bytesRead }: Headway): void {
    if (Date.now() - this.#silentSince < LONG_SILENCE) return;
    const counts = `searching: ${counted(totals.filesSearched, 'file')} done; `;
    const start = bytesRead >= SHOWN_BYTES ? `${counts}${formatSize(bytesRead)} of ` : counts;
    // The last cell stays free, because some terminals start a new line once it is filled.
    const room = this.width - 1;
    this.#isShown = true;
    this.draw(ERASE_LINE + cutEnd(start + cutStart(printable(path), room - cellWidth(start)), room));
  }

  /** Before anything else is printed. */
  clear(): void {
    if (this.#isShown) this.draw(ERASE_LINE);
    this.#isShown = false;
    this.#silentSince = Date.now();
  }
}
