// Node 20's own TextDecoder reads windows-1252 as Latin-1, so 0x80 would not be "€". In browsers this entry
// point is the built-in decoder, and adds no tables.
import { normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding-browser.js';
import type { Sink } from '../core/coder.js';
import { checkOption, OptionError } from '../core/options.js';
import { type Charset, UTF_8, UTF_16BE, UTF_16LE } from './unicode-forms.js';
import { utf8 } from './utf8.js';
import type { Transcoder } from './utf16.js';

/** Bytes converted at a time, far below the longest string. */
const WINDOW = 65536;

class LegacyTranscoder implements Transcoder {
  failed = false;
  readonly #decoder: InstanceType<typeof TextDecoder>;

  constructor(name: string) {
    this.#decoder = new TextDecoder(name);
  }

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length && !this.failed; at += WINDOW) {
      this.#write(this.#decoder.decode(chunk.subarray(at, at + WINDOW), { stream: true }), emit);
    }
  }

  finish(emit: Sink): void {
    if (!this.failed) this.#write(this.#decoder.decode(), emit);
  }

  // A fatal decoder would not say where it failed; the first U+FFFD does.
  #write(text: string, emit: Sink): void {
    const fault = text.indexOf('\ufffd');
    this.failed = fault >= 0;
    emit(utf8(this.failed ? text.slice(0, fault) : text));
  }
}

/** The charset with this WHATWG label. Spellings such as `utf16le`, `latin-1` and `cp932` are taken too. */
export function charsetNamed(label: string, option = 'charset'): Charset {
  checkOption(typeof label === 'string', option, 'a string');
  const respelled = label
    .toLowerCase()
    .replace(/^utf[-_]?(8|16)[-_]?(le|be)?$/, 'utf-$1$2')
    .replace(/^latin[-_]/, 'latin')
    .replace(/^cp932$/, 'shift_jis')
    .replace(/^cp936$/, 'gbk')
    .replace(/^cp949$/, 'euc-kr')
    .replace(/^cp950$/, 'big5');
  const name = normalizeEncoding(respelled);
  if (!name || name === 'replacement') {
    const hint = 'names are those of the web, such as utf-16le, windows-1252, koi8-r or shift_jis';
    throw new OptionError(option, `unknown charset ${JSON.stringify(label)}`, hint);
  }
  const unicode = [UTF_8, UTF_16LE, UTF_16BE].find((charset) => charset.name === name);
  return unicode ?? { name, createTranscoder: () => new LegacyTranscoder(name) };
}

/** For text that is only looked at: a bad byte becomes U+FFFD. */
export function lenientDecoderOf(name: string): InstanceType<typeof TextDecoder> {
  return new TextDecoder(name);
}
