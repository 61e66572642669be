import { counted, formatCount, formatSize } from '../../core/limits.js';
import { cellWidth, printable } from '../io/printable.js';
import { cutEnd, cutStart } from '../wrapping.js';
import { kindOf, type Lines, type Listing, type Row, type Totals } from './listing.js';

export interface TableSettings {
  readonly width: number;
  readonly hasColour: boolean;
  /** Each file's values go under its name. */
  readonly hasHeadings: boolean;
  readonly folds: boolean;
  readonly hasSummary: boolean;
}

/** At least so many like values are folded into one line. Fewer are no trouble to read past. */
const LONG_SERIES = 6;

/** Of like values that can be read, about a screen's worth comes before the fold. */
const READABLE_SHOWN = 20;

/** Rows are held to be aligned and folded, but no more than these. */
const MOST_HELD = 500;

/** So many kinds of value are counted in one file, which bounds the memory. */
const MOST_SERIES = 10_000;

const GAP = '  ';

/** The preview keeps this many cells, however long the keys are. So does the key, however narrow the screen is. */
const LEAST_PREVIEW = 22;
const LEAST_KEY = 10;

/** The terminal's codes for a file's name, and for the place, the key, the size, the kind and the preview. */
const HEADING_COLOUR = '35';
const COLOURS = ['32', '1', '0', '36', '2'];
const FOLD_COLOUR = '33';

/** The values of one file that are alike: of one kind, under keys that end in the same name. */
interface Series {
  readonly name: string;
  count: number;
  /** Those that are held, and would go into a fold. */
  foldable: Held[];
  fold?: Fold;
}

interface Fold {
  count: number;
  least: number;
  most: number;
  lastLine: number;
  /** Some of the series are shown above it. */
  readonly isRest: boolean;
}

interface Held {
  readonly row: Row;
  readonly saved?: string;
  /** Set if the row stands for this series' fold. */
  series?: Series;
}

/** The end of a key, less the numbers that tell like values apart: `integrity` of `/packages/a/integrity#2`. */
function nameOf(key: string): string {
  return /([^/]*)$/.exec(key.replace(/[#?]+\d+$/, '').replace(/(?:(?:^|\/)\d+)+$/, ''))?.[1] ?? '';
}

/** The preview of a hash, a random key or an image says little, and the hundredth says nothing. */
function isReadable({ charset, summary, mediaType }: Row): boolean {
  return !!charset || (summary !== undefined && !mediaType.startsWith('image/'));
}

/** A summary may start with the kind, which has a column of its own. */
function previewOf({ preview, summary, description }: Row): string {
  const repeated = `${description}, `;
  return preview === summary && preview.startsWith(repeated) ? preview.slice(repeated.length) : preview;
}

function cellsOf({ row, saved, series }: Held): string[] {
  const place = `${row.line}:${row.column}`;
  if (!series?.fold) {
    const last = saved === undefined ? previewOf(row) : `→ ${saved}`;
    // A summary names the kind better, and needs its room: at 80 columns a certificate's expiry would be cut.
    const isSummed = last === row.summary && kindOf(row) === row.description;
    return [place, row.key, formatSize(row.size), isSummed ? '' : kindOf(row), last].map(printable);
  }
  const { count, least, most, lastLine, isRest } = series.fold;
  const tally = `${formatCount(count)} ${isRest ? 'more' : 'values'}${lastLine > row.line ? `, to line ${lastLine}` : ''}`;
  const size = least === most ? formatSize(most) : `≤ ${formatSize(most)}`;
  return [place, series.name || '…', size, kindOf(row), tally].map(printable);
}

/** For a person: each file's values in columns that fit the screen, with long series of like values folded. */
export class Table implements Listing {
  #file?: string;
  #hasHeading = false;
  #hasPrinted = false;
  #held: Held[] = [];
  #series = new Map<string, Series>();
  /** They only ever widen within a file, so that later rows line up with those above. */
  #widths = [0, 0, 0, 0];
  #folds: boolean;
  #folded = 0;

  constructor(
    private readonly lines: Lines,
    private readonly settings: TableSettings,
  ) {
    this.#folds = settings.folds;
  }

  add(file: string, row: Row, saved?: string): void {
    this.#file = file;
    const series = this.#folds ? this.#seriesOf(row) : undefined;
    if (series?.fold) {
      this.#fold(series.fold, row);
      return;
    }
    const held = { row, saved };
    this.#held.push(held);
    const shown = isReadable(row) ? READABLE_SHOWN : 0;
    if (series && ++series.count > shown && series.foldable.push(held) === LONG_SERIES)
      this.#startFold(series);
    if (this.#held.length >= MOST_HELD) this.flush();
  }

  endFile(): void {
    this.#print(this.#held.splice(0));
    this.#series = new Map();
    this.#widths = [0, 0, 0, 0];
    this.#hasHeading = false;
  }

  /** A fold's count is known only at the end of its file, so it waits until then. */
  flush(): void {
    this.#print(this.#held.filter(({ series }) => !series));
    this.#held = this.#held.filter(({ series }) => series);
    for (const series of this.#series.values()) series.foldable = [];
    this.lines.flush();
  }

  unfold(): void {
    this.#folds = false;
    this.#print(this.#held.splice(0));
    this.lines.flush();
  }

  end({ values, filesWithValues, filesSearched }: Totals): void {
    const { hasSummary, hasHeadings, width } = this.settings;
    if (!hasSummary) return;
    const some = values > 0 && filesWithValues < filesSearched ? `${formatCount(filesWithValues)} of ` : '';
    const where = hasHeadings ? ` in ${some}${counted(filesSearched, 'file')}` : '';
    const folded = this.#folded > 0 ? `; ${formatCount(this.#folded)} folded (add "| cat" to list all)` : '';
    if (this.#hasPrinted) this.lines.add('');
    this.lines.add(cutEnd(`${values > 0 ? counted(values, 'value') : 'no values'}${where}${folded}`, width));
  }

  #seriesOf(row: Row): Series | undefined {
    const name = nameOf(row.key);
    const likeness = `${kindOf(row)}\n${isReadable(row)}\n${name}`;
    if (!this.#series.has(likeness) && this.#series.size < MOST_SERIES)
      this.#series.set(likeness, { name, count: 0, foldable: [] });
    return this.#series.get(likeness);
  }

  #startFold(series: Series): void {
    const { foldable, count } = series;
    series.fold = { count: 0, least: Infinity, most: 0, lastLine: 0, isRest: count > foldable.length };
    for (const { row } of foldable) this.#fold(series.fold, row);
    foldable[0].series = series;
    this.#held = this.#held.filter((held) => held.series || !foldable.includes(held));
  }

  #fold(fold: Fold, { size, line }: Row): void {
    this.#folded++;
    fold.count++;
    fold.least = Math.min(fold.least, size);
    fold.most = Math.max(fold.most, size);
    fold.lastLine = line;
  }

  #print(held: readonly Held[]): void {
    if (held.length === 0) return;
    if (this.settings.hasHeadings && !this.#hasHeading) {
      if (this.#hasPrinted) this.lines.add('');
      this.lines.add(
        this.#painted(cutStart(printable(this.#file ?? ''), this.settings.width), HEADING_COLOUR),
      );
    }
    this.#hasHeading = this.#hasPrinted = true;
    const rows = held.map(cellsOf);
    this.#widths = this.#widths.map((width, at) =>
      Math.max(width, ...rows.map((cells) => cellWidth(cells[at]))),
    );
    const widths = this.#fittedWidths();
    for (const [index, cells] of rows.entries()) this.lines.add(this.#draw(cells, widths, held[index]));
  }

  /** The kind gets at most a quarter of the screen, and the key what the preview can spare. */
  #fittedWidths(): number[] {
    const { width } = this.settings;
    const [place, key, size, wholeKind] = this.#widths;
    const kind = Math.min(wholeKind, Math.ceil(width / 4));
    const spare = width - place - size - kind - 4 * GAP.length - LEAST_PREVIEW;
    return [place, Math.min(key, Math.max(LEAST_KEY, spare)), size, kind];
  }

  #draw(
    [place, key, size, kind, last]: readonly string[],
    widths: readonly number[],
    { saved, series }: Held,
  ): string {
    const padding = (cell: string, at: number): string =>
      ' '.repeat(Math.max(0, widths[at] - cellWidth(cell)));
    const [shortKey, shortKind] = [cutStart(key, widths[1]), cutEnd(kind, widths[3])];
    const cells = [
      place + padding(place, 0),
      shortKey + padding(shortKey, 1),
      padding(size, 2) + size,
      shortKind + padding(shortKind, 3),
      last,
    ];
    const drawn: string[] = [];
    for (let at = 0, room = this.settings.width; at < cells.length && room > 0; at++) {
      const isLast = at === widths.length;
      if (at === widths.length - 1 && kind === '') continue;
      // The end of a path says more than its start.
      const cell = (isLast && saved !== undefined ? cutStart : cutEnd)(cells[at], room);
      drawn.push(this.#painted(cell, isLast && series ? FOLD_COLOUR : COLOURS[at]));
      room -= cellWidth(cell) + GAP.length;
    }
    return drawn.join(GAP);
  }

  #painted(text: string, colour: string): string {
    return this.settings.hasColour ? `\x1b[${colour}m${text}\x1b[0m` : text;
  }
}
