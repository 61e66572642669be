import PostalMime from 'postal-mime';
import { ByteCollector } from '../../core/bytes.js';
import type { NoteSink } from '../../core/notes.js';
import { unescapeHex } from '../../text/hex.js';
import { asBase64 } from '../base64-content.js';
import { derived, fault, matchAt, nameOf, quoted, span, trimmedEnd } from '../input-text.js';
import { checkItemCount } from '../item-count.js';
import type { Content, Entry, Input, Reading, ReadSettings } from '../types.js';
import { decodeWords, ENCODED_WORD } from './encoded-words.js';
import { headerValue, type Leaf, leavesOf, readHeaders } from './parts.js';

/** Longer than any real header that carries a name. */
const LONGEST_HEADER = 65536;

/** The part's file name, in any of the spellings of RFC 2231 and RFC 2047. */
async function fileNameOf({ bytes }: Input, { headers }: Leaf): Promise<string | undefined> {
  const parametersOf = (name: string): string => {
    const header = headers.find((candidate) => candidate.name === name);
    const value = header
      ? nameOf(bytes.subarray(header.valueStart, Math.min(header.end, header.start + LONGEST_HEADER)))
      : '';
    return value.replace(/[\r\n]/g, '').replace(/^[^;]*/, '');
  };
  const [type, disposition] = [parametersOf('content-type'), parametersOf('content-disposition')];
  if (!/name/i.test(type + disposition)) return undefined;
  // Given as an attachment of no special type, so that the library reports it whatever it really is.
  const stub = `Content-Type: application/octet-stream${type}\r\nContent-Disposition: attachment${disposition}\r\n\r\n`;
  return (await PostalMime.parse(stub)).attachments[0]?.filename ?? undefined;
}

/** RFC 2045 §6.7: spaces at a line's end are padding, and a last "=" joins it to the next. */
function decodeQuotedPrintable({ bytes, text }: Input, start: number, end: number): Uint8Array {
  const joined = new ByteCollector();
  for (let at = start; at < end; ) {
    const lineBreak = matchAt(/\r\n|\n|\r|$/g, text, at);
    const stop = Math.min(end, lineBreak?.index ?? end);
    const next = Math.min(end, stop + (lineBreak?.[0].length ?? 0));
    const last = trimmedEnd(bytes, stop, at);
    const isSoft = last > at && text[last - 1] === '=';
    joined.add(bytes.subarray(at, isSoft ? last - 1 : last));
    if (!isSoft) joined.add(bytes.subarray(stop, next));
    at = next;
  }
  return unescapeHex(joined.view(), '=');
}

/** A mailing list may add its footer to a body that is Base64. */
const FOOTER = /\n\r?\n(?:--|__)/;

function contentOf(
  input: Input,
  { bodyStart, bodyEnd }: Leaf,
  encoding: string,
  settings: ReadSettings,
  note: NoteSink,
): Content {
  if (encoding === 'base64') {
    const footer = settings.strict ? -1 : input.text.slice(bodyStart, bodyEnd).search(FOOTER);
    if (footer >= 0) note({ code: 'repair', message: 'left out a footer that follows the Base64' });
    return asBase64(span(input, bodyStart, footer < 0 ? bodyEnd : bodyStart + footer), settings, {
      spaces: 'whitespace',
    });
  }

  return encoding === 'quoted-printable'
    ? derived(decodeQuotedPrintable(input, bodyStart, bodyEnd), bodyStart)
    : span(input, bodyStart, bodyEnd);
}

/** Attachments; or if there are none, the bodies that are encoded. The rest can still be picked. */
async function readParts(input: Input, settings: ReadSettings, note: NoteSink): Promise<Entry[]> {
  const { text } = input;
  const parts: { entry: Entry; rank: number }[] = [];
  for (const leaf of leavesOf(text, input.start)) {
    checkItemCount(parts.length + 1);
    const name = await fileNameOf(input, leaf);
    const encoding = headerValue(text, leaf.headers, 'content-transfer-encoding')
      .replace(/[\s(].*/, '')
      .toLowerCase();
    const declaredType =
      headerValue(text, leaf.headers, 'content-type').split(';', 1)[0].trim().toLowerCase() || undefined;
    const isAttached = /^attachment/i.test(headerValue(text, leaf.headers, 'content-disposition'));
    const isEncoded = encoding === 'base64' || encoding === 'quoted-printable';
    const isFile = isAttached || !!name || (isEncoded && !!declaredType && !declaredType.startsWith('text/'));
    const key = name ?? String(parts.length + 1);
    const content = contentOf(input, leaf, encoding, settings, note);
    parts.push({
      entry: { key, name, declaredType, label: `part ${quoted(key)}`, content },
      rank: isFile ? 2 : Number(isEncoded),
    });
  }
  const best = parts.reduce((most, { rank }) => Math.max(most, rank), 0);
  if (best === 0) return [];
  const body = parts.findIndex(({ rank }) => rank === 1 && best > 1);
  if (body >= 0 && settings.pick === undefined) {
    note({
      code: 'selection',
      message: `took the attachments; --pick ${body + 1} gives the text of the mail`,
    });
  }
  return parts.map(({ entry, rank }) => ({ ...entry, isHidden: rank < best }));
}

/** The headers that hold encoded words, or the whole text if it is only a header's value. */
async function readWords(input: Input, settings: ReadSettings, note: NoteSink): Promise<Entry[]> {
  const { text, start } = input;
  const { headers } = readHeaders(text, start, text.length);
  const stretches = headers.length > 0 ? headers : [{ name: 'text', valueStart: start, end: text.length }];
  const entries: Entry[] = [];
  for (const { name, valueStart, end } of stretches) {
    if (!matchAt(ENCODED_WORD, text.slice(valueStart, end), 0)) continue;
    const bytes = await decodeWords(input, valueStart, trimmedEnd(input.bytes, end), settings, note);
    entries.push({ key: name, content: derived(bytes, valueStart) });
  }
  return entries;
}

export async function readMessage(input: Input, settings: ReadSettings, note: NoteSink): Promise<Reading> {
  const parts = await readParts(input, settings, note);
  const entries = parts.length > 0 ? parts : await readWords(input, settings, note);
  if (entries.length > 0) return { entries };
  throw fault(
    input.start,
    'this mail has no attachment, encoded part or encoded word',
    'its text can be read as it is',
    'not-found',
  );
}
