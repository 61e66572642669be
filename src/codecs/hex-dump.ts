/** Enough for two lines of a wide dump. */
const LONGEST_HEAD = 1024;

const LONGEST_OFFSET = 16;

/** A line whose first group of digits may be an offset. */
const OFFSET_AND_MORE = /^\s*[\da-f]{4,16}[ \t]+[\da-f]/i;

/** One line is enough where a round number with leading zeros stands before groups of another width. */
function hasOffset(line: string): boolean {
  const [offset, ...groups] = line.trim().split(/\s+/);
  const width = groups[0].length;
  if (!/^00.*0$/.test(offset) || width === offset.length) return false;
  if (groups.slice(0, 16).some(({ length }) => length !== width)) return false;
  // One short group may be the end of plain hex, which has no wider gap before it.
  if (groups.length === 1) return width === 2 && /\S\s\s+\S/.test(line);
  return width === 2 || (/^0+$/.test(offset) && [4, 8, 16].includes(width));
}

/** The second line starts with the first one's offset plus its bytes, in one of the bases that od has. */
function countsOn(first: string, second: string): boolean {
  const [offset, ...groups] = first.trim().split(/\s+/);
  const [next] = second.trim().split(/\s+/);
  const bytes = groups.join('').length / 2;
  // A small table of numbers may count so by chance.
  if (next.length !== offset.length || (groups[0].length === offset.length && bytes < 16)) return false;
  return [16, 10, 8].some((base) => Number.parseInt(next, base) === Number.parseInt(offset, base) + bytes);
}

/** Tells a dump, whose offsets are hex too, from plain hex by its first two lines. */
export class DumpWatcher {
  #isWatching = true;
  #seen = 0;
  #line = '';
  #hasBlank = false;
  #firstLine?: string;

  /** The index of the character that ends a line of a dump, or -1. */
  push(chunk: Uint8Array): number {
    for (let at = 0; this.#isWatching && at < chunk.length; at++) {
      const byte = chunk[at];
      const isBlank = byte === 0x20 || byte === 0x09;
      const isDigit = (byte >= 0x30 && byte <= 0x39) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);
      if (isBlank || isDigit) {
        this.#line += String.fromCharCode(byte);
        this.#hasBlank ||= isBlank;
        if (!this.#hasBlank && this.#line.length > LONGEST_OFFSET) this.#isWatching = false;
      } else if (this.endLine()) return at;
      else if (byte !== 0x0a && byte !== 0x0d) this.#isWatching = false;
      if (++this.#seen > LONGEST_HEAD) this.#isWatching = false;
    }
    return -1;
  }

  /** Whether the line that ends here shows the input to be a dump. */
  endLine(): boolean {
    const line = this.#line;
    this.#line = '';
    if (!this.#isWatching || !line.trim()) return false;
    if (this.#firstLine) {
      this.#isWatching = false;
      return countsOn(this.#firstLine, line);
    }
    this.#firstLine = line;
    this.#isWatching = OFFSET_AND_MORE.test(line);
    return this.#isWatching && hasOffset(line);
  }
}
