import type { Sink } from '../../core/coder.js';
import { cutShort, fault } from '../../core/wording.js';
import { byteString } from '../../text/byte-string.js';
import type { Spelling } from '../../values/site.js';
import { AS_WRITTEN, wholeDecoder } from '../../values/spelling.js';
import { createQuotedPrintableDecoder } from './quoted-printable.js';

export type TransferEncoding = 'base64' | 'quoted-printable' | 'uuencode' | 'none';

/** Mailers add quotes, comments, semicolons and hyphens. `undefined` for an encoding that is not known. */
export function transferEncodingOf(header: string): TransferEncoding | undefined {
  const name =
    /[a-z\d]+(?:[ _-]?(?:64|bits?|printable|uu\w*|8|ascii))?/
      .exec(header.toLowerCase().replace(/\([^)]*\)/g, ''))?.[0]
      .replace(/[ _-]/g, '') ?? '';
  if (name === 'base64') return name;
  if (/^quote[ds]?printable$/.test(name)) return 'quoted-printable';
  if (/^x?uu/.test(name)) return 'uuencode';
  return /^(?:[78](?:bits?)?|binary|none|plain|text|identity|utf8|usascii|)$/.test(name) ? 'none' : undefined;
}

/** The old `uuencode`: each line starts with its length in bytes, and each character is six bits above a space. */
function uudecode(written: Uint8Array, emit: Sink): void {
  const text = byteString(written);
  const begin = /^begin [0-7]{3,4} .*\r?\n/m.exec(text);
  if (!begin) throw fault(0, 'this uuencoded part has no "begin" line', 'it may be damaged');
  const start = begin.index + begin[0].length;
  for (const { 0: line, index } of text.slice(start).matchAll(/[^\r\n]+/g)) {
    if (line.trim() === 'end') return;
    const stray = line.search(/[^ -`]/);
    if (stray >= 0)
      throw fault(
        start + index + stray,
        'this character is not uuencode',
        'the part may be damaged',
        'invalid-character',
      );
    // Transport may have trimmed the spaces from a line's end.
    const sixBits = (at: number): number => ((line.charCodeAt(at) || 0x20) - 0x20) & 63;
    const byteAt = (_: unknown, at: number): number => {
      const first = 1 + Math.floor((at * 4) / 3);
      return ((sixBits(first) << 6) | sixBits(first + 1)) >> (4 - 2 * (at % 3));
    };
    emit(Uint8Array.from({ length: sixBits(0) }, byteAt));
  }
  throw cutShort(text.length, 'this uuencoded part has no "end" line');
}

export function spellingOf(encoding: TransferEncoding | undefined, lineEnding: string): Spelling {
  if (encoding === 'base64') return { spaces: 'whitespace', wrap: { width: 76, joint: lineEnding } };
  if (encoding === 'uuencode') return { createDecoder: () => wholeDecoder(uudecode) };
  return encoding === 'quoted-printable'
    ? { createDecoder: createQuotedPrintableDecoder, coding: encoding }
    : AS_WRITTEN;
}
