// Text that stands for exact bytes: a file comes out of the editor as it went in.

import { readBom } from '../text/unicode-forms.js';

export type UnicodeForm = 'utf-8' | 'utf-16le' | 'utf-16be';

export interface ExactText {
  /** With its BOM, if it has one, and its own line ends. */
  readonly text: string;
  readonly charset: UnicodeForm;
  /** Of the file that it came from. */
  readonly name?: string;
}

export type LineEnd = '\n' | '\r\n' | '\r';

export const BOM = '\ufeff';

/** Absent for text of one line. */
export function lineEndOf(text: string): LineEnd | 'mixed' | undefined {
  if (!text.includes('\r')) return text.includes('\n') ? '\n' : undefined;
  if (!text.includes('\n')) return '\r';
  return /\r(?!\n)|(?<!\r)\n/.test(text) ? 'mixed' : '\r\n';
}

export function withLineEnd(text: string, lineEnd: string): string {
  return text.replace(/\r\n?|\n/g, lineEnd);
}

/** UTF-16 is known only by its BOM here: a guess could make an edit write other bytes than it seems to. */
export function unicodeFormOf(start: Uint8Array): UnicodeForm {
  return (readBom(start)?.charset.name ?? 'utf-8') as UnicodeForm;
}

/** Absent unless the bytes are text. The start of a file may end in part of a character. */
export function exactTextOf(bytes: Uint8Array, isWhole = true): ExactText | undefined {
  const charset = unicodeFormOf(bytes);
  try {
    const text = new TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(bytes, {
      stream: !isWhole,
    });
    return text.includes('\0') ? undefined : { text, charset };
  } catch {
    return undefined;
  }
}

export function utf16Of({ text, charset }: ExactText): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++)
    view.setUint16(at * 2, text.charCodeAt(at), charset === 'utf-16le');
  return new Uint8Array(view.buffer);
}

export function blobOf(exact: ExactText): Blob {
  return new Blob([exact.charset === 'utf-8' ? exact.text : utf16Of(exact)]);
}
