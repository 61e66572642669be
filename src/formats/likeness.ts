import { decode, isValid } from '../codecs/base64/decode.js';
import { validUtf8Length, wholeCharactersLength } from '../text/utf8.js';

// Most short words are valid Base64, so among several values one is taken only on evidence.

export const UNLIKELY = 0;
/** Short, but it decodes to text. Counts only where nothing else is likely. */
export const POSSIBLE = 1;
export const LIKELY = 2;
/** The envelope says so. */
export const DECLARED = 3;

/** How much of a value is looked at. A multiple of four. */
export const SAMPLE_LENGTH = 512;

const SAYS_BASE64 = /base_?64|b64/i;
const SAYS_PAYLOAD = /(content|data|body|payload|bytes|blob|file|image|attachment|document|raw|cert|key)s?$/i;

/** Whether Base64 decodes to UTF-8 with no control character but tab, CR and LF. */
export function decodesToText(base64: string): boolean {
  if (!isValid(base64)) return false;
  const bytes = decode(base64);
  const whole = base64.length < SAMPLE_LENGTH / 2 ? bytes.length : wholeCharactersLength(bytes);
  const isControl = (byte: number): boolean => byte === 0x7f || (byte < 0x20 && ![9, 10, 13].includes(byte));
  return validUtf8Length(bytes) >= whole && !bytes.some(isControl);
}

/** Encoded bytes switch between upper case, lower case and digits far more often than names and paths do. */
function looksRandom(digits: string): boolean {
  const isHex = /^[\da-f-]*$/i.test(digits) && !/^A+$/.test(digits);
  return (
    !isHex &&
    (digits.match(/[A-Z]/g)?.length ?? 0) * 4 >= digits.length &&
    !/^[A-Z]+([_-][A-Z\d]+)+$/.test(digits)
  );
}

/** `sample` is the value, unescaped, up to `SAMPLE_LENGTH`; `isCut` if there is more. */
export function likeness(key: string, sample: string, isCut: boolean): number {
  if (/^data:[^,]*,|^base64:/i.test(sample)) return DECLARED;
  // A token often travels beside the value that is wanted.
  if (/^eyJ[\w-]+\.e[wy3][\w-]+(?:\.|$)/.test(sample)) return POSSIBLE;
  if (sample === '' || /[^\w+/=\r\n-]/.test(sample)) return UNLIKELY;
  const all = sample.replace(/[\r\n]/g, '');
  const digits = isCut ? all.slice(0, all.length - (all.length % 4)) : all;
  if (SAYS_BASE64.test(key) && !/^(true|false|\d+)$/i.test(digits)) return DECLARED;
  // A plain word or number may decode to text by chance: "file" gives "~)^".
  if (/^(?:[A-Z]?[a-z]+|\d+)$/.test(digits)) return UNLIKELY;
  // So that the damage is reported, rather than that nothing was found.
  if (digits.length % 4 === 1 || !isValid(digits))
    return SAYS_PAYLOAD.test(key) && digits.length >= 32 && looksRandom(digits) ? POSSIBLE : UNLIKELY;
  const isText = decodesToText(digits);
  if (digits.endsWith('=') || (isText && digits.length >= 12)) return LIKELY;
  if (SAYS_PAYLOAD.test(key) && (isText || looksRandom(digits)))
    return digits.length >= 8 ? LIKELY : POSSIBLE;
  if (digits.length >= 64 && looksRandom(digits)) return LIKELY;
  return isText || (digits.length >= 16 && looksRandom(digits)) ? POSSIBLE : UNLIKELY;
}
