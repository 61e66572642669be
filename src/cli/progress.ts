import { formatSize } from '../core/limits.js';

/** Work that ends sooner than this, in milliseconds, shows no bar. */
const FIRST_DELAY = 400;
const INTERVAL = 100;
const BAR_CELLS = 24;

export const ERASE_LINE = '\r\x1b[K';

/** A line on the terminal that is drawn over as the input is read. Short enough for 60 columns. */
export class ProgressBar {
  readonly #start = Date.now();
  #nextDraw = this.#start + FIRST_DELAY;
  #done = 0;
  #isShown = false;

  /** `total` is absent for a pipe. `canDraw` is asked only once the work has proved long. */
  constructor(
    private readonly total: number | undefined,
    private readonly canDraw: () => boolean,
    private readonly draw: (text: string) => void,
  ) {}

  advance(count: number): void {
    this.#done += count;
    const now = Date.now();
    if (now < this.#nextDraw) return;
    this.#nextDraw = this.#isShown || this.canDraw() ? now + INTERVAL : Infinity;
    if (this.#nextDraw === Infinity) return;
    const amount = `${formatSize(this.#done)}  ${formatSize(Math.round((this.#done * 1000) / (now - this.#start)))}/s`;
    const share = this.total ? Math.min(1, this.#done / this.total) : undefined;
    const bar =
      share === undefined
        ? ''
        : `[${'#'.repeat(share * BAR_CELLS).padEnd(BAR_CELLS, '-')}] ${Math.floor(share * 100)}%  `;
    this.#isShown = true;
    this.draw(ERASE_LINE + bar + amount);
  }

  clear(): void {
    if (this.#isShown) this.draw(ERASE_LINE);
    this.#isShown = false;
  }
}
