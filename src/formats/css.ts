import { characterOf, hasEmbeddedDataUri, NO_DATA_URI } from './data-uri/marks.js';
import { CANONICAL, dataUriPrefix, FILE_FIELDS } from './media-fields.js';
import { loadTextScanner } from './text/text.js';
import { CONTAINS, type Format, NO, type Writer } from './types.js';

function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6}) ?|\r?\n|(.))/gis, (_, hex, other = '') =>
    hex ? characterOf(Number.parseInt(hex, 16)) : other,
  );
}

export const cssWriter: Writer = {
  fields: FILE_FIELDS,
  fixed: CANONICAL,
  extension: 'css',
  frame: (part) => ({ before: `url("${dataUriPrefix(part)}`, after: '")' }),
};

export const css: Format<'css'> = {
  name: 'css',
  title: 'CSS',
  summary: 'url("data:...")',
  writer: cssWriter,
  reader: {
    offer: { nothing: NO_DATA_URI, itemsOf: 'html', keepsName: true },
    manner: { atPause: 'goes-on', stops: 'only' },
    detect: ({ text }) => (hasEmbeddedDataUri(text) && /url\(/i.test(text) ? CONTAINS : NO),
    async load() {
      const scanText = await loadTextScanner();
      return (scan) => scanText({ ...scan, loadUnescape: () => unescapeCss });
    },
  },
};
