// Steps over the blocks of a deflate stream (RFC 1951) without making their output. Unlike an inflater it needs
// no earlier output, so it can start at any block, and its time does not grow with what the data expands to.

/** A canonical Huffman code: how many codes have each length, and the symbols in the order of their codes. */
interface Code {
  readonly counts: Uint16Array;
  readonly symbols: Uint16Array;
  /** The share of the code space that is unused, in units of the longest code. Below 0 the code is impossible. */
  readonly unused: number;
}

const LONGEST_CODE = 15;
const END_OF_BLOCK = 256;
const LAST_LENGTH = 285;
const LAST_DISTANCE = 29;
const LENGTHS_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export const STORED = 0;
export const FIXED = 1;
export const DYNAMIC = 2;

function codeOf(lengths: Uint8Array): Code {
  const counts = new Uint16Array(LONGEST_CODE + 1);
  let unused = 1 << LONGEST_CODE;
  for (const length of lengths) {
    counts[length]++;
    if (length > 0) unused -= 1 << (LONGEST_CODE - length);
  }
  const starts = new Uint16Array(LONGEST_CODE + 2);
  for (let length = 1; length <= LONGEST_CODE; length++) starts[length + 1] = starts[length] + counts[length];
  const symbols = new Uint16Array(lengths.length);
  for (const [symbol, length] of lengths.entries()) if (length > 0) symbols[starts[length]++] = symbol;
  return { counts, symbols, unused };
}

let fixed: [literals: Code, distances: Code] | undefined;

function fixedCodes(): [Code, Code] {
  fixed ??= [
    codeOf(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)),
    codeOf(new Uint8Array(32).fill(5)),
  ];
  return fixed;
}

export class DeflateBlocks {
  /** In bits. Past the end of the bytes, zeros are read. */
  position = 0;
  /** Of the block last met. */
  isFinal = false;
  type = STORED;

  readonly #lengthsOfLengths = new Uint8Array(LENGTHS_ORDER.length);

  constructor(private readonly bytes: Uint8Array) {}

  get isPastEnd(): boolean {
    return this.position > this.bytes.length * 8;
  }

  /** The type that a block at `position` would have. */
  get nextType(): number {
    return this.#peek(3) >> 1;
  }

  /** Steps over one block. False if it is not valid, or runs past the end. */
  skip(): boolean {
    this.isFinal = this.#read(1) === 1;
    this.type = this.#read(2);
    const isValid =
      this.type === STORED
        ? this.#skipStored()
        : this.type === FIXED
          ? this.#skipSymbols(...fixedCodes())
          : this.type === DYNAMIC && this.#skipDynamic();
    return isValid && !this.isPastEnd;
  }

  /** At most 16 bits. */
  #peek(count: number): number {
    const { bytes, position } = this;
    const at = position >> 3;
    return (
      ((bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> (position & 7)) & ((1 << count) - 1)
    );
  }

  #read(count: number): number {
    const value = this.#peek(count);
    this.position += count;
    return value;
  }

  /** -1 if the bits are no code. */
  #readSymbol({ counts, symbols }: Code): number {
    let bits = this.#peek(LONGEST_CODE);
    // The code so far, counted from the first code of its length.
    let rank = 0;
    for (let length = 1, index = 0; length <= LONGEST_CODE; length++, bits >>= 1) {
      rank = rank * 2 + (bits & 1);
      if (rank < counts[length]) {
        this.position += length;
        return symbols[index + rank];
      }
      rank -= counts[length];
      index += counts[length];
    }
    this.position += LONGEST_CODE;
    return -1;
  }

  #skipStored(): boolean {
    this.position = (this.position + 7) & ~7;
    const length = this.#read(16);
    if ((length ^ this.#read(16)) !== 0xffff) return false;
    this.position += length * 8;
    return true;
  }

  #skipDynamic(): boolean {
    const literalCount = this.#read(5) + 257;
    const total = literalCount + this.#read(5) + 1;
    const given = this.#read(4) + 4;
    // Most places that are no block fail here, so this is checked before anything is built.
    let unused = 128;
    for (let index = 0; index < LENGTHS_ORDER.length; index++) {
      const length = index < given ? this.#read(3) : 0;
      this.#lengthsOfLengths[LENGTHS_ORDER[index]] = length;
      if (length > 0) unused -= 128 >> length;
    }
    if (unused !== 0) return false;
    const lengthCode = codeOf(this.#lengthsOfLengths);
    const lengths = new Uint8Array(total);
    for (let at = 0; at < total; ) {
      const symbol = this.#readSymbol(lengthCode);
      const times = symbol < 16 ? 1 : symbol === 18 ? 11 + this.#read(7) : 3 + this.#read(symbol - 14);
      if (at + times > total) return false;
      lengths.fill(symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0, at, at + times);
      at += times;
    }
    const codes = [codeOf(lengths.subarray(0, literalCount)), codeOf(lengths.subarray(literalCount))];
    // Only a code of one symbol, or of none, may leave room.
    const isComplete = ({ unused, counts, symbols }: Code): boolean =>
      unused === 0 || symbols.length - counts[0] <= 1;
    return lengths[END_OF_BLOCK] > 0 && codes.every(isComplete) && this.#skipSymbols(codes[0], codes[1]);
  }

  #skipSymbols(literals: Code, distances: Code): boolean {
    while (!this.isPastEnd) {
      const symbol = this.#readSymbol(literals);
      if (symbol === END_OF_BLOCK) return true;
      if (symbol < 0 || symbol > LAST_LENGTH) return false;
      if (symbol < END_OF_BLOCK) continue;
      // §3.2.5: the extra bits grow by one for every four lengths, and for every two distances.
      if (symbol < LAST_LENGTH) this.position += Math.max(0, (symbol - 261) >> 2);
      const distance = this.#readSymbol(distances);
      if (distance < 0 || distance > LAST_DISTANCE) return false;
      this.position += Math.max(0, (distance >> 1) - 1);
    }
    return false;
  }
}

/** Whether the bytes are valid blocks from start to end. It tells noise far more quickly than an inflater does. */
export function isDeflateStream(bytes: Uint8Array): boolean {
  const blocks = new DeflateBlocks(bytes);
  while (blocks.skip()) if (blocks.isFinal) return Math.ceil(blocks.position / 8) === bytes.length;
  return false;
}
