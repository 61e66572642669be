import { formatCount } from '../core/limits.js';
import { utf8 } from '../text/utf8.js';
import { readDataUri } from './data-uri-reading.js';
import { fault, matchAt, nameOf, span } from './input-text.js';
import { checkItemCount } from './item-count.js';
import type { Entry, Input, Reading, ReadSettings } from './types.js';

/** A data URI where HTML, CSS and Markdown put one; the group is the mark before it. */
const URI_START =
  /(&(?:quot|apos|#3[49]|#x2[27]);|srcset=["']|\]:|,(?=\s)|["'(=<])\s{0,64}(?=data:(?:[\w.+-]{1,127}\/(?:[\w.+-]|&#\w{2,4};){1,127})?[;,])/gi;

/** In a `srcset`, a size or a comma follows each URI. */
const CANDIDATE_END = /,?\s|["']/g;

/** By the mark before a URI. A quote, however it is spelled, is closed by the same. */
const URI_ENDS: Readonly<Record<string, RegExp>> = {
  '(': /\)|[ \t]["']/g,
  '<': />/g,
  '=': /[\s>]|$/g,
  ']:': /\s|$/g,
  ',': /,?\s|["']|$/g,
  'srcset="': CANDIDATE_END,
  "srcset='": CANDIDATE_END,
};

/** Where the URI that starts at `start`, after `mark`, ends; -1 if it is never closed. */
function uriEnd(text: string, start: number, mark: string): number {
  const closer = URI_ENDS[mark.toLowerCase()] ?? new RegExp(mark, 'gi');
  let found = matchAt(closer, text, start);
  while (found?.[0] && text[found.index - 1] === '\\') found = matchAt(closer, text, found.index + 1);
  return found?.index ?? -1;
}

/** How far from a URI its tag's other attributes are looked for. */
const TAG_REACH = 4096;

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function characterOf(code: number): string {
  return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
}

export function unescapeHtml(text: string): string {
  return text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos));/gi, (_, decimal, hex, name) =>
    name ? ENTITIES[name.toLowerCase()] : characterOf(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

export function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6}) ?|\r?\n|(.))/gis, (_, hex, other = '') =>
    hex ? characterOf(Number.parseInt(hex, 16)) : other,
  );
}

export function hasEmbeddedDataUri(text: string): boolean {
  return !!matchAt(URI_START, text, 0);
}

/** The `download` attribute of the tag around a URI, or an `alt` that is a file's name. */
function nameInTag({ bytes }: Input, previousEnd: number, start: number, end: number): string | undefined {
  const before = nameOf(bytes.subarray(Math.max(previousEnd, start - TAG_REACH), start));
  const after = nameOf(bytes.subarray(end, end + TAG_REACH));
  const tag = before.slice(before.lastIndexOf('<') + 1) + after.slice(0, after.indexOf('>') + 1);
  const match = /\s(download|alt)=(?:"([^"]+)"|'([^']+)')/i.exec(tag);
  const name = match && unescapeHtml(match[2] ?? match[3]);
  return name && (match[1] !== 'alt' || /\.\w{1,8}$/.test(name)) ? name : undefined;
}

/** Every data URI in a snippet, numbered from 1. */
export function readSnippet(
  input: Input,
  settings: ReadSettings,
  envelope: string,
  unescapeText: (text: string) => string,
): Reading {
  const { text } = input;
  const entries: Entry[] = [];
  let end = 0;
  for (let found = matchAt(URI_START, text, 0); found; found = matchAt(URI_START, text, end)) {
    const start = found.index + found[0].length;
    checkItemCount(entries.length + 1);
    const previousEnd = end;
    end = uriEnd(text, start, found[1]);
    if (end < 0) {
      throw fault(found.index, 'this data URI is never closed', 'the input may be cut short', 'truncated');
    }
    const uri = readDataUri(span(input, start, end), settings, { envelope }, (raw) =>
      utf8(unescapeText(nameOf(raw))),
    );
    const name = (envelope === 'html' && nameInTag(input, previousEnd, start, end)) || uri.name;
    entries.push({
      ...uri,
      name,
      key: String(entries.length + 1),
      label: `data URI ${formatCount(entries.length + 1)}`,
    });
  }
  if (entries.length > 0) return { entries };
  throw fault(input.start, 'there is no data URI in this text', 'did you mean to encode it?', 'not-found');
}
