import { UTF_8 } from '../text/unicode-forms.js';
import { startOfText, textCharsetOf } from './text.js';

/** How much is searched for characters that nobody writes. */
const SAMPLE = 512;

/** Whether the bytes are text that a person may have written, which random bytes almost never are. */
export function isReadableText(bytes: Uint8Array, isWhole: boolean): boolean {
  const charset = bytes.length > 0 && textCharsetOf(bytes, isWhole);
  if (!charset) return false;
  const start = startOfText(bytes, charset.name, SAMPLE);
  // Nearly any pair of bytes is some character in UTF-16, so there only ASCII is evidence.
  const isEvident = charset === UTF_8 || start.replace(/[^ -~]/g, '').length * 2 >= start.length;
  return isEvident && !/[^\P{Cc}\t\n\r]|[\p{Cn}\p{Co}]/u.test(start);
}
