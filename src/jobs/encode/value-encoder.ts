import { PAD } from '../../codecs/base64/alphabet.js';
import type { Coder, Sink } from '../../core/coder.js';

/** Encodes one value after another, and keeps count for the report. */
export class ValueEncoder implements Coder {
  encodedBytes = 0;
  padding = 0;

  constructor(
    private readonly encoder: Coder,
    private readonly hasPadding: boolean,
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    this.encodedBytes += chunk.length;
    this.encoder.push(chunk, emit);
  }

  finish(emit: Sink): void {
    this.encoder.finish((end) => {
      if (this.hasPadding) for (let at = 0; at < end.length; at++) this.padding += Number(end[at] === PAD);
      emit(end);
    });
  }
}
