import { unescapeHex } from '../text/hex.js';
import { asBase64 } from './base64-content.js';
import { readDataUri } from './data-uri-reading.js';
import { derived, fault, matchAt, span } from './input-text.js';
import { CANONICAL, dataUriPrefix, FILE_FIELDS } from './media-fields.js';
import { ESCAPE_NOTES } from './repairs/escapes.js';
import { type Entry, type Envelope, EXACT, type Input, NO, type ReadSettings } from './types.js';

/** `data:` at the end of a line, or before a brace, starts a YAML mapping. */
const PLAIN_START = /data:(?![ \t]*[\r\n{])/iy;
/** Before an "=" that is not padding, it is the name of a URL parameter. */
const ESCAPED_START = /data%3A(?![^=]{0,4096}=[\w&-])/iy;

const NEXT_URI = /[\r\n][ \t]{0,80}(?=data:[^\s,]{0,256},)/g;

/** A URI that was percent-encoded whole. Base64 is left to the repairs, which stream and keep its places. */
function readEscapedUri(head: Input, settings: ReadSettings): Omit<Entry, 'key'> {
  const { bytes, text, start, isWhole } = head;
  const header = matchAt(/[^,]{0,2048}?%3Bbase64%2C/iy, text, start)?.[0];
  if (!header && !isWhole)
    throw fault(
      start,
      'a data URI that is percent-encoded twice is read only up to 1 MiB',
      'undo one layer with deobfuscate --steps percent',
      'too-large',
    );
  const end = header ? start + header.length : bytes.length;
  const rules = { envelope: 'data-uri', native: 'percent', isPartial: !isWhole } as const;
  const uri = readDataUri(derived(unescapeHex(bytes.subarray(start, end), '%'), start), settings, rules);
  return header ? { ...uri, content: asBase64(span(head, end, bytes.length), settings, rules) } : uri;
}

export const dataUri: Envelope<'data-uri'> = {
  name: 'data-uri',
  title: 'Data URI',
  summary: 'data:TYPE;base64,... (RFC 2397)',
  writer: {
    fields: FILE_FIELDS,
    fixed: CANONICAL,
    extension: 'txt',
    frame: (part) => ({ before: dataUriPrefix(part), after: '' }),
  },
  reader: {
    detect: ({ text, start }) =>
      matchAt(PLAIN_START, text, start) || matchAt(ESCAPED_START, text, start) ? EXACT : NO,
    open(head, settings, note) {
      if (!settings.strict && matchAt(/data%3A/iy, head.text, head.start)) {
        note({ code: 'repair', message: ESCAPE_NOTES.percent });
        return { key: '1', ...readEscapedUri(head, settings) };
      }
      if (!matchAt(/data:/iy, head.text, head.start)) {
        throw fault(
          head.start,
          'a data URI starts with "data:"',
          'leave out --from to have the envelope found',
        );
      }
      const second = settings.isNamed ? null : matchAt(NEXT_URI, head.text, head.start);
      if (second) {
        const hint = '--lines reads each line as a value of its own';
        throw fault(
          second.index + second[0].length,
          'a second data URI starts on this line',
          hint,
          'ambiguous',
        );
      }
      const rules = { envelope: 'data-uri', isPartial: !head.isWhole };
      return { key: '1', ...readDataUri(span(head, head.start, head.bytes.length), settings, rules) };
    },
  },
};
