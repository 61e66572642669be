import { ByteCollector } from '../core/bytes.js';
import { type Coder, passThrough, type Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { FROM_UTF8, located, type Origin } from './locator.js';
import type { Advance } from './position.js';
import { type Charset, isUtf32, readBom, UTF_8, utf16ByFirstCharacter } from './unicode-forms.js';
import type { Transcoder } from './utf16.js';

/** Enough to tell a BOM, UTF-16 and UTF-32 apart. */
const SNIFF_LENGTH = 4;

export interface TextInputOptions {
  /** Chooses the charset from the first four bytes, in place of the usual rules. */
  readonly sniff?: (start: Uint8Array) => Charset | undefined;
  /** Used unless a BOM says otherwise. */
  readonly charset?: Charset;
  /** The bytes are a string's UTF-8, and offsets should count its code units. */
  readonly fromString?: boolean;
  /** The kernel's line counter. */
  readonly advance?: Advance;
}

/**
 * The one place where text comes in. Drops a BOM, turns UTF-16 or a named charset into UTF-8 for `reader`,
 * and places the reader's errors in the input as given. UTF-8 itself passes unchecked.
 */
export class TextInput implements Coder {
  /** Known once four bytes have come, or at the end. */
  charset: Charset = UTF_8;
  origin: Origin = FROM_UTF8;
  hasBom = false;

  readonly #start = new ByteCollector();
  #reader?: Coder;
  #transcoder?: Transcoder;
  /** Set to make the located reader fail at the place that it has reached. */
  #isInvalid = false;

  constructor(
    private readonly reader: Coder = passThrough,
    private readonly options: TextInputOptions = {},
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    let rest = chunk;
    if (!this.#reader) {
      const wanted = SNIFF_LENGTH - this.#start.length;
      this.#start.add(chunk.subarray(0, wanted));
      if (chunk.length < wanted) return;
      rest = chunk.subarray(wanted);
    }
    this.#forward(this.#reader ?? this.#begin(emit), rest, emit);
  }

  finish(emit: Sink): void {
    const reader = this.#reader ?? this.#begin(emit);
    this.#transcoder?.finish((text) => reader.push(text, emit));
    this.#isInvalid = !!this.#transcoder?.failed;
    reader.finish(emit);
  }

  #forward(reader: Coder, bytes: Uint8Array, emit: Sink): void {
    if (!this.#transcoder) {
      if (bytes.length > 0) reader.push(bytes, emit);
      return;
    }
    this.#transcoder.push(bytes, (text) => reader.push(text, emit));
    if (this.#transcoder.failed) this.finish(emit);
  }

  #begin(emit: Sink): Coder {
    const { charset, fromString, advance, sniff } = this.options;
    const start = this.#start.view();
    const sniffed = sniff?.(start);
    if (!fromString && !sniffed && isUtf32(start)) {
      throw new SextetError('invalid-text', 'the input is UTF-32 or not text', {
        offset: 0,
        line: 1,
        column: 1,
        hint: 'save it as UTF-8',
      });
    }
    const bom = readBom(start);
    this.hasBom = !!bom;
    if (!fromString)
      this.charset = sniffed ?? bom?.charset ?? charset ?? utf16ByFirstCharacter(start) ?? UTF_8;
    this.#transcoder = this.charset.createTranscoder?.();
    // A legacy charset is counted at a byte a character, which is exact for the single-byte ones.
    const unitSize = this.charset.name.startsWith('utf-16')
      ? 2
      : fromString || this.#transcoder
        ? 1
        : undefined;
    this.origin = { skipped: bom ? (fromString ? 1 : bom.length) : 0, unitSize };
    this.#reader = located(this.#failingOnBadBytes(), this.origin, advance);
    this.#forward(this.#reader, start.subarray(bom?.length), emit);
    return this.#reader;
  }

  #failingOnBadBytes(): Coder {
    const { reader } = this;
    let offset = 0;
    return {
      get mark() {
        return reader.mark;
      },
      push(text, emit) {
        offset += text.length;
        reader.push(text, emit);
      },
      finish: (emit) => {
        if (!this.#isInvalid) return reader.finish(emit);
        throw new SextetError('invalid-text', `the input is not valid ${this.charset.name} here`, {
          offset,
          hint: 'it may be cut short, or in another charset, which --charset names',
        });
      },
    };
  }
}
