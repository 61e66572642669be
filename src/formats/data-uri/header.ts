import type { Note } from '../../core/notes.js';
import { bytesOf, matchAt, nameIn, nameOf } from '../../text/byte-string.js';
import { unescapeHex } from '../../text/hex.js';
import { ESCAPE_NOTES, unescaped } from '../../values/escapes.js';
import { charsetParameterOf } from '../../values/site.js';

const LONGEST_HEADER = 2048;
const MOST_COMMAS = 8;

// WHATWG's data: URL ends its header at the first comma, but recorders write `codecs=vp9,opus` unescaped.
// No charset has a comma, so `;charset=utf-8,a;base64,b` stays a plain body.
const BASE64_HEADER =
  /^data:([^,;]*(?:;(?: *charset=[^,;]*|(?! *charset=)[^,;=]*=[^;<>]*|[^,;=]*))*?); *base64 *((?:;[^,;=]*=[^,;]*)*),$/i;

/** All of a data URI up to its data. */
export interface UriHeader {
  /** As written. */
  readonly length: number;
  readonly isBase64: boolean;
  /** The whole URI was percent-encoded. */
  readonly isEscaped: boolean;
  readonly name?: string;
  readonly declaredType?: string;
  readonly declaredCharset?: string;
  readonly notes: readonly Note[];
}

const MISPLACED_FLAG: Note = {
  code: 'repair',
  message: 'read the data as Base64, though a browser does so only if ";base64" comes last',
};

/** As in any URL, tabs and line breaks count for nothing. */
function plainHeader(written: string, isEscaped: boolean): string {
  const text = isEscaped ? unescaped(written) : written.split('%').map(unescaped).join('%');
  return text.replace(/[\t\r\n]/g, '');
}

function describe(media: string): Pick<UriHeader, 'name' | 'declaredType' | 'declaredCharset'> {
  const [type, ...parameters] = media.split(';');
  const name = parameters
    .map((parameter) => /^ *(?:file)?name="?([^"]+)/i.exec(parameter)?.[1])
    .find(Boolean);
  return {
    name: name && nameOf(unescapeHex(bytesOf(name), '%')),
    declaredCharset: charsetParameterOf(media),
    declaredType: type.includes('/') ? nameIn(type.trim().toLowerCase()) : undefined,
  };
}

/** Reads the header that starts `text`; `undefined` if it has no comma. */
export function readUriHeader(text: string): UriHeader | undefined {
  const start = text.slice(0, LONGEST_HEADER);
  const isEscaped = start[4] === '%';
  const comma = isEscaped ? /,|%(?:25)?2C/gi : /,/g;
  const notes: Note[] = isEscaped ? [{ code: 'repair', message: ESCAPE_NOTES.percent }] : [];
  let plain: UriHeader | undefined;
  for (let count = 0, found = matchAt(comma, start, 0); found && count < MOST_COMMAS; count++) {
    const length = found.index + found[0].length;
    const header = plainHeader(start.slice(0, length), isEscaped);
    const base64 = /base64/i.test(header) && BASE64_HEADER.exec(header);
    if (base64 && !(plain && base64[1].includes(':')))
      return {
        length,
        isBase64: true,
        isEscaped,
        ...describe(base64[1] + base64[2]),
        notes: base64[2] ? [...notes, MISPLACED_FLAG] : notes,
      };
    plain ??= { length, isBase64: false, isEscaped, ...describe(header.slice('data:'.length, -1)), notes };
    found = matchAt(comma, start, length);
  }
  return plain;
}
