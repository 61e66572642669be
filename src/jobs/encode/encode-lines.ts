import { type Coder, chain, passThrough, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import { isWhitespace } from '../../json/grammar.js';
import { FROM_UTF8 } from '../../text/locator.js';
import { TextInput, type TextInputOptions } from '../../text/text-input.js';
import { readBom } from '../../text/unicode-forms.js';
import { utf8 } from '../../text/utf8.js';
import { convertedLines } from '../lines.js';
import type { Source } from '../types.js';
import type { TextWork } from './text-work.js';

/** Writes one line's value on a line of its own. A blank line is a value too, except among JSON. */
class LineCoder implements Coder {
  #isSkipped: boolean;

  constructor(
    private readonly coder: Coder,
    private readonly lineEnding: Uint8Array,
    isJson: boolean,
  ) {
    this.#isSkipped = isJson;
  }

  push(part: Uint8Array, emit: Sink): void {
    this.#isSkipped &&= part.every(isWhitespace);
    this.coder.push(part, emit);
  }

  finish(emit: Sink): void {
    if (this.#isSkipped) return;
    this.coder.finish(emit);
    emit(this.lineEnding);
  }
}

/** In UTF-16 a newline takes two bytes, so cutting at LF would put each later line out of step. */
function refusingUtf16(): Coder {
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
      emit(chunk);
    },
    finish() {},
  };
}

/** `work` is absent when the lines are plain bytes. */
export function encodedLines(
  chunks: Source['chunks'],
  textOptions: TextInputOptions,
  work: TextWork | undefined,
  encoder: Coder,
  lineEnding: string,
): AsyncGenerator<Uint8Array> {
  const ending = utf8(lineEnding);
  const createCoder = (): Coder =>
    new LineCoder(
      work
        ? chain(
            work.createCoder(() => FROM_UTF8),
            encoder,
          )
        : encoder,
      ending,
      !!work?.isJson,
    );
  const bytesCoder = new LineCoder(encoder, ending, false);
  const convert = (line: Uint8Array, emit: Sink): void => {
    // The encoder alone can serve one line after another.
    const coder = work ? createCoder() : bytesCoder;
    coder.push(line, emit);
    coder.finish(emit);
  };
  const input = work ? new TextInput(passThrough, textOptions) : refusingUtf16();
  return convertedLines(chunks, input, { convert, createCoder }, DEFAULT_MAX_SIZE);
}
