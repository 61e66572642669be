import { hasEmbeddedDataUri } from './data-uri/embedded.js';
import { CANONICAL, dataUriPrefix, FILE_FIELDS } from './media-fields.js';
import { scanText } from './text/text.js';
import { CONTAINS, type Envelope, EXACT, NO } from './types.js';
import { isXml, loadReferences } from './xml.js';

/** The colon too, so that a name which looks like a data URI is never read as one. */
function escapeHtml(text: string): string {
  return text.replace(/[&<>"':\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
}

export const html: Envelope<'html'> = {
  name: 'html',
  title: 'HTML',
  summary: '<img> for an image, otherwise <a download>',
  writer: {
    fields: FILE_FIELDS,
    fixed: CANONICAL,
    extension: 'html',
    frame(part, settings) {
      const name = escapeHtml(settings.name ?? part.fileName ?? '');
      const uri = dataUriPrefix(part);
      if (/^image\//i.test(part.mediaType)) return { before: `<img src="${uri}`, after: `" alt="${name}">` };
      return { before: `<a download="${name}" href="${uri}`, after: `">${name || 'Download'}</a>` };
    },
  },
  reader: {
    detect(head) {
      const { text, start } = head;
      if (text[start] === '<') return isXml(head) ? NO : EXACT;
      // Markdown's images, and a tag in the middle of other text.
      return hasEmbeddedDataUri(text) && !/url\(/i.test(text) ? CONTAINS : NO;
    },
    load: () => (scan) => scanText({ ...scan, loadUnescape: loadReferences }),
  },
};
