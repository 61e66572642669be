import { discard } from '../core/coder.js';
import { type Charset, readBom, UTF_8, utf16ByZeroBytes } from '../text/unicode-forms.js';
import { validUtf8Length, wholeCharactersLength } from '../text/utf8.js';

/** A bit for each control that text can have: bell, backspace, tab, the line and page breaks, and escape. */
const TEXT_CONTROLS = 0x8003f80;

function hasBinaryControl(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x20 && !((TEXT_CONTROLS >> bytes[at]) & 1)) return true;
  }
  return false;
}

/** Unless `isWhole`, the last character may be cut. */
export function isUtf8Text(bytes: Uint8Array, isWhole: boolean): boolean {
  // Most text is printable ASCII, which needs no further test.
  let at = 0;
  while (at < bytes.length && bytes[at] >= 0x20 && bytes[at] < 0x80) at++;
  if (at === bytes.length) return true;
  return (
    validUtf8Length(bytes) >= (isWhole ? bytes.length : wholeCharactersLength(bytes)) &&
    !hasBinaryControl(bytes)
  );
}

/** UTF-8 or UTF-16 if the bytes are text in it. Unless `isWhole`, their last character may be cut. */
export function textCharsetOf(head: Uint8Array, isWhole: boolean): Charset | undefined {
  if (isUtf8Text(head, isWhole)) return UTF_8;
  const charset = readBom(head)?.charset ?? utf16ByZeroBytes(head);
  const transcoder = charset?.createTranscoder?.();
  if (!transcoder) return undefined;
  let isBinary = false;
  transcoder.push(head, (text) => {
    isBinary ||= hasBinaryControl(text);
  });
  if (isWhole) transcoder.finish(discard);
  return isBinary || transcoder.failed ? undefined : charset;
}

/** As git and grep judge a file by its start: it has a zero byte. But UTF-16 text has those too. */
export function isBinaryFile(start: Uint8Array): boolean {
  return start.includes(0) && !textCharsetOf(start, false);
}

/** For bytes that are not Unicode text: free of controls, as text in a code page is. */
export function couldBeLegacyText(head: Uint8Array): boolean {
  return head.length >= 4 && !hasBinaryControl(head);
}

/** Of random bytes this long, two in a million are free of controls. */
const LONG_ENOUGH = 128;

/** As `couldBeLegacyText`, and either mostly ASCII or, as in Russian or Japanese, long and with spaces or lines. */
export function looksLikeLegacyText(head: Uint8Array): boolean {
  if (!couldBeLegacyText(head)) return false;
  if (head.length >= LONG_ENOUGH && (head.includes(0x20) || head.includes(0x0a))) return true;
  return head.reduce((count, byte) => count + Number(byte < 0x80), 0) >= head.length * 0.7;
}

const UTF_8_DECODER = /* @__PURE__ */ new TextDecoder();

/** The start of some text as a string, without its BOM. For looking at: a bad byte shows as U+FFFD. */
export function startOfText(head: Uint8Array, charset: string | undefined, length: number): string {
  const start = head.length > length ? head.subarray(0, length) : head;
  // Making a decoder takes longer than decoding a short text.
  const isWholeUtf8 = (charset ?? 'utf-8') === 'utf-8' && wholeCharactersLength(start) === start.length;
  return isWholeUtf8 ? UTF_8_DECODER.decode(start) : new TextDecoder(charset).decode(start, { stream: true });
}
