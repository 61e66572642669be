import { CANONICAL, dataUriPrefix, FILE_FIELDS } from './media-fields.js';
import { hasEmbeddedDataUri, readSnippet, unescapeHtml } from './snippets.js';
import { CONTAINS, type Envelope, EXACT, NO } from './types.js';

/** The colon too, so that a name which looks like a data URI is never read as one. */
function escapeHtml(text: string): string {
  return text.replace(/[&<>"':\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
}

/** Of HTML's two thousand names, only XML's five are known here. */
const OTHER_ENTITY = /&(?!(?:amp|lt|gt|quot|apos);)[a-z][a-z\d]{1,31};/i;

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
    detect({ text, start }) {
      if (text[start] === '<') return EXACT;
      // Markdown's images, and a tag in the middle of other text.
      return text.includes('data:') && hasEmbeddedDataUri(text) && !/url\(/i.test(text) ? CONTAINS : NO;
    },
    read: (input, settings, note) =>
      readSnippet(input, settings, 'html', (text) => {
        const [name] = OTHER_ENTITY.exec(text) ?? [];
        if (name)
          note({ code: 'caution', message: `left ${name} as it is; a browser may read it as one character` });
        return unescapeHtml(text);
      }),
  },
};
