import { SextetError } from '../core/errors.js';
import { asBase64 } from './base64-content.js';
import { HEADER_LIMIT, noteHiddenBytes, noteLength } from './cautions.js';
import { matchAt, span } from './input-text.js';
import { CANONICAL } from './media-fields.js';
import { type Envelope, MARKED, NO } from './types.js';

const PREFIX = 'Authorization: Basic ';
const SCHEME = /(?:(?:Proxy-)?Authorization[ \t]*:[ \t]*)?Basic[ \t]+/iy;

export const basicAuth: Envelope<'basic-auth'> = {
  name: 'basic-auth',
  title: 'Basic credentials',
  summary: 'Authorization: Basic ..., from user:password (RFC 7617)',
  writer: {
    fields: {},
    fixed: CANONICAL,
    extension: 'txt',
    frame(part, settings, note) {
      if (!part.head.includes(0x3a)) {
        throw new SextetError('refused', 'Basic credentials need a colon between the user and the password', {
          hint: 'write user:password; for a token with no password, end it with a colon',
        });
      }
      if (
        !noteHiddenBytes(part, 'the credential', note) &&
        part.head.some((byte) => byte < 0x20 || byte === 0x7f)
      ) {
        note({
          code: 'caution',
          message: 'the credential has a newline or another control character, which RFC 7617 forbids',
        });
      }
      noteLength(part, settings, PREFIX, HEADER_LIMIT, 'which many servers refuse in a header', note);
      return { before: PREFIX, after: '' };
    },
  },
  reader: {
    detect: ({ text, start }) => (matchAt(SCHEME, text, start) ? MARKED : NO),
    read(input, settings) {
      const start = input.start + (matchAt(SCHEME, input.text, input.start)?.[0].length ?? 0);
      const content = asBase64(span(input, start, input.bytes.length), settings, { envelope: 'basic-auth' });
      return { entries: [{ key: 'credentials', content }] };
    },
  },
};
