import { fault } from '../../core/wording.js';
import { bytesOf, detached, matchAt, nameOf, withoutBadUtf8 } from '../../text/byte-string.js';
import type { Tape } from '../../text/tape.js';

/** The next quote that no backslash escapes. */
export function closingQuote({ text, base }: Tape, from: number): number {
  for (let at = text.indexOf('"', from - base); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (backslashes < 1024 && text.charCodeAt(at - 1 - backslashes) === 0x5c) backslashes++;
    if (backslashes % 2 === 0) return base + at;
  }
  return -1;
}

/** The quote that ends a text kept as an array of lines, passing over the quotes between those lines. */
export function lastClosingQuote(tape: Tape, from: number): number {
  for (let at = closingQuote(tape, from); ; at = closingQuote(tape, at + 1)) {
    const isBetweenLines = /(?<=\\n)",\s{0,256}"|(?<=\\n",\s{0,256})"/y;
    if (at < 0 || !matchAt(isBetweenLines, tape.text, at - tape.base)) return at;
  }
}

/** A key or a name as text, from the byte string between its quotes. It never throws. */
export function stringValueOf(written: string): string {
  // Bytes that are not UTF-8 become "_", so that a legacy code page spoils only a name and not the values.
  const text = /[\x80-\xff]/.test(written)
    ? nameOf(withoutBadUtf8(bytesOf(written)).mended)
    : detached(written);
  try {
    return text.includes('\\') ? JSON.parse(`"${text}"`) : text;
  } catch {
    // A bad escape spoils a name, not the values.
    return text;
  }
}

export function textOfUri(uri: string): string {
  try {
    return JSON.parse(`"${uri}"`);
  } catch {
    throw fault(
      0,
      'this data URI has an escape that JSON does not allow',
      'check its backslashes',
      'invalid-json',
    );
  }
}
