import type { ListedValue } from '../../jobs/find/types.js';
import { STDOUT } from '../io/descriptor.js';
import { printable, printableJson } from '../io/printable.js';
import { BufferedWriter } from '../io/writer.js';

/** What is printed of a value. It is plain data, which can pass between threads. */
export type Row = Omit<ListedValue, 'write'>;

/** What a whole search came to. */
export interface Totals {
  values: number;
  filesWithValues: number;
  filesSearched: number;
}

/** Prints what a search finds. */
export interface Listing {
  /** Absent if only the number of values is printed. `saved` is where `--out-dir` put the value. */
  add?(file: string, value: Row, saved?: string): void;
  /** After the last value of a file that has some. */
  endFile?(file: string, count: number): void;
  /** Prints what it holds. */
  flush(): void;
  /** Prints any folds, and folds no more. */
  unfold?(): void;
  end?(totals: Totals): void;
}

/** So many characters are written at a time. */
const BATCH_LENGTH = 16384;

/** Standard output. `beforeWrite` is called before anything goes there. */
export class Lines {
  readonly #writer = new BufferedWriter(STDOUT, 'standard output');
  #text = '';

  constructor(private readonly beforeWrite: () => void) {}

  add(line: string): void {
    this.#text += `${line}\n`;
    if (this.#text.length >= BATCH_LENGTH) this.flush();
  }

  flush(): void {
    if (this.#text === '') return;
    const bytes = Buffer.from(this.#text);
    this.#text = '';
    this.beforeWrite();
    this.#writer.write(bytes);
    this.#writer.end();
  }
}

export function kindOf({ description, layers, evidence }: Row): string {
  const under = layers.reduce((inner, { name }) => ` in ${name}${inner}`, '');
  return `${description}${under}${evidence === 'doubtful' ? ' (doubtful)' : ''}`;
}

function jsonLine(file: string, value: Row, saved?: string): string {
  const { key, line, column, start, end, size, sha256, mediaType, evidence, layers, preview, summary } =
    value;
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
      summary,
      saved,
    }),
  );
}

function plainLine(file: string, value: Row, saved?: string): string {
  const { key, line, column, size, preview } = value;
  const last = saved === undefined ? '' : `\t${printable(saved)}`;
  return `${printable(file)}:${line}:${column}\t${printable(key)}\t${size}\t${kindOf(value)}\t${printable(preview)}${last}`;
}

/** For a program: JSON, or fields with tabs between them. */
export function lineListing(lines: Lines, isJson: boolean): Listing {
  const lineOf = isJson ? jsonLine : plainLine;
  return { add: (file, value, saved) => lines.add(lineOf(file, value, saved)), flush: () => lines.flush() };
}

/** A line for each file that has a value. */
export function fileListing(lines: Lines, hasCounts: boolean): Listing {
  return {
    endFile: (file, count) => lines.add(hasCounts ? `${printable(file)}:${count}` : printable(file)),
    flush: () => lines.flush(),
  };
}
