import { checkOption } from '../../core/options.js';

/** RFC 4648 §4 ends in `+` and `/`; §5, safe in URLs and file names, in `-` and `_`. */
export type Alphabet = 'base64' | 'base64url';

export const PAD = 0x3d;

/** By value, the character's code. */
function digitsEndingIn(lastTwo: string): Uint8Array {
  // A-Z, a-z and 0-9 are three runs of ASCII.
  return new Uint8Array(64).map((_, value) =>
    value < 26
      ? value + 65
      : value < 52
        ? value + 71
        : value < 62
          ? value - 4
          : lastTwo.charCodeAt(value - 62),
  );
}

export const STANDARD_DIGITS = /* @__PURE__ */ digitsEndingIn('+/');
export const URL_DIGITS = /* @__PURE__ */ digitsEndingIn('-_');

// Flags above a digit's six bits. OR a run of values together, and both flags set means "not Base64":
// either a stray character or a mix of the alphabets.
const STANDARD_ONLY = 0x4000;
export const URL_ONLY = 0x8000;
export const NOT_BASE64 = 0xc000;

function valueAndFlags(code: number): number {
  const [standard, url] = [STANDARD_DIGITS.indexOf(code), URL_DIGITS.indexOf(code)];
  // A character of neither gets -1, which has both flags.
  return standard === url ? url : url < 0 ? standard | STANDARD_ONLY : url | URL_ONLY;
}

/** By byte: its six bits and its flags. */
export const VALUES = /* @__PURE__ */ new Uint16Array(256).map((_, code) => valueAndFlags(code));

/** The flag that stands for an alphabet; 0 while either may come. */
export function flagOf(alphabet: Alphabet | undefined): number {
  return alphabet ? (alphabet === 'base64' ? STANDARD_ONLY : URL_ONLY) : 0;
}

export function checkAlphabet(alphabet: unknown): void {
  const valid = alphabet === undefined || alphabet === 'base64' || alphabet === 'base64url';
  checkOption(valid, 'alphabet', '"base64" or "base64url"');
}

/** WHATWG's ASCII whitespace: tab, LF, form feed, CR and space. */
export function isWhitespace(byte: number): boolean {
  return byte === 0x20 || (byte >= 0x09 && byte <= 0x0d && byte !== 0x0b);
}
