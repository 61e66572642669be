import type { Sink } from '../../core/coder.js';
import { flagOf, NOT_BASE64, PAD, URL_ONLY, VALUES } from './alphabet.js';
import type { DecodeOptions } from './decoder.js';

const CR = 0x0d;
const LF = 0x0a;

/** Decodes lines that are each faultless Base64 and nothing else, in one pass and with no object for a line. */
export class PlainLineDecoder {
  #output = new Uint8Array();

  /** `mayBeMore` is asked of each line with a `-` or `_`, which can also join a value to a prefix or a signature. */
  constructor(
    private readonly options: DecodeOptions,
    private readonly mayBeMore: (text: Uint8Array, start: number, end: number) => boolean,
  ) {}

  /** Writes each line's bytes and an LF, from `start` up to the first line that is not plain. `text` ends with an LF. */
  decode(text: Uint8Array, start: number, emit: Sink): { end: number; lineCount: number } {
    if (this.#output.length < text.length - start) this.#output = new Uint8Array(text.length - start);
    const output = this.#output;
    // A local, because the engine checks at each use that an import has been initialised.
    const values = VALUES;
    const { strict, alphabet } = this.options;
    const alphabetFlag = flagOf(alphabet);
    const lastGroup = text.length - 4;
    let end = start;
    let written = 0;
    let lineCount = 0;
    while (end < text.length) {
      let at = end;
      let to = written;
      let flags = alphabetFlag;
      for (; at < lastGroup; at += 4, to += 3) {
        const a = values[text[at]];
        const b = values[text[at + 1]];
        const c = values[text[at + 2]];
        const d = values[text[at + 3]];
        if ((flags | a | b | c | d) >= NOT_BASE64) break;
        flags |= a | b | c | d;
        // The alphabet flags need no mask: after these shifts they are still above the eight bits that are stored.
        output[to] = (a << 2) | (b >> 4);
        output[to + 1] = (b << 4) | (c >> 2);
        output[to + 2] = (c << 6) | d;
      }
      let count = 0;
      let bits = 0;
      for (; (flags | values[text[at]]) < NOT_BASE64; at++, count++) {
        flags |= values[text[at]];
        bits = (bits << 6) | (values[text[at]] & 63);
      }
      const isUrl = (flags & NOT_BASE64) === URL_ONLY;
      if (count > 0) {
        const spareBits = 8 - 2 * count;
        if (count === 1 || bits & ((1 << spareBits) - 1)) break;
        if (count === 3) output[to++] = bits >> 10;
        output[to++] = bits >> spareBits;
        if (text[at] === PAD && (count === 3 || text[at + 1] === PAD)) at += 4 - count;
        else if (strict && !isUrl) break;
      }
      if (isUrl && this.mayBeMore(text, end, at)) break;
      if (text[at] === CR) at++;
      if (text[at] !== LF) break;
      output[to] = LF;
      written = to + 1;
      end = at + 1;
      lineCount++;
    }
    if (written > 0) emit(output.subarray(0, written));
    return { end, lineCount };
  }
}
