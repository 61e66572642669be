import { hasEmbeddedDataUri, NO_DATA_URI } from './data-uri/marks.js';
import { CANONICAL, dataUriPrefix, FILE_FIELDS } from './media-fields.js';
import { loadTextScanner } from './text/text.js';
import { CONTAINS, EXACT, type Format, NO, type Writer } from './types.js';
import { loadReferences } from './xml/references.js';
import { isXml } from './xml/xml.js';

/** The colon too, so that a name which looks like a data URI is never read as one. */
function escapeHtml(text: string): string {
  return text.replace(/[&<>"':\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
}

export const htmlWriter: Writer = {
  fields: FILE_FIELDS,
  fixed: CANONICAL,
  extension: 'html',
  frame(part, settings) {
    const name = escapeHtml(settings.name ?? part.fileName ?? '');
    const uri = dataUriPrefix(part);
    if (/^image\//i.test(part.mediaType)) return { before: `<img src="${uri}`, after: `" alt="${name}">` };
    return { before: `<a download="${name}" href="${uri}`, after: `">${name || 'Download'}</a>` };
  },
};

export const html: Format<'html'> = {
  name: 'html',
  title: 'HTML',
  summary: '<img> for an image, otherwise <a download>',
  writer: htmlWriter,
  reader: {
    offer: {
      hasMentions: true,
      nothing: NO_DATA_URI,
    },
    manner: { atPause: 'goes-on', stops: 'only' },
    detect(head) {
      const { text, start } = head;
      if (text[start] === '<') return isXml(head) ? NO : EXACT;
      // Markdown's images, and a tag in the middle of other text.
      return hasEmbeddedDataUri(text) && !/url\(/i.test(text) ? CONTAINS : NO;
    },
    async load() {
      const scanText = await loadTextScanner();
      return (scan) => scanText({ ...scan, loadUnescape: loadReferences });
    },
  },
};
