import { fault } from '../../core/wording.js';
import { matchAt } from '../../text/byte-string.js';
import { DECLARED, NO_EVIDENCE } from '../../values/evidence.js';
import { endsInWords } from '../../values/segmenter/whole.js';
import type { Site } from '../../values/site.js';
import { CANONICAL, dataUriPrefix, FILE_FIELDS } from '../media-fields.js';
import { type Head, labelBefore, type Scan, type Scanner } from '../scan.js';
import { loadTextScanner } from '../text/text.js';
import { EXACT, type Format, NO, type Writer } from '../types.js';
import { base64Body, plainBody } from './body.js';
import { readUriHeader, type UriHeader } from './header.js';

/** A percent-encoded `data:`, unless a later `=` with a value shows that it starts a URL parameter's name. */
const ESCAPED_START = /data%3A(?![^=]{0,4096}=[\w&-])/iy;

const NEXT_URI = /[\r\n][ \t]{0,80}(?=data:[^\s,]{0,256},)/g;

/** With whitespace or a brace after it, `data:` starts a YAML mapping or an event, unless a header follows. */
const PLAIN_START = /data:(?![\s{])|data:\s{1,80}(?:[\w.+-]{1,127}\/[\w.+-]{1,127}\s{0,80})?[;,]/iy;

function headerIn({ text, start }: Head): UriHeader | undefined {
  return readUriHeader(text.slice(start));
}

/** A URI that is not Base64 is item 1 itself, so the values inside it go by other keys. */
async function loadScanner(head: Head): Promise<Scanner> {
  const scanText = await loadTextScanner();
  if (headerIn(head)?.isBase64 || matchAt(NEXT_URI, head.text, head.start)) return scanText;
  return (scan) => {
    if (headerIn(head)) openUri(head, scan);
    const site = (found: Site): void =>
      scan.site({
        ...found,
        key: labelBefore(found),
        itemKey: undefined,
        format: undefined,
        standing: found.standing === 'aside' ? 'aside' : 'run',
      });
    return scanText({ ...scan, site });
  };
}

function isOneUri({ text, start, isWhole }: Head): boolean {
  if (!matchAt(PLAIN_START, text, start) && !matchAt(ESCAPED_START, text, start)) return false;
  const header = isWhole ? readUriHeader(text.slice(start)) : undefined;
  return !header?.isBase64 || !endsInWords(text.slice(start + header.length));
}

function openUri({ text, start, isWhole }: Head, scan: Scan): void {
  const { strict, isNamed } = scan.settings;
  if (!matchAt(strict ? /data:/iy : /data(?::|%3A)/iy, text, start))
    throw fault(start, 'a data URI starts with "data:"', 'leave out --from to have the envelope found');
  const header = readUriHeader(text.slice(start));
  if (!header)
    throw fault(start, 'this data URI has no comma before its data', 'it should read data:TYPE;base64,DATA');
  const second = isNamed ? null : matchAt(NEXT_URI, text, start);
  if (second) {
    const hint = '--lines reads each line as a value of its own, and --pick takes one by its number';
    throw fault(second.index + second[0].length, 'a second data URI starts on this line', hint, 'ambiguous');
  }
  const { length, isBase64, name, declaredType, notes } = header;
  scan.site({
    ...{ key: '1', itemKey: '1', standing: 'item', format: 'data-uri', name, declaredType, notes },
    declaredCharset: header.declaredCharset,
    start: start + length,
    end: isWhole ? text.length : Infinity,
    spelling: isBase64 ? base64Body(true, 'data-uri') : plainBody(header),
    evidence: isBase64 ? DECLARED : NO_EVIDENCE,
  });
}

export const dataUriWriter: Writer = {
  fields: FILE_FIELDS,
  fixed: CANONICAL,
  extension: 'txt',
  frame: (part) => ({ before: dataUriPrefix(part), after: '' }),
};

export const dataUri: Format<'data-uri'> = {
  name: 'data-uri',
  title: 'Data URI',
  summary: 'data:TYPE;base64,... (RFC 2397)',
  writer: dataUriWriter,
  reader: {
    manner: { stops: 'only' },
    detect: (head) => (isOneUri(head) ? EXACT : NO),
    load: loadScanner,
    open: openUri,
    mayHold(head, pick, isFoundKey) {
      const header = headerIn(head);
      return !header || (!header.isBase64 && isFoundKey && pick !== header.name);
    },
  },
};
