import type { Sink } from '../../core/coder.js';
import { OptionError } from '../../core/options.js';
import { textCharsetOf } from '../../identify/text.js';
import { utf8 } from '../../text/utf8.js';
import { charsetParameterOf, type Site } from '../../values/site.js';
import type { Content } from './types.js';

/** A value that is text in the charset that its document declares. */
export interface DeclaredText {
  readonly charset: string;
  /** As UTF-8. Its size is exact only if its head is all of it. */
  readonly content: Content;
  /** Turns all that `read` gives into UTF-8. A bad byte shows as U+FFFD. */
  convert(read: (emit: Sink) => unknown, write: Sink): Promise<void>;
}

/** The label of the charset that is declared for a value, unless that is UTF-8. */
export function charsetLabelOf({ declaredType, declaredCharset }: Site): string | undefined {
  const label = declaredCharset ?? (declaredType && charsetParameterOf(declaredType));
  return label && !/^utf-?8$/i.test(label) ? label : undefined;
}

/** `undefined` if the label is unknown or does not fit, so that the charset must be told from the bytes. */
export async function readDeclaredText(label: string, content: Content): Promise<DeclaredText | undefined> {
  const { head, outputBytes, layers } = content;
  const isWhole = outputBytes === head.length;
  // UTF-8 is often labelled as something else, and other text is hardly ever valid UTF-8 beyond ASCII.
  // A BOM, which is beyond ASCII too, overrules any label.
  if (textCharsetOf(head, isWhole) && head.some((byte) => byte >= 0x80)) return undefined;
  const { charsetNamed, lenientDecoderOf } = await import('../../text/charsets.js');
  let charset: string;
  try {
    charset = charsetNamed(label).name;
  } catch (error) {
    if (error instanceof OptionError) return undefined;
    throw error;
  }
  const text = lenientDecoderOf(charset).decode(head, { stream: !isWhole });
  const converted = utf8(text);
  if (text.includes('\ufffd') || textCharsetOf(converted, true)?.name !== 'utf-8') return undefined;
  return {
    charset,
    content: { head: converted, outputBytes: isWhole ? converted.length : Infinity, layers },
    async convert(read, write) {
      if (isWhole) return write(converted);
      const decoder = lenientDecoderOf(charset);
      await read((chunk) => write(utf8(decoder.decode(chunk, { stream: true }))));
      write(utf8(decoder.decode()));
    },
  };
}
