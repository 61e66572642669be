import { encodedLength } from '../codecs/base64/encode.js';
import { formatSize, KIB } from '../core/limits.js';
import type { NoteSink } from '../core/notes.js';
import { readBom, UTF_8, utf16ByZeroBytes } from '../text/unicode-forms.js';
import type { Part, WriteSettings } from './types.js';

// Notes on output that is correct, but is likely to cause trouble where it is used.

/** What web servers commonly allow for a header line or a URL. */
export const HEADER_LIMIT = 8 * KIB;

function hiddenBytesIn(head: Uint8Array): string | undefined {
  const charset = readBom(head)?.charset ?? utf16ByZeroBytes(head);
  if (charset === UTF_8) return 'starts with a byte-order mark, which will be part of it';
  if (charset) return 'is UTF-16, as Windows PowerShell saves text; most programs expect UTF-8';
  // A file of many lines, such as a certificate, is meant to end in one.
  if (head.length === 0 || head.indexOf(0x0a) !== head.length - 1) return undefined;
  return 'ends in a newline, which will be part of it; echo adds one, and printf %s does not';
}

/** `subject` names the value: "the password". Returns whether there was anything to note. */
export function noteHiddenBytes({ head }: Pick<Part, 'head'>, subject: string, note: NoteSink): boolean {
  const found = hiddenBytesIn(head);
  if (found) note({ code: 'caution', message: `${subject} ${found}` });
  return !!found;
}

/** `prefix` is the text before the Base64; `consequence` ends the sentence. */
export function noteLength(
  part: Part,
  settings: WriteSettings,
  prefix: string,
  limit: number,
  consequence: string,
  note: NoteSink,
): void {
  if (prefix.length + encodedLength(part.head.length, settings) <= limit) return;
  note({ code: 'caution', message: `the result is longer than ${formatSize(limit)}, ${consequence}` });
}
