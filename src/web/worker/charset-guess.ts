import { couldBeLegacyText, looksLikeLegacyText } from '../../identify/text.js';
import { validUtf8Length, wholeCharactersLength } from '../../text/utf8.js';
import type { CharsetGuess } from '../protocol.js';
import type { Sample } from './text-views.js';

/** These start Latin letters, punctuation and emoji in UTF-8. In Latin-1 they are Â, Ã, â and ð, which end few words. */
const USUAL_LEADS = [0xc2, 0xc3, 0xe2, 0xf0];

/** Text that is too short to be mostly ASCII, such as "Grüße", must be words and nothing else. */
const WORDS = /^(?:[¡¿]?\p{Lu}?\p{Ll}+[,.!?]?(?:\s+|$))+$/u;
const LONGEST_WORDS = 128;

const isAscii = (byte: number): boolean => byte < 0x80;
const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

function isCutUtf8(bytes: Uint8Array): boolean {
  const start = bytes.findIndex((byte) => !isContinuation(byte));
  const end = wholeCharactersLength(bytes);
  const middle = bytes.subarray(start, end);
  if (start < 0 || start > 3 || validUtf8Length(middle) < middle.length) return false;
  if (!middle.every(isAscii)) return true;
  // "café" in Latin-1 is also "caf" and the first byte of a Chinese character.
  return start === 0 && (bytes.length - end > 1 || USUAL_LEADS.includes(bytes[end]));
}

/** For bytes that are not Unicode text and have no signature. Absent unless they read as text all the same. */
export function guessCharset({ bytes }: Sample, isKnownText: boolean): CharsetGuess | undefined {
  if (!couldBeLegacyText(bytes)) return undefined;
  if (isCutUtf8(bytes)) return { charset: 'utf-8', isCut: true };
  const isText =
    isKnownText ||
    looksLikeLegacyText(bytes) ||
    (bytes.length <= LONGEST_WORDS && WORDS.test(new TextDecoder('windows-1252').decode(bytes)));
  return isText ? { charset: 'windows-1252', isCut: false } : undefined;
}
