import { formatSize } from '../../core/limits.js';
import type { ListedValue } from '../../jobs/find/types.js';
import { STDOUT } from '../io/descriptor.js';
import { cellWidth, printable, printableJson } from '../io/printable.js';
import { BufferedWriter } from '../io/writer.js';

/** Prints a line for each value. */
export interface Listing {
  /** `saved` is where `--out-dir` put it. */
  add(file: string, value: ListedValue, saved?: string): void;
  flush(): void;
}

/** So many characters are written at a time. */
const BATCH_LENGTH = 16384;

class Lines {
  readonly #writer = new BufferedWriter(STDOUT, 'standard output');
  #text = '';

  add(line: string): void {
    this.#text += `${line}\n`;
    if (this.#text.length >= BATCH_LENGTH) this.flush();
  }

  flush(): void {
    if (this.#text === '') return;
    const bytes = Buffer.from(this.#text);
    this.#text = '';
    this.#writer.write(bytes);
    this.#writer.end();
  }
}

function kindOf({ description, layers, evidence }: ListedValue): string {
  const under =
    layers.length > 0
      ? ` in ${layers
          .map(({ name }) => name)
          .reverse()
          .join(' in ')}`
      : '';
  return `${description}${under}${evidence === 'doubtful' ? ' (doubtful)' : ''}`;
}

function jsonLine(file: string, value: ListedValue, saved?: string): string {
  const { key, line, column, start, end, size, sha256, mediaType, evidence, layers, preview } = value;
  return printableJson(
    JSON.stringify({
      file,
      key,
      line,
      column,
      start,
      end,
      size,
      sha256,
      mediaType,
      evidence,
      layers,
      preview,
      saved,
    }),
  );
}

function plainLine(file: string, value: ListedValue, saved?: string): string {
  const { key, line, column, size, preview } = value;
  const last = saved === undefined ? '' : `\t${printable(saved)}`;
  return `${printable(file)}:${line}:${column}\t${printable(key)}\t${size}\t${kindOf(value)}\t${printable(preview)}${last}`;
}

/** For a program: JSON, or fields with tabs between them. */
export function lineListing(isJson: boolean): Listing {
  const lines = new Lines();
  const lineOf = isJson ? jsonLine : plainLine;
  return { add: (file, value, saved) => lines.add(lineOf(file, value, saved)), flush: () => lines.flush() };
}

/** Rows are held to be aligned: at most so many, and for so many milliseconds. */
const MOST_ROWS = 500;
const LONGEST_HOLD = 300;

/** A longer cell pushes only its own row out of line. */
const WIDEST_COLUMN = 44;
const SHORTEST_PREVIEW = 12;

/** The terminal's codes for the place, the key, the size, the kind and the preview. */
const COLOURS = ['35', '1', '32', '36', '2'];
const SIZE_COLUMN = 2;

function cutTo(text: string, width: number): string {
  if (cellWidth(text) <= width) return text;
  const characters = [...text];
  while (cellWidth(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}

/** For a person: columns that only ever widen, so that later rows line up with those above. */
export class TableListing implements Listing {
  readonly #lines = new Lines();
  readonly #widths = [0, 0, 0, 0];
  #rows: { cells: string[]; isPath: boolean }[] = [];
  #heldSince = 0;

  constructor(
    private readonly screenWidth: number,
    private readonly hasColour: boolean,
  ) {}

  add(file: string, value: ListedValue, saved?: string): void {
    const { key, line, column, size, preview } = value;
    const last = saved === undefined ? preview : `→ ${saved}`;
    const cells = [`${file}:${line}:${column}`, key, formatSize(size), kindOf(value), last].map(printable);
    for (const [at, width] of this.#widths.entries())
      if (cellWidth(cells[at]) <= WIDEST_COLUMN) this.#widths[at] = Math.max(width, cellWidth(cells[at]));
    if (this.#rows.push({ cells, isPath: saved !== undefined }) === 1) this.#heldSince = Date.now();
    if (this.#rows.length >= MOST_ROWS || this.isDue) this.flush();
  }

  get isDue(): boolean {
    return this.#rows.length > 0 && Date.now() - this.#heldSince > LONGEST_HOLD;
  }

  flush(): void {
    for (const { cells, isPath } of this.#rows.splice(0)) this.#lines.add(this.#draw(cells, isPath));
    this.#lines.flush();
  }

  #draw(cells: readonly string[], isPath: boolean): string {
    const padded = this.#widths.map((width, at) => {
      const padding = ' '.repeat(Math.max(0, width - cellWidth(cells[at])));
      return at === SIZE_COLUMN ? padding + cells[at] : cells[at] + padding;
    });
    const room = this.screenWidth - cellWidth(padded.join('  ')) - 2;
    const last = cells[padded.length];
    return [...padded, isPath || room < SHORTEST_PREVIEW ? last : cutTo(last, room)]
      .map((cell, at) => (this.hasColour ? `\x1b[${COLOURS[at]}m${cell}\x1b[0m` : cell))
      .join('  ');
  }
}
