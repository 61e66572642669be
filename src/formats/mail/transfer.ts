import type { Spelling } from '../../values/site.js';
import { AS_WRITTEN, wholeDecoder } from '../../values/spelling.js';
import { createQuotedPrintableDecoder } from './quoted-printable.js';
import { uudecode } from './uudecode.js';

type TransferEncoding = 'base64' | 'quoted-printable' | 'uuencode' | 'none';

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

export function spellingOf(encoding: TransferEncoding | undefined, lineEnding: string): Spelling {
  if (encoding === 'base64') return { spaces: 'whitespace', wrap: { width: 76, joint: lineEnding } };
  if (encoding === 'uuencode') return { createDecoder: () => wholeDecoder(uudecode) };
  return encoding === 'quoted-printable'
    ? { createDecoder: createQuotedPrintableDecoder, coding: encoding }
    : AS_WRITTEN;
}
