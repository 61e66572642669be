import { CANONICAL, dataUriPrefix, FILE_FIELDS } from './media-fields.js';
import { hasEmbeddedDataUri, readSnippet, unescapeCss } from './snippets.js';
import { CONTAINS, type Envelope, NO } from './types.js';

export const css: Envelope<'css'> = {
  name: 'css',
  title: 'CSS',
  summary: 'url("data:...")',
  writer: {
    fields: FILE_FIELDS,
    fixed: CANONICAL,
    extension: 'css',
    frame: (part) => ({ before: `url("${dataUriPrefix(part)}`, after: '")' }),
  },
  reader: {
    detect: ({ text }) =>
      text.includes('(') && /url\(/i.test(text) && hasEmbeddedDataUri(text) ? CONTAINS : NO,
    read: (input, settings) => readSnippet(input, settings, 'css', unescapeCss),
  },
};
