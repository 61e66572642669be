import { skip } from '../../text/byte-string.js';

/** At least so much of each end is kept. */
const END_LENGTH = 8192;

const DIGITS_AND_BREAKS = /[A-Za-z\d+/\r\n]*/y;

/** Whether, up to `end`, `character` stands nowhere, or once in each stride and always at the same place. */
function isEvenlySpread(character: string, text: string, stride: number, end: number): boolean {
  let at = text.indexOf(character);
  if (at < 0 || at >= end) return true;
  if (at >= stride) return false;
  for (; at < end; at += stride) {
    const next = text.indexOf(character, at + 1);
    if (next !== at + stride && (at + stride < end || (next >= 0 && next < end))) return false;
  }
  return true;
}

/**
 * Cuts the middle out of a long text, if that is only standard digits on one line or in lines of one width. Whole
 * lines and whole groups are cut, so the rest is judged as the whole would be, and much sooner.
 */
export function abridged(text: string): string {
  if (text.length < 4 * END_LENGTH) return text;
  const stride = text.slice(0, END_LENGTH / 8).indexOf('\n') + 1 || 1;
  const unit = 4 * stride;
  const start = Math.ceil(END_LENGTH / unit) * unit;
  const end = Math.floor((text.length - END_LENGTH) / unit) * unit;
  const isEven =
    skip(DIGITS_AND_BREAKS, text, 0) >= end &&
    isEvenlySpread('\n', text, stride, end) &&
    isEvenlySpread('\r', text, stride, end);
  return isEven ? text.slice(0, start) + text.slice(end) : text;
}
