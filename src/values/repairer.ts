import { AcceleratedDecoder } from '../codecs/base64/accelerated.js';
import { isWhitespace, NOT_BASE64, PAD, URL_ONLY, VALUES } from '../codecs/base64/alphabet.js';
import type { Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import type { NoteCode, NoteSink } from '../core/notes.js';
import { ESCAPE_NOTES, type EscapeKind, LONGEST_ESCAPE, mayStartEscape, readEscape } from './escapes.js';
import type { Base64Facts, ReadSettings, ValueDecoder } from './site.js';

/** What a space in the Base64 stands for. */
export type Spaces =
  | 'whitespace'
  /** A lost `+` between two digits, and whitespace at either end of a line. */
  | 'inner-plus'
  /** A lost `+` anywhere before the padding. */
  | 'all-plus'
  /** None was seen between digits when the input was judged, so one that comes later is an error. */
  | 'unexpected';

export interface RepairRules {
  readonly spaces: Spaces;
  /** The escapes that belong to the format: no repair, so they get no note and `strict` takes them. */
  readonly native?: EscapeKind;
  readonly format?: string;
}

/** The hint and choices for an error about ambiguous spaces. `format` is absent for raw Base64. */
export function waysWithSpaces(format?: string): Pick<SextetError, 'hint' | 'choices'> {
  const skip = { label: 'The spaces are only whitespace', options: { from: format ?? 'raw' } };
  if (format)
    return { hint: `--from ${format} skips the spaces; if they were "+", put those back`, choices: [skip] };
  return {
    hint: '--from raw skips the spaces; --from query reads each as "+"',
    choices: [skip, { label: 'Each space is a lost +', options: { from: 'query' } }],
  };
}

/** A better hint than the decoder's for the stray character at the start of `text`, if there is one. */
function hintForStray(text: Uint8Array, { strict }: ReadSettings): string | undefined {
  if (strict) return 'without --strict, whitespace is skipped, escapes are repaired and envelopes are found';
  const [first, second, third] = text;
  if (first === 0xe2 && second === 0x80 && third === 0xa6)
    return 'a program shortened the value; copy it from its source';
  if (first === 0x2e)
    return 'if this is "...", the value was shortened; if it is a JWT, give the token alone';
  if (first === 0x3a)
    return 'if a key or a label stands before the value, the value may be too short to tell from a word; give it alone';
  if (first === 0x2c || first === 0x3b) return 'if this is a data URI, it must start with "data:"';
  if (first === 0x22 || first === 0x27) return 'quotes are removed only as a pair around the whole value';
  if (first < 0x20 || first >= 0x7f) return 'this may not be Base64 at all; did you mean to encode it?';
  return undefined;
}

const SPACE = 0x20;
const PLUSES = /* @__PURE__ */ new Uint8Array(4096).fill(0x2b);

/** Decodes Base64 as people paste it. Clean stretches go straight to the decoder, and so to the kernel. */
export class Repairer implements ValueDecoder {
  readonly #decoder: AcceleratedDecoder;
  readonly #noted = new Set<string>();
  readonly #single = new Uint8Array(1);
  /** The start of an escape that a chunk's edge may have cut. */
  #held: Uint8Array = new Uint8Array();
  #offset = 0;
  /** Spaces since the last digit on this line; -1 with no such digit. */
  #gap = -1;
  #padding = 0;
  #lacksPadding = false;

  constructor(
    private readonly rules: RepairRules,
    private readonly settings: ReadSettings,
    private readonly note: NoteSink,
    private readonly layout?: () => Pick<Base64Facts, 'wrap' | 'lineEnding'>,
  ) {
    this.#decoder = new AcceleratedDecoder(
      { strict: settings.strict, alphabet: settings.alphabet },
      settings.kernel,
    );
    this.#decoder.skipsLineBreaks = true;
    this.#decoder.skipsSpaces &&= rules.spaces === 'whitespace';
  }

  get mark(): number {
    return this.#decoder.mark;
  }

  get facts(): Base64Facts {
    const flag = this.#decoder.alphabetFlag;
    const alphabet = flag ? (flag === URL_ONLY ? 'base64url' : 'base64') : undefined;
    return {
      alphabet,
      padding: this.#padding,
      lacksPadding: this.#lacksPadding,
      wrap: 0,
      ...this.layout?.(),
    };
  }

  push(chunk: Uint8Array, emit: Sink): void {
    let text = chunk;
    if (this.#held.length > 0) {
      text = new Uint8Array(this.#held.length + chunk.length);
      text.set(this.#held);
      text.set(chunk, this.#held.length);
    }
    this.#read(text, false, emit);
  }

  finish(emit: Sink): void {
    this.#read(this.#held, true, emit);
    const decoder = this.#decoder;
    this.#lacksPadding = decoder.count > 0 && decoder.padding === 0;
    decoder.finish(emit);
    if (decoder.hasTrailingBits) {
      this.#noteOnce(
        'trailing-bits',
        'the last character has bits that belong to no byte; the input may be cut short',
      );
    }
  }

  #read(text: Uint8Array, isLast: boolean, emit: Sink): void {
    let at = 0;
    while (at < text.length) {
      const rest = text.subarray(at);
      this.#decoder.offset = this.#offset;
      let taken = this.#gap > 0 ? 0 : this.#decoder.readDigits(rest, emit);
      if (taken > 0) this.#gap = isWhitespace(rest[taken - 1]) ? -1 : 0;
      else if (rest[0] === SPACE && !this.settings.strict) taken = this.#readBlanks(rest, emit);
      else if (!mayStartEscape(rest[0])) taken = this.#readByte(rest[0], rest, emit);
      else if (isLast || rest.length >= LONGEST_ESCAPE) taken = this.#readEscape(rest, emit);
      else break;
      at += taken;
      this.#offset += taken;
    }
    if (at < text.length || this.#held.length > 0) this.#held = new Uint8Array(text.subarray(at));
  }

  #readEscape(text: Uint8Array, emit: Sink): number {
    const found = readEscape(text);
    const isNative = found?.kind === this.rules.native;
    if (!found || (this.settings.strict && !isNative)) return this.#readByte(text[0], text, emit);
    this.#readByte(found.byte, text, emit);
    if (!isNative) this.#noteOnce('repair', ESCAPE_NOTES[found.kind]);
    return found.length;
  }

  /** `source` is the input from this byte on. */
  #readByte(byte: number, source: Uint8Array, emit: Sink): number {
    const decoder = this.#decoder;
    const isDigit = VALUES[byte] < NOT_BASE64;
    if (this.settings.strict) return this.#decode(byte, source, emit);
    if (byte === SPACE) return this.#readSpaces(1, emit);
    if (isDigit && this.#gap > 0) this.#fillGap(emit);
    if (isDigit && decoder.padding > 0 && decoder.count + decoder.padding === 4) {
      decoder.finish(emit);
      this.#noteOnce('repair', 'joined pieces that were each padded');
    }
    this.#gap = isDigit ? 0 : -1;
    return isWhitespace(byte) ? 1 : this.#decode(byte, source, emit);
  }

  /** The spaces at the start of `text`; or, if they only end a line, all whitespace up to the next digit. */
  #readBlanks(text: Uint8Array, emit: Sink): number {
    let count = 1;
    while (text[count] === SPACE) count++;
    if (this.rules.spaces === 'all-plus' || !isWhitespace(text[count])) return this.#readSpaces(count, emit);
    while (isWhitespace(text[count])) count++;
    this.#gap = -1;
    return count;
  }

  #readSpaces(count: number, emit: Sink): number {
    const { spaces } = this.rules;
    if (spaces === 'whitespace' || this.#decoder.padding > 0) return count;
    if (spaces === 'all-plus') {
      this.#restorePluses(this.#offset, count, emit);
    } else if (this.#gap >= 0) {
      this.#gap += count;
    }
    return count;
  }

  #fillGap(emit: Sink): void {
    if (this.rules.spaces !== 'unexpected') {
      this.#restorePluses(this.#offset - this.#gap, this.#gap, emit);
      return;
    }
    throw new SextetError('ambiguous', 'a space inside a line, where the start of the input had none', {
      offset: this.#offset - Math.min(this.#gap, LONGEST_ESCAPE),
      ...waysWithSpaces(this.rules.format),
    });
  }

  #restorePluses(offset: number, count: number, emit: Sink): void {
    for (let left = count; left > 0; left -= PLUSES.length) {
      this.#decoder.offset = offset + count - left;
      this.#decoder.push(PLUSES.subarray(0, left), emit);
    }
    this.#noteOnce('repair', 'read each space as a "+" that was lost, as happens in a URL or a form');
  }

  #decode(byte: number, source: Uint8Array, emit: Sink): 1 {
    this.#single[0] = byte;
    this.#decoder.offset = this.#offset;
    try {
      this.#decoder.push(this.#single, emit);
    } catch (error) {
      const isStray = error instanceof SextetError && error.code === 'invalid-character';
      throw isStray
        ? Object.assign(error, { hint: hintForStray(source, this.settings) ?? error.hint })
        : error;
    }
    if (byte === PAD) this.#padding++;
    return 1;
  }

  #noteOnce(code: NoteCode, message: string): void {
    if (this.#noted.has(message)) return;
    this.#noted.add(message);
    this.note({ code, message });
  }
}
