import { decode } from '../../codecs/base64/decode.js';
import { encode } from '../../codecs/base64/encode.js';
import { ByteCollector } from '../../core/bytes.js';
import { startOfText, textCharsetOf } from '../../identify/text.js';
import { Contents } from '../find/content.js';
import type { Change } from './changing.js';
import { unlessBadData } from './look.js';
import type { Span, ValueIndex } from './value-index.js';

/** Every selected character is encoded, spaces and line breaks too. */
export function encodedSpan(text: string, { start, end }: Span): Change {
  return { start, end, text: encode(text.slice(start, end)) };
}

/** A span that is exactly a value is read with its escapes and joints. Any other must be Base64 alone. */
async function bytesIn(index: ValueIndex, span: Span): Promise<Uint8Array> {
  const isSpan = ({ start, end }: Span): boolean => start === span.start && end === span.end;
  const value = index.values.find((value) => isSpan(value) && !value.site.rival);
  if (!value) return decode(index.text.slice(span.start, span.end));
  const bytes = new ByteCollector();
  await new Contents(index.input, {}).decode(value.site, value.key, bytes.add);
  return bytes.view();
}

/** `undefined` unless the span decodes to text, which is all that a document can hold. Space around it stays. */
export async function decodedSpan(index: ValueIndex, { start, end }: Span): Promise<Change | undefined> {
  const selected = index.text.slice(start, end);
  const span = { start: end - selected.trimStart().length, end: start + selected.trimEnd().length };
  const bytes = span.start < span.end ? await bytesIn(index, span).catch(unlessBadData) : undefined;
  const charset = bytes?.length && textCharsetOf(bytes, true);
  return charset ? { ...span, text: startOfText(bytes, charset.name, bytes.length) } : undefined;
}
