import type { Coder } from '../../core/coder.js';
import { byteString, bytesOf } from '../../text/byte-string.js';
import type { Cover } from '../../values/site.js';
import type { Scan } from '../scan.js';

/** RFC 2045 §6.7: an escape, a last "=" that joins two lines, or the spaces that pad a line's end. */
const SYNTAX = /=([\da-f]{2})|=[ \t]{0,256}(?:\r\n|\n|\r|$)|(?<![ \t])[ \t]{1,256}(?=[\r\n]|$)/gi;
/** No match of `SYNTAX` is longer, so this much of a chunk's end is held back. */
const LONGEST = 260;

type Convert = (text: string, isLast: boolean) => string;

/**
 * Decodes piece by piece. After each escape or dropped stretch, `onShift` gets the offsets in the result and the
 * source.
 */
function createConverter(onShift?: (result: number, source: number, isEscape: boolean) => void): Convert {
  let held = '';
  let [resultLength, sourceLength] = [0, 0];
  return (piece, isLast) => {
    const text = held + piece;
    const sure = isLast ? text.length : text.length - LONGEST;
    let [result, at] = ['', 0];
    for (const { 0: whole, 1: hex, index } of text.matchAll(SYNTAX)) {
      if (index >= sure) break;
      result += text.slice(at, index) + (hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '');
      at = index + whole.length;
      onShift?.(resultLength + result.length, sourceLength + at, !!hex);
    }
    const end = Math.max(at, sure);
    result += text.slice(at, end);
    held = text.slice(end);
    resultLength += result.length;
    sourceLength += end;
    return result;
  };
}

export function createQuotedPrintableDecoder(): Coder {
  const convert = createConverter();
  return {
    push: (chunk, emit) => emit(bytesOf(convert(byteString(chunk), false))),
    finish: (emit) => emit(bytesOf(convert('', true))),
  };
}

const COVER: Cover = { name: 'quoted-printable', createRemover: createQuotedPrintableDecoder };

/** A scan of the decoded text, whose sites are placed in the text as it is written. */
export function underQuotedPrintable(scan: Scan): Scan {
  const { start } = scan.tape;
  let shifts = [{ result: start, source: start, isEscape: false }];
  /** The index of the last shift at or before an offset. */
  const lastShift = (offset: number): number => {
    let [low, high] = [0, shifts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (shifts[middle].result <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  const sourceOf = (offset: number): number => {
    const { result, source } = shifts[lastShift(offset)];
    return source + offset - result;
  };
  const endOf = (offset: number): number => {
    const next = shifts[lastShift(offset - 1) + 1];
    return next?.isEscape && next.result === offset ? next.source : sourceOf(offset - 1) + 1;
  };
  const convert = createConverter((result, source, isEscape) =>
    shifts.push({ result: start + result, source: start + source, isEscape }),
  );
  return {
    ...scan,
    tape: scan.tape.converted(convert),
    site(site) {
      const from = sourceOf(site.start);
      if (site.fault?.offset !== undefined)
        Object.assign(site.fault, { offset: sourceOf(site.fault.offset) });
      const checksumAt = site.checksumAt && sourceOf(site.checksumAt);
      scan.site({
        ...site,
        start: from,
        end: site.end > site.start ? endOf(site.end) : from,
        checksumAt,
        spelling: { ...site.spelling, cover: COVER },
      });
    },
    settle(offset) {
      scan.settle(sourceOf(offset));
      if (shifts.length > 65536) shifts = shifts.slice(lastShift(offset));
    },
  };
}
