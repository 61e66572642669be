import type { Coder, Sink } from '../../core/coder.js';
import { byteString, bytesOf } from '../../text/byte-string.js';
import { escapeHex } from '../../text/hex.js';
import { lineBefore, lineEndingOf, type Surroundings } from './surroundings.js';

/** RFC 2045 §6.7, less the "=" of a soft line break. */
const WIDTH = 75;

/** Writes quoted-printable into the middle of a mail's line. */
export class QuotedPrintableWriter implements Coder {
  readonly #ending: string;
  #column: number;
  /** A space or a CR, whose spelling depends on what follows. */
  #held = '';

  constructor(private readonly around: Surroundings) {
    this.#ending = lineEndingOf(around);
    this.#column = lineBefore(around).length;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const text = this.#held + byteString(chunk);
    this.#held = /[ \t]?\r?$/.exec(text.slice(-2))?.[0] ?? '';
    emit(bytesOf(this.#written(text.slice(0, text.length - this.#held.length))));
  }

  finish(emit: Sink): void {
    const last = this.#held.replace(/./gs, (character) => escapeHex(character, '='));
    const rest = this.around.after.search(/[\r\n]|$/);
    const isOver = this.#column + last.length + rest > WIDTH + Number(!last);
    emit(bytesOf((isOver ? `=${this.#ending}` : '') + last));
  }

  #written(text: string): string {
    let written = '';
    for (const [piece] of text.matchAll(new RegExp(`${this.#ending}|[^]`, 'g'))) {
      if (piece === this.#ending) {
        written += piece;
        this.#column = 0;
        continue;
      }
      written += this.#fitted(/[ -<>-~]/.test(piece) ? piece : escapeHex(piece, '='));
    }
    // A space at the end of a line would be taken for padding.
    return written.replace(/ (?=[\r\n])/g, ` =${this.#ending}`);
  }

  #fitted(piece: string): string {
    const isOver = this.#column + piece.length > WIDTH;
    this.#column = (isOver ? 0 : this.#column) + piece.length;
    return isOver ? `=${this.#ending}${piece}` : piece;
  }
}
