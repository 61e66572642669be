import { SextetError } from '../../core/errors.js';
import { OptionError } from '../../core/options.js';
import { byteString, bytesOf, nameIn, nameOf, trimmed } from '../../text/byte-string.js';
import { unescapeHex } from '../../text/hex.js';
import { readText } from '../../text/read-text.js';
import { validUtf8Length } from '../../text/utf8.js';
import { decodeWords } from './encoded-words.js';

/** A name, its RFC 2231 section and star, and a value with or without quotes. */
const PARAMETER =
  /[;\s]\s{0,80}([\w.-]{1,64})(?:\*(\d{1,4}))?(\*?)\s{0,8}=\s{0,8}(?:"((?:[^"\\]|\\.){0,8192})"?|([^;]{0,8192}))/gs;

interface Value {
  /** A byte string. */
  readonly text: string;
  readonly charset?: string;
}

/** A parameter of a header's value, with the sections and escapes of RFC 2231 undone. */
export function parameterOf(header: string, wanted: string): Value | undefined {
  const sections: { index: number; text: string; isEscaped: boolean }[] = [];
  let plain: string | undefined;
  for (const [, name, index, star, inQuotes, bare] of header.matchAll(PARAMETER)) {
    if (name.toLowerCase() !== wanted) continue;
    // A Windows path keeps its backslashes.
    const text = inQuotes?.replace(/\\(["\\])/g, '$1') ?? trimmed(bare);
    if (index === undefined && !star) plain ??= text;
    else sections.push({ index: Number(index ?? 0), text, isEscaped: !!star });
  }
  if (sections.length === 0) return plain === undefined ? undefined : { text: plain };
  sections.sort((a, b) => a.index - b.index);
  const [prefix = '', charset] = (sections[0].isEscaped && /^([^']*)'[^']*'/.exec(sections[0].text)) || [];
  sections[0].text = sections[0].text.slice(prefix.length);
  const texts = sections.map(({ text, isEscaped }) =>
    isEscaped ? byteString(unescapeHex(bytesOf(text), '%')) : text,
  );
  return { text: texts.join(''), charset: charset || 'utf-8' };
}

function decodedValue({ text, charset }: Value): string {
  const bytes = charset ? bytesOf(text) : decodeWords(text, { isNamed: true }, () => {});
  if (charset && !/^(?:utf-?8|us-ascii)$/i.test(charset)) return readText(bytes, { charset });
  // Old mailers write a name in their own code page without declaring it.
  return charset || validUtf8Length(bytes) === bytes.length
    ? nameOf(bytes)
    : readText(bytes, { charset: 'windows-1252' });
}

/** A part's file name, in any of the spellings of RFC 2231 and RFC 2047. */
export function fileNameOf(disposition: string, type: string): string | undefined {
  const value = [parameterOf(disposition, 'filename'), parameterOf(type, 'name')].find(
    (found) => found?.text,
  );
  try {
    return value && decodedValue(value);
  } catch (error) {
    // The file is still worth having when its name cannot be decoded.
    if (error instanceof SextetError || error instanceof OptionError) return nameIn(value?.text ?? '');
    throw error;
  }
}
