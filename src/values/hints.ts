import type { ReadSettings } from './site.js';

/** A better hint than the decoder's for the stray character at the start of `text`, if there is one. */
export function hintForStray(text: Uint8Array, { strict }: ReadSettings): string | undefined {
  if (strict) return 'without --strict, whitespace is skipped, escapes are repaired and envelopes are found';
  const [first, second, third] = text;
  if (first === 0xe2 && second === 0x80 && third === 0xa6)
    return 'a program shortened the value; copy it from its source';
  if (first === 0x2e)
    return 'if this is "...", the value was shortened; if it is a JWT, give the token alone';
  if (first === 0x3a)
    return 'if a key or a label stands before the value, the value may be too short to tell from a word; give it alone';
  if (first === 0x2c || first === 0x3b) return 'if this is a data URI, it must start with "data:"';
  if (first === 0x22 || first === 0x27) return 'quotes are removed only as a pair around the whole value';
  if (first < 0x20 || first >= 0x7f) return 'this may not be Base64 at all; did you mean to encode it?';
  return undefined;
}
