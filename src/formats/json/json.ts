import { OptionError } from '../../core/options.js';
import { quoted } from '../../core/wording.js';
import { matchAt } from '../../text/byte-string.js';
import { FILE_FIELDS } from '../media-fields.js';
import { EXACT, type Format, NO, type Writer } from '../types.js';
import { OWN_FIELDS } from './siblings.js';

/** A brace, perhaps after a comment, or a bracket before a JSON value. A log's `[2024-01-01 ...]` does not match. */
const JSON_START =
  /\{|\[\s{0,1024}(?:["{[\]]|-?\d[\d.eE+-]{0,40}\s{0,80}(?:,|\]\s*$))|\/[/*] .{0,200}[\r\n]+\{/y;

export const jsonWriter: Writer = {
  fields: { ...FILE_FIELDS, field: { label: 'Field', example: 'content' } },
  fixed: { wrap: 0, lineEnding: '\n' },
  extension: 'json',
  check({ field }) {
    if (field === undefined || !OWN_FIELDS.includes(field)) return;
    throw new OptionError(
      'field',
      `the payload already has a field ${quoted(field)}`,
      'choose another name for the content',
    );
  },
  frame(part, { name = part.fileName, field = 'content', alphabet }) {
    const fields = JSON.stringify({ name: name ?? null, content_type: part.mediaType, encoding: alphabet });
    return { before: `${fields.slice(0, -1)},${JSON.stringify(field)}:"`, after: '"}\n' };
  },
};

export const json: Format<'json'> = {
  name: 'json',
  title: 'JSON payload',
  summary: '{"name","content_type","encoding","content"}; --field renames content',
  writer: jsonWriter,
  reader: {
    offer: { fieldNoun: 'field' },
    manner: { atPause: 'goes-on', stops: 'in-records' },
    // A brace settles it, whatever the strings inside look like.
    detect: ({ text, start }) => (matchAt(JSON_START, text, start) ? EXACT : NO),
    load: async () => (await import('./scanner.js')).scanJson,
  },
};
