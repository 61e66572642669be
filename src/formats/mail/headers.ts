import { checkItemCount } from '../../core/item-count.js';
import { byteString, detached, matchAt, trimmed, trimmedEnd } from '../../text/byte-string.js';
import type { Scanning, Tape } from '../../text/tape.js';
import { NO_EVIDENCE } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import { wholeDecoder } from '../../values/spelling.js';
import { labelBefore, type Scan } from '../scan.js';
import { scanText } from '../text/free-text.js';
import { decodeWords } from './encoded-words.js';
import { ENCODED_WORD } from './word-landmark.js';

/** What a part's headers say of it. The values are byte strings, unfolded. */
export interface Headers {
  readonly type: string;
  readonly disposition: string;
  readonly encoding: string;
  readonly lineEnding: string;
  readonly bodyStart: number;
}

const NAME = /([!-9;-~]{1,200}):[ \t]{0,200}/y;
const LINE_BREAK = /\r\n|\n|\r/y;

/** The line break that ends a header. A line of only spaces continues the header if more headers follow it. */
const HEADER_END = /(?:\r\n|(?<!\r)\n|\r(?!\n))(?![ \t]{1,200}(?:\S|\r?\n(?:[ \t]{1,200}\S|[\w-]{1,76}:)))/g;

/** Text with encoded words, which come out as UTF-8. */
export function wordsSite({ settings }: Scan, key: string, start: number, end: number): Site {
  const createDecoder: Site['spelling']['createDecoder'] = (note) =>
    wholeDecoder((written, emit) => {
      const text = byteString(written);
      emit(decodeWords(text.slice(0, trimmedEnd(text)), settings, note));
    });
  return {
    key,
    standing: 'header',
    format: 'mime',
    start,
    end,
    spelling: { createDecoder },
    evidence: NO_EVIDENCE,
  };
}

/** A scan for text inside a mail. What it finds is reported as mere runs, so that `decode` picks the attachments. */
export function insideMail(scan: Scan, tape: Tape, headerName?: string): Scan {
  const site = (found: Site): void => {
    const isMention = found.standing === 'item' && !found.evidence.basis;
    if (isMention) return;
    scan.site({
      ...found,
      // The header itself goes by its name.
      key: labelBefore(found) ?? (headerName && found.isWord ? `${headerName}/word` : headerName),
      standing: found.standing === 'aside' ? 'aside' : 'run',
      itemKey: undefined,
      format: undefined,
    });
  };
  return { ...scan, tape, site };
}

/** Reads the headers at `start`, and reports the values in them. They end early where `isBoundary`. */
export function* readHeaders(
  scan: Scan,
  start: number,
  isBoundary: (text: string) => boolean,
): Scanning<Headers> {
  const { tape } = scan;
  const values = new Map<string, string>();
  let lineEnding = '\r\n';
  for (let at = start, count = 0; ; count++) {
    const text = yield* tape.look(at);
    const blank = matchAt(/[ \t]*(?:\r\n|\n|\r|$)/y, text, 0)?.[0];
    const name = isBoundary(text) ? null : matchAt(NAME, text, 0);
    // A paste may have lost the blank line.
    if (blank !== undefined || !(name || (at === start && text.startsWith('From ')))) {
      const [type = '', disposition = '', encoding = ''] = ['type', 'disposition', 'transfer-encoding'].map(
        (key) => values.get(`content-${key}`),
      );
      return { type, disposition, encoding, lineEnding, bodyStart: at + (blank?.length ?? 0) };
    }
    checkItemCount(count);
    const key = detached(name?.[1].toLowerCase() ?? '');
    const value = tape.until(at + (name?.[0].length ?? 0), (outer, from) => outer.search(HEADER_END, from));
    const written = yield* value.look(value.start);
    if (key.startsWith('content-') && !values.has(key))
      values.set(key, detached(trimmed(written.replace(/[\r\n]/g, ''))));
    // A boundary often looks like Base64, and is not.
    if (key !== 'content-type' || written.includes('=?')) yield* scanText(insideMail(scan, value, key));
    const end = yield* value.drain();
    if (key && matchAt(ENCODED_WORD, written, 0)) scan.site(wordsSite(scan, key, value.start, end));
    lineEnding = matchAt(LINE_BREAK, yield* tape.look(end), 0)?.[0] ?? '';
    at = end + lineEnding.length;
  }
}
