import { ByteCollector } from '../../core/bytes.js';
import { type Coder, chain, runCoder, type Sink } from '../../core/coder.js';
import type { NoteSink } from '../../core/notes.js';
import { fault } from '../../core/wording.js';
import { byteString, nameOf, trimmedEnd } from '../../text/byte-string.js';
import { unescapeHex } from '../../text/hex.js';
import { utf8, validUtf8Length } from '../../text/utf8.js';
import type { Spelling } from '../../values/site.js';
import { wholeDecoder } from '../../values/spelling.js';
import type { Scan } from '../scan.js';
import type { UriHeader } from './header.js';

const AMPERSAND = 0x26;
const HASH = 0x23;

/** A `#` ends a URL's data, in a browser and so here. In Base64, `&#` starts an XML reference instead. */
function fragmentRemover(isBase64: boolean, note: NoteSink): Coder {
  let hasEnded = false;
  let previous: number | undefined;
  return {
    push(chunk, emit) {
      if (hasEnded) return;
      let end = chunk.indexOf(HASH);
      while (end >= 0 && isBase64 && (end > 0 ? chunk[end - 1] : previous) === AMPERSAND)
        end = chunk.indexOf(HASH, end + 1);
      previous = chunk.at(-1) ?? previous;
      hasEnded = end >= 0;
      emit(hasEnded ? chunk.subarray(0, end) : chunk);
      if (hasEnded)
        note({
          code: 'repair',
          message: 'left out all from "#" on, as a browser does; a "#" in the data must be %23',
        });
    },
    finish() {},
  };
}

/** A body that is not Base64. As in any URL, tabs and line breaks are dropped, and so are spaces at the end. */
class UrlBodyDecoder implements Coder {
  /** Spaces that may turn out to be the last, or an escape that a chunk's edge has cut. */
  #held = new ByteCollector();

  push(chunk: Uint8Array, emit: Sink): void {
    const kept = chunk.filter((byte) => byte !== 0x09 && byte !== 0x0a && byte !== 0x0d);
    this.#held.add(kept);
    if (trimmedEnd(byteString(kept)) === 0) return;
    const text = this.#held.view();
    let end = trimmedEnd(byteString(text));
    if (text[end - 1] === 0x25) end -= 1;
    else if (text[end - 2] === 0x25) end -= 2;
    emit(unescapeHex(text.subarray(0, end), '%'));
    this.#held = new ByteCollector();
    this.#held.add(text.subarray(end));
  }

  finish(emit: Sink): void {
    const text = this.#held.view();
    emit(text.subarray(0, trimmedEnd(byteString(text))));
  }
}

/** `hasFragment` unless the scanner has found the data's end itself. */
export function base64Body(hasFragment: boolean, settledBy: string): Spelling {
  const cover = { name: 'fragment', createRemover: (note: NoteSink) => fragmentRemover(true, note) } as const;
  return { escapes: 'percent', settledBy, cover: hasFragment ? cover : undefined };
}

export function plainBody({ isEscaped }: UriHeader, loadUnescape?: Scan['loadUnescape']): Spelling {
  return {
    coding: isEscaped ? undefined : 'percent',
    async createDecoder(note) {
      const decoder = chain(fragmentRemover(false, note), new UrlBodyDecoder());
      if (isEscaped) return chain(new UrlBodyDecoder(), decoder);
      const unescapeText = await loadUnescape?.();
      if (!unescapeText) return decoder;
      return wholeDecoder((written, emit) => {
        const valid = validUtf8Length(written);
        if (valid < written.length)
          throw fault(
            valid,
            'this data URI is not valid UTF-8 here',
            'it may be in a legacy code page: save it as UTF-8',
            'invalid-text',
          );
        emit(runCoder(decoder, utf8(unescapeText(nameOf(written)))));
      });
    },
  };
}
