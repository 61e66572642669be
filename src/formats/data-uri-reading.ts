import { ByteCollector } from '../core/bytes.js';
import type { Sink } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';
import { unescapeHex } from '../text/hex.js';
import { utf8, validUtf8Length } from '../text/utf8.js';
import { asBase64, type Base64Rules } from './base64-content.js';
import { byteString, derived, fault, matchAt, nameOf, trimmedEnd } from './input-text.js';
import type { Content, Entry, ReadSettings, ValueDecoder } from './types.js';

const LONGEST_HEADER = 2048;

// WHATWG's data: URL ends its header at the first comma, but recorders write `codecs=vp9,opus` unescaped.
// No charset has a comma, so `;charset=utf-8,a;base64,b` stays a plain body.
const BASE64_HEADER =
  /^data:([^,;]*(?:;(?: *charset=[^,;]*|(?! *charset=)[^,;=]*=[^;]*|[^,;=]*))*?); *base64 *,/i;
const PLAIN_HEADER = /^data:([^,]*),/i;

export function isDataUriAt(text: string, offset: number): boolean {
  return !!matchAt(/data(?::|%3A)/iy, text, offset);
}

/**
 * Reads the data URI in `uri`. `unescapeUri` undoes the escapes of the text around it; a Base64 body that
 * has any is left to the repairs, which keep its places.
 */
export function readDataUri(
  uri: Content,
  settings: ReadSettings,
  rules: Base64Rules,
  unescapeUri?: (text: Uint8Array) => Uint8Array,
): Omit<Entry, 'key'> {
  const start = byteString(uri.encoded.subarray(0, LONGEST_HEADER));
  const base64 = BASE64_HEADER.exec(start);
  if (!base64 && unescapeUri) {
    const valid = validUtf8Length(uri.encoded);
    if (valid < uri.encoded.length)
      throw fault(
        uri.offsetOf(valid),
        'this data URI is not valid UTF-8 here',
        'it may be in a legacy code page: save it as UTF-8',
        'invalid-text',
      );
    return readDataUri(derived(unescapeUri(uri.encoded), uri.offsetOf(0)), settings, rules);
  }
  const header = base64 ?? PLAIN_HEADER.exec(start);
  if (!header) {
    throw fault(
      uri.offsetOf(0),
      'this data URI has no comma before its data',
      'it should read data:TYPE;base64,DATA',
    );
  }
  const media = unescapeUri ? nameOf(unescapeUri(utf8(header[1]))) : header[1].replaceAll('\\/', '/');
  const [type, ...parameters] = media.split(';');
  const name = parameters
    .map((parameter) => /^ *(?:file)?name="?([^"]+)/i.exec(parameter)?.[1])
    .find(Boolean);
  const body: Content = {
    encoded: uri.encoded.subarray(header[0].length),
    offsetOf: (index) => uri.offsetOf(header[0].length + index),
  };
  const fragment = fragmentStart(body.encoded, !!base64);
  const data = fragment < 0 ? body : { ...body, encoded: body.encoded.subarray(0, fragment) };
  const createDecoder = base64
    ? asBase64(data, settings, { native: 'percent', ...rules }).createDecoder
    : (): ValueDecoder => new PercentDecoder();
  return {
    name: name && nameOf(unescapeHex(utf8(name), '%')),
    declaredType: type.includes('/') ? type.trim().toLowerCase() : undefined,
    content: {
      ...body,
      createDecoder: createDecoder && ((note) => withoutFragment(createDecoder(note), !!base64, note)),
    },
  };
}

const AMPERSAND = 0x26;
const HASH = 0x23;

/** In Base64, `&#` starts an XML reference instead. `previous` is the byte before the chunk. */
function fragmentStart(chunk: Uint8Array, isBase64: boolean, previous?: number): number {
  let at = chunk.indexOf(HASH);
  while (at >= 0 && isBase64 && (at > 0 ? chunk[at - 1] : previous) === AMPERSAND)
    at = chunk.indexOf(HASH, at + 1);
  return at;
}

/** A `#` ends a URL's data, in a browser and so here. */
function withoutFragment(decoder: ValueDecoder, isBase64: boolean, note: NoteSink): ValueDecoder {
  let hasEnded = false;
  let previous: number | undefined;
  return {
    get facts() {
      return decoder.facts;
    },
    get mark() {
      return decoder.mark;
    },
    push(chunk, emit) {
      if (hasEnded) return;
      const end = fragmentStart(chunk, isBase64, previous);
      previous = chunk.at(-1) ?? previous;
      hasEnded = end >= 0;
      decoder.push(hasEnded ? chunk.subarray(0, end) : chunk, emit);
      if (hasEnded)
        note({
          code: 'repair',
          message: 'left out all from "#" on, as a browser does; a "#" in the data must be %23',
        });
    },
    finish: (emit) => decoder.finish(emit),
  };
}

/** A body that is not Base64. As in any URL, tabs and line breaks are dropped, and so are spaces at the end. */
class PercentDecoder implements ValueDecoder {
  /** Spaces that may turn out to be the last, or an escape that a chunk's edge has cut. */
  #held = new ByteCollector();

  push(chunk: Uint8Array, emit: Sink): void {
    const kept = chunk.filter((byte) => byte !== 0x09 && byte !== 0x0a && byte !== 0x0d);
    this.#held.add(kept);
    if (trimmedEnd(kept) === 0) return;
    const text = this.#held.view();
    let end = trimmedEnd(text);
    if (text[end - 1] === 0x25) end -= 1;
    else if (text[end - 2] === 0x25) end -= 2;
    emit(unescapeHex(text.subarray(0, end), '%'));
    this.#held = new ByteCollector();
    this.#held.add(text.subarray(end));
  }

  finish(emit: Sink): void {
    const text = this.#held.view();
    emit(text.subarray(0, trimmedEnd(text)));
  }
}
