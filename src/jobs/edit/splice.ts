import type { Sink } from '../../core/coder.js';
import type { Change } from '../../formats/changing.js';
import { bytesOf } from '../../text/byte-string.js';
import { UTF_16BE } from '../../text/unicode-forms.js';
import { utf8 } from '../../text/utf8.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { allOf, inMemory, type Stored } from './bytes.js';

/** A stretch of a document's text, and what takes its place. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: Stored;
}

export function spliceOf(change: Change): Splice {
  return { ...change, text: inMemory(bytesOf(change.text)) };
}

/** The text with its splices, which are in order and apart. Nothing is copied. */
export function spliced(text: Stored, splices: readonly Splice[]): Stored {
  const pieces: Splice[] = [];
  let at = 0;
  for (const splice of splices) {
    pieces.push({ text, start: at, end: splice.start }, { ...splice, start: 0, end: splice.text.length });
    at = splice.end;
  }
  pieces.push({ text, start: at, end: text.length });
  return {
    length: pieces.reduce((sum, { start, end }) => sum + end - start, 0),
    async *slices(start, end) {
      let offset = 0;
      for (const piece of pieces) {
        const from = piece.start + Math.max(0, start - offset);
        const to = Math.min(piece.end, piece.start + end - offset);
        if (from < to) yield* piece.text.slices(from, to);
        offset += piece.end - piece.start;
      }
    },
  };
}

function utf16Sink(isBigEndian: boolean, write: Sink): Sink {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return (chunk) => {
    const text = decoder.decode(chunk, { stream: true });
    const units = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++) units.setUint16(2 * at, text.charCodeAt(at), !isBigEndian);
    write(new Uint8Array(units.buffer));
  };
}

/** Writes text as the input was saved: in its charset, and with its BOM. */
export async function writeAsSaved(
  text: Stored,
  { charset, hasBom }: Pick<OpenedInput, 'charset' | 'hasBom'>,
  write: Sink,
): Promise<void> {
  const emit = charset.createTranscoder ? utf16Sink(charset === UTF_16BE, write) : write;
  if (hasBom) emit(utf8('\ufeff'));
  for await (const chunk of allOf(text)) if (chunk.length > 0) emit(chunk);
}
