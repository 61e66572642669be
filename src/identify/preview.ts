import { ByteCollector } from '../core/bytes.js';
import { chain } from '../core/coder.js';
import { JsonPrettifier } from '../json/prettifier.js';
import { createJsonReader } from '../json/reader.js';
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
    const row = [...bytes.subarray(at, at + bytesPerLine)];
    const digits = row.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const ascii = row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
    lines.push(`${at.toString(16).padStart(8, '0')}  ${digits.padEnd(bytesPerLine * 3 - 1)}  ${ascii}`);
  }
  return lines.join('\n');
}

function prettyStart(sample: Uint8Array): string {
  const pretty = new ByteCollector();
  chain(createJsonReader({}), new JsonPrettifier()).push(sample, pretty.add);
  return startOfText(pretty.view(), 'utf-8', 4 * SAMPLE_LENGTH);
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
  { charset, mediaType }: Identity,
  isWhole: boolean,
  room?: Room,
): Preview {
  if (!charset)
    return {
      kind: 'hex',
      content: hexDump(head.subarray(0, HEX_BYTES)),
      isCut: !isWhole || head.length > HEX_BYTES,
    };
  const sample = head.subarray(0, SAMPLE_LENGTH);
  // Fewer than four bytes are held until the end, to tell their charset.
  const kind = mediaType.endsWith('json') && head.length >= 4 && isJson(head, isWhole) ? 'json' : 'text';
  const text = kind === 'json' ? prettyStart(sample) : startOfText(sample, charset, SAMPLE_LENGTH);
  return { ...previewOfText(text, !isWhole || head.length > SAMPLE_LENGTH, room), kind };
}
