import type { EncodeOptions } from '../codecs/base64/encoder.js';
import { OptionError } from '../core/options.js';
import { quoted } from '../core/wording.js';
import { escapeHex } from '../text/hex.js';
import type { Part, Writer } from './types.js';

/** RFC 4648 §4 on one line: all that most destinations read. */
export const CANONICAL: EncodeOptions = { alphabet: 'base64', padding: true, wrap: 0, lineEnding: '\n' };

export const FILE_FIELDS: Writer['fields'] = {
  name: { label: 'File name', example: 'report.pdf' },
  type: { label: 'Media type', example: 'application/pdf' },
};

// Narrower than RFC 2045's tokens, so that a type is harmless in a header, an attribute and a URL alike.
const MEDIA_TYPE = /^\w[\w.+-]{0,126}\/\w[\w.+-]{0,126}(?: ?; ?[\w.-]+=(?:[\w.+-]+|"[\w.+,/:= -]*"))*$/;

export function checkMediaType(type: string): void {
  if (type.length <= 512 && MEDIA_TYPE.test(type)) return;
  throw new OptionError(
    'type',
    `${quoted(type)} is not a media type`,
    'a type looks like image/png or text/plain;charset=utf-8',
  );
}

/** All of a data URI but its Base64. */
export function dataUriPrefix({ mediaType }: Part): string {
  return `data:${mediaType.replace(/ ?; ?/g, ';').replace(/[", ]/g, percentEncode)};base64,`;
}

/** All but RFC 3986's unreserved characters as `%XX`. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => escapeHex(mark, '%'));
}
