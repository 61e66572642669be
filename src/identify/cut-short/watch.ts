import type { NoteSink } from '../../core/notes.js';
import { pdfEnding, zipEnding } from './documents.js';
import type { Ending } from './ending.js';
import { gzipEnding } from './gzip.js';
import { jpegEnding, pngEnding } from './images.js';

interface Format {
  readonly name: string;
  readonly signature: RegExp;
  readonly follow: () => Ending;
}

/** Signatures are in hex. JPEG's and gzip's take in a fourth byte, so that a random key all but never has one. */
const FORMATS: readonly Format[] = [
  { name: 'PNG image', signature: /^89504e470d0a1a0a/, follow: pngEnding },
  { name: 'JPEG image', signature: /^ffd8ff(?:[ce].|db|dd|fe)/, follow: jpegEnding },
  { name: 'PDF document', signature: /^255044462d3.2e/, follow: pdfEnding },
  { name: 'ZIP archive', signature: /^504b0304/, follow: zipEnding },
  { name: 'gzip data', signature: /^1f8b08[01]/, follow: gzipEnding },
];

const FIRST_BYTES = [0x89, 0xff, 0x25, 0x50, 0x1f];
const SIGNATURE_LENGTH = 8;

/** Watches a result go by, in constant memory, and notes a file that stops before its format's end. */
export class CutShortWatch {
  /** The first bytes, until they have decided the format. */
  #start: number[] | undefined = [];
  #found?: { name: string; ending: Ending };

  /** False once the first bytes have shown that there will be nothing to note. */
  get isWatching(): boolean {
    return !!(this.#start ?? this.#found);
  }

  push(chunk: Uint8Array): void {
    const start = this.#start;
    this.#found?.ending.push(chunk);
    if (!start || chunk.length === 0) return;
    this.#start = undefined;
    if (!FIRST_BYTES.includes(start[0] ?? chunk[0])) return;
    const taken = SIGNATURE_LENGTH - start.length;
    start.push(...chunk.subarray(0, taken));
    if (start.length < SIGNATURE_LENGTH) {
      this.#start = start;
      return;
    }
    const hex = start.map((byte) => byte.toString(16).padStart(2, '0')).join('');
    const format = FORMATS.find(({ signature }) => signature.test(hex));
    if (!format) return;
    this.#found = { name: format.name, ending: format.follow() };
    this.#found.ending.push(Uint8Array.from(start));
    this.#found.ending.push(chunk.subarray(taken));
  }

  finish(note: NoteSink): void {
    if (!this.#found?.ending.isCutShort()) return;
    note({ code: 'cut-short', message: `the ${this.#found.name} is cut short: its end is missing` });
  }
}
