import { type Charset, isUtf32, readBom, UTF_8, utf16ByFirstCharacter } from '../../text/unicode-forms.js';
import { utf8 } from '../../text/utf8.js';
import type { Transcoder } from '../../text/utf16.js';

function createLenientTranscoder(name: string): Transcoder {
  const decoder = new TextDecoder(name, { ignoreBOM: true });
  return {
    failed: false,
    push: (chunk, emit) => emit(utf8(decoder.decode(chunk, { stream: true }))),
    finish: (emit) => emit(utf8(decoder.decode())),
  };
}

/**
 * The charset in which to search any file. Broken UTF-16 gets U+FFFD, which keeps all offsets, and a binary file
 * that starts with zeros is read as it is. `undefined` for UTF-32 with a BOM, which is still refused.
 */
export function lenientCharsetOf(start: Uint8Array): Charset | undefined {
  if (isUtf32(start)) return start[0] === 0xff || start[3] === 0xff ? undefined : UTF_8;
  const charset = readBom(start)?.charset ?? utf16ByFirstCharacter(start) ?? UTF_8;
  const { name } = charset;
  return charset === UTF_8 ? UTF_8 : { name, createTranscoder: () => createLenientTranscoder(name) };
}
