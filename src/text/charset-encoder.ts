import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { utf16fromString } from '@exodus/bytes/utf16.js';
import { ByteCollector } from '../core/bytes.js';
import type { Coder, Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { overMaxSize } from '../core/limits.js';
import { charsetNamed } from './charsets.js';
import { decodeUtf8, notUtf8, utf8, validUtf8Length, wholeCharactersLength } from './utf8.js';

/** A way to write text as bytes. */
export interface TargetCharset {
  readonly name: string;
  /** From UTF-8, with no BOM. After `finish` it can write another text. */
  createEncoder(maxSize: number): Coder;
}

/** Throws for a character that the charset lacks. */
type EncodeString = (text: string) => Uint8Array;

/** Bytes converted at a time, far below the longest string. */
const WINDOW = 65536;

class CharsetEncoder implements Coder {
  #offset = 0;
  /** A character that a chunk's edge has cut, and then the text that is being converted. */
  readonly #text = new ByteCollector();

  constructor(
    private readonly name: string,
    private readonly encode: EncodeString,
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    for (let at = 0; at < chunk.length; at += WINDOW) {
      this.#text.add(chunk.subarray(at, at + WINDOW));
      const text = this.#text.view();
      const valid = validUtf8Length(text);
      const bytes = this.#encode(decodeUtf8(text.subarray(0, valid)));
      this.#offset += valid;
      if (valid < wholeCharactersLength(text)) throw notUtf8({ offset: this.#offset });
      text.copyWithin(0, valid);
      this.#text.length -= valid;
      emit(bytes);
    }
  }

  finish(): void {
    if (this.#text.length > 0) throw notUtf8({ offset: this.#offset });
    this.#offset = 0;
  }

  #encode(text: string): Uint8Array {
    const bytes = this.#attempt(text);
    if (bytes) return bytes;
    // The library does not say which character it was.
    const characters = [...text];
    const index = characters.findIndex((character) => !this.#attempt(character));
    const point = characters[index].codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
    const shown = /[\p{L}\p{N}\p{P}\p{S}]/u.test(characters[index])
      ? `"${characters[index]}" (U+${point})`
      : `U+${point}`;
    throw new SextetError('invalid-text', `${this.name} has no ${shown}`, {
      offset: this.#offset + utf8(characters.slice(0, index).join('')).length,
      hint: 'replace it, or choose a charset that has every character, such as utf-8 or utf-16le',
    });
  }

  #attempt(text: string): Uint8Array | undefined {
    try {
      return this.encode(text);
    } catch {
      return undefined;
    }
  }
}

/** ISO-2022-JP switches between character sets, and pieces that each switch back cannot be joined. */
function encodingWhole(name: string, encode: EncodeString, maxSize: number): Coder {
  const checker = new CharsetEncoder(name, encode);
  const text = new ByteCollector();
  return {
    push(chunk) {
      checker.push(chunk, () => {});
      if (text.length + chunk.length > maxSize) throw overMaxSize(`text for ${name}`, maxSize);
      text.add(chunk);
    },
    finish(emit) {
      checker.finish();
      emit(encode(decodeUtf8(text.view())));
      text.length = 0;
    },
  };
}

/**
 * The web treats labels such as `latin1` and `ascii` as the Windows code pages that extend them. That is safe for
 * reading, but writing must keep to the charset that was named.
 */
function narrowName(label: string, name: string): string {
  if (/ascii|ansi_x3/i.test(label)) return 'us-ascii';
  if (name === 'gbk' && !/gbk|936/i.test(label)) return 'gb2312';
  if (name === 'euc-kr' && !/euc/i.test(label)) return 'windows-949';
  const narrow = { 'windows-1252': 'iso-8859-1', 'windows-1254': 'iso-8859-9', 'windows-874': 'iso-8859-11' }[
    name
  ];
  return narrow && !label.includes(name.slice('windows-'.length)) ? narrow : name;
}

function encodeAscii(text: string): Uint8Array {
  const bytes = utf8(text);
  if (bytes.length > text.length) throw new RangeError('not ASCII');
  return bytes;
}

/** The first and last codes of each run that GB 2312 assigns. GBK fills the gaps between them. */
const GB2312_RUNS = [
  [0xa1a1, 0xa1fe],
  [0xa2b1, 0xa2e2],
  [0xa2e5, 0xa2ee],
  [0xa2f1, 0xa2fc],
  [0xa3a1, 0xa4f3],
  [0xa5a1, 0xa5f6],
  [0xa6a1, 0xa6b8],
  [0xa6c1, 0xa6d8],
  [0xa7a1, 0xa7c1],
  [0xa7d1, 0xa7f1],
  [0xa8a1, 0xa8ba],
  [0xa8c5, 0xa8e9],
  [0xa9a4, 0xa9ef],
  [0xb0a1, 0xd7f9],
  [0xd8a1, 0xf7fe],
];

function isInGb2312(code: number): boolean {
  return GB2312_RUNS.some(([first, last]) => code >= first && code <= last);
}

/** Keeps a code page to the EUC charset inside it, where both bytes of a pair are 0xA1 or more. */
function keepingToEuc(encode: EncodeString, isAssigned?: (code: number) => boolean): EncodeString {
  return (text) => {
    const bytes = encode(text);
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] < 0x80) continue;
      const lead = bytes[at++];
      const isPair = lead >= 0xa1 && bytes[at] >= 0xa1;
      if (!isPair || isAssigned?.((lead << 8) | bytes[at]) === false) throw new RangeError('not EUC');
    }
    return bytes;
  };
}

async function stringEncoderOf(name: string): Promise<EncodeString> {
  if (name === 'utf-8') return utf8;
  if (name === 'us-ascii') return encodeAscii;
  if (name === 'utf-16le') return (text) => utf16fromString(text, 'uint8-le');
  if (name === 'utf-16be') return (text) => utf16fromString(text, 'uint8-be');
  if (!/^(?:gb|big5|euc-|shift_jis|iso-2022|windows-949)/.test(name)) return createSinglebyteEncoder(name);
  const { createMultibyteEncoder } = await import('@exodus/bytes/multi-byte.js');
  if (name === 'gb2312') return keepingToEuc(createMultibyteEncoder('gbk'), isInGb2312);
  if (name === 'euc-kr') return keepingToEuc(createMultibyteEncoder(name));
  return createMultibyteEncoder(name === 'windows-949' ? 'euc-kr' : name);
}

/** Takes the labels that `charsetNamed` takes. */
export async function targetCharsetNamed(label: string): Promise<TargetCharset> {
  const { name: webName } = charsetNamed(label, 'toCharset');
  const name = narrowName(label, webName);
  const encode = await stringEncoderOf(name);
  return {
    name,
    createEncoder: (maxSize) =>
      name === 'iso-2022-jp' ? encodingWhole(name, encode, maxSize) : new CharsetEncoder(name, encode),
  };
}
