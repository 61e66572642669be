import { AcceleratedEncoder } from '../../codecs/base64/accelerated.js';
import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import type { Coder, Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { isWhitespace } from '../../json/grammar.js';
import { JsonMinifier } from '../../json/minifier.js';
import type { JsonReaderOptions } from '../../json/reader.js';
import { RelaxedMinifier } from '../../json/relaxed.js';
import type { Kernel } from '../../kernel/types.js';
import { type LineHandler, type LinePlace, LineSplitter, placeInLine } from '../../text/line-splitter.js';
import { FROM_UTF8 } from '../../text/locator.js';
import { TextInput } from '../../text/text-input.js';
import { readBom } from '../../text/unicode-forms.js';
import { utf8 } from '../../text/utf8.js';

/** Writes each line's Base64 on a line of its own. Blank lines are values among bytes, and nothing among JSON. */
class LineEncoder implements LineHandler {
  readonly #encoder: Coder;
  readonly #lineEnding: Uint8Array;
  #minifier?: Coder;
  #line: LinePlace = { number: 0, offset: 0 };
  #isBlank = true;
  #size = 0;

  constructor(
    options: Required<EncodeOptions>,
    private readonly json: JsonReaderOptions | undefined,
    private readonly kernel: Kernel | undefined,
    private readonly onValue: (size: number) => void,
  ) {
    this.#encoder = new AcceleratedEncoder(options, kernel);
    this.#lineEnding = utf8(options.lineEnding);
  }

  begin(line: LinePlace): void {
    this.#line = line;
    this.#isBlank = true;
    this.#size = 0;
    if (this.json?.relaxed) this.#minifier = new RelaxedMinifier(() => FROM_UTF8, this.json.maxSize);
    else if (this.json)
      this.#minifier = Object.assign(new JsonMinifier(this.kernel), { offset: line.offset });
  }

  push(part: Uint8Array, emit: Sink): void {
    this.#isBlank &&= part.every(isWhitespace);
    if (this.#minifier) this.#minifier.push(part, (value) => this.#encode(value, emit));
    else this.#encode(part, emit);
  }

  end(emit: Sink): void {
    if (this.json && this.#isBlank) return;
    try {
      this.#minifier?.finish((value) => this.#encode(value, emit));
    } catch (error) {
      throw this.json?.relaxed ? placeInLine(error, this.#line) : error;
    }
    this.#encoder.finish(emit);
    emit(this.#lineEnding);
    this.onValue(this.#size);
  }

  #encode(value: Uint8Array, emit: Sink): void {
    this.#size += value.length;
    this.#encoder.push(value, emit);
  }
}

/** Its newlines take two bytes, so cutting at LF would put each later line out of step. */
function refusingUtf16(splitter: Coder): Coder {
  // Too short for any BOM but UTF-16's.
  const start: number[] = [];
  return {
    push(chunk, emit) {
      start.push(...chunk.subarray(0, 2 - start.length));
      if (readBom(Uint8Array.from(start))) {
        throw new SextetError('invalid-text', 'the input is UTF-16, whose lines cannot be cut as bytes', {
          hint: 'save it as UTF-8; if its lines are JSON, --json reads it as it is',
        });
      }
      splitter.push(chunk, emit);
    },
    finish: (emit) => splitter.finish(emit),
  };
}

/** `json` is absent when the lines are plain bytes. `onValue` gets the size of each value that was encoded. */
export function createLinesEncoder(
  options: Required<EncodeOptions>,
  json: JsonReaderOptions | undefined,
  kernel: Kernel | undefined,
  onValue: (size: number) => void,
): Coder {
  const splitter = new LineSplitter(new LineEncoder(options, json, kernel, onValue), !!json);
  return json ? new TextInput(splitter, { ...json, advance: kernel?.advance }) : refusingUtf16(splitter);
}
