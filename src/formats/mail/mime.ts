import { OptionError } from '../../core/options.js';
import { matchAt } from '../../text/byte-string.js';
import { FILE_FIELDS, percentEncode } from '../media-fields.js';
import type { Head } from '../scan.js';
import { EXACT, type Format, NO, SHAPED, type Writer } from '../types.js';
import { ENCODED_WORD } from './word-landmark.js';

/** RFC 2045 §6.4 forbids Base64 for these. */
const COMPOSITE = /^(?:multipart|message)\//i;

/** What fits after ` filename*00*=UTF-8''` in a line of 78. */
const PIECE_LENGTH = 54;

/** RFC 2231, for any name that a quoted string might not carry unchanged. */
function fileNameParameter(name: string): string {
  if (/^[\w.+,@-](?:[\w.+,@() -]{0,58}[\w.+,@)-])?$/.test(name)) return `filename="${name}"`;
  const pieces = [''];
  // Some readers decode each piece alone, so no character is split.
  for (const character of name) {
    const escaped = percentEncode(character);
    if (pieces[pieces.length - 1].length + escaped.length > PIECE_LENGTH) pieces.push('');
    pieces[pieces.length - 1] += escaped;
  }
  if (pieces.length === 1) return `filename*=UTF-8''${pieces[0]}`;
  return pieces.map((piece, index) => `filename*${index}*=${index ? '' : "UTF-8''"}${piece}`).join(';\r\n ');
}

function disposition(name: string | undefined): string {
  const header = 'Content-Disposition: attachment';
  if (!name) return header;
  const parameter = fileNameParameter(name);
  return `${header};${header.length + parameter.length > 76 ? '\r\n' : ''} ${parameter}`;
}

/** A header, or the line that starts a message in an mbox file, or a part's boundary. */
const FIRST_LINE = /[A-Za-z][\w-]{0,76}:|From \S|--[\w'()+,./:=?-]{1,70}[ \t]*[\r\n]+Content-/iy;
const MIME_HEADER = /(?:^|[\r\n])(?:Content-(?:Type|Transfer-Encoding|Disposition)|MIME-Version):/i;

/**
 * Whether a MIME header is among the first headers, or anywhere in an mbox file. Indented names, as in YAML, do not
 * count.
 */
function hasMimeHeader({ text, start }: Head): boolean {
  if (!matchAt(FIRST_LINE, text, start)) return false;
  const rest = text.slice(start);
  return MIME_HEADER.test(rest.startsWith('From ') ? rest : rest.slice(0, rest.search(/\n\r?\n|$/)));
}

export const mimeWriter: Writer = {
  fields: FILE_FIELDS,
  fixed: { alphabet: 'base64', padding: true, wrap: 76, lineEnding: '\r\n' },
  extension: 'eml',
  check({ type = '' }) {
    if (!COMPOSITE.test(type)) return;
    throw new OptionError(
      'type',
      'MIME forbids Base64 for multipart and message types',
      'use application/octet-stream',
    );
  },
  frame(part, settings) {
    const type = COMPOSITE.test(part.mediaType)
      ? 'application/octet-stream'
      : part.mediaType.replace(/ ?; ?/g, '; ');
    const headers = [
      `Content-Type: ${type}`,
      'Content-Transfer-Encoding: base64',
      disposition(settings.name ?? part.fileName),
    ];
    return { before: `${headers.join('\r\n')}\r\n\r\n`, after: '' };
  },
};

export const mime: Format<'mime'> = {
  name: 'mime',
  title: 'MIME attachment',
  summary: 'a mail part (RFC 2045); also reads a whole .eml and encoded words',
  writer: mimeWriter,
  reader: {
    offer: {
      nothing: ['this mail has no attachment, encoded part or encoded word', 'its text can be read as it is'],
    },
    manner: { announces: true, atPause: 'goes-on' },
    detect(head) {
      if (hasMimeHeader(head)) return EXACT;
      return head.text.includes('=?') && matchAt(ENCODED_WORD, head.text, 0) ? SHAPED : NO;
    },
    load: async () => (await import('./scanner.js')).scanMail,
  },
};
