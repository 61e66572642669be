import { JsonPrettifier } from '../json/prettifier.js';
import { byteString, nameIn } from '../text/byte-string.js';
import { hexOf } from '../text/hex-string.js';
import { utf8 } from '../text/utf8.js';
import type { Identity } from './identify.js';
import { startOfText } from './text.js';
import { isJson } from './text-content.js';

export interface Preview {
  readonly kind: 'text' | 'json' | 'hex';
  readonly content: string;
  /** There is more than it shows. */
  readonly isCut: boolean;
}

interface Room {
  readonly lines?: number;
  readonly columns?: number;
}

const MOST_LINES = 12;
const MOST_COLUMNS = 100;
const HEX_BYTES = 64;

/** More than those lines can show. */
const SAMPLE_LENGTH = 8192;

/** Lines of offset, hex and ASCII. */
export function hexDump(bytes: Uint8Array, bytesPerLine = 16): string {
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += bytesPerLine) {
    const row = bytes.subarray(at, at + bytesPerLine);
    const digits = hexOf(row, ' ');
    const ascii = byteString(row).replace(/[^ -~]/g, '.');
    lines.push(`${at.toString(16).padStart(8, '0')}  ${digits.padEnd(bytesPerLine * 3 - 1)}  ${ascii}`);
  }
  return lines.join('\n');
}

/** Its buffer is large to make for each short value. A whole document leaves it as it found it. */
let spare: JsonPrettifier | undefined;

/** `json` is known to be valid as far as it goes, so it needs no reader, which is costly to set up. */
function prettyStart(json: string, isWhole: boolean): string {
  const minified = json.replace(/("(?:[^"\\]|\\.)*"?)|\s+/g, '$1');
  let pretty = '';
  spare ??= new JsonPrettifier();
  (isWhole ? spare : new JsonPrettifier()).push(utf8(minified), (chunk) => {
    if (pretty.length < 4 * SAMPLE_LENGTH) pretty += byteString(chunk);
  });
  return nameIn(pretty);
}

/** A line is cut between words, unless that would lose more than half of it. */
function startOfLine(line: string, columns: number): string {
  if (line.length <= columns) return line;
  const space = line.lastIndexOf(' ', columns);
  return line.slice(0, space > columns / 2 ? space : columns).replace(/[\ud800-\udbff]$/, '');
}

/** The first lines of some text. With `hasMore`, it is itself only a start. */
export function previewOfText(
  text: string,
  hasMore: boolean,
  { lines = MOST_LINES, columns = MOST_COLUMNS }: Room = {},
): Preview {
  const all = text.replace(/\r?\n$/, '').split(/\r?\n/, lines + 1);
  const shown = all.slice(0, lines);
  const isCut = hasMore || all.length > lines || shown.some((line) => line.length > columns);
  return { kind: 'text', content: shown.map((line) => startOfLine(line, columns)).join('\n'), isCut };
}

/** A few lines to look at. */
export function previewOf(
  head: Uint8Array,
  { charset, mediaType, isCertain }: Identity,
  isWhole: boolean,
  room?: Room,
): Preview {
  if (!charset)
    return {
      kind: 'hex',
      content: hexDump(head.subarray(0, HEX_BYTES)),
      isCut: !isWhole || head.length > HEX_BYTES,
    };
  const kind = mediaType.endsWith('json') && (isCertain || isJson(head, isWhole)) ? 'json' : 'text';
  const start = startOfText(head, charset, SAMPLE_LENGTH);
  const text = kind === 'json' ? prettyStart(start, isWhole && head.length <= SAMPLE_LENGTH) : start;
  return { ...previewOfText(text, !isWhole || head.length > SAMPLE_LENGTH, room), kind };
}
