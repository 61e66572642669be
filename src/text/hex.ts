/** A hex digit's value. Anything else is negative enough to make a whole pair negative. */
export function hexValue(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66 ? (byte | 0x20) - 0x57 : -256;
}

/** The byte that the two digits at `at` stand for; negative if they are not both hex. */
function hexPairAt(text: Uint8Array, at: number): number {
  return hexValue(text[at]) * 16 + hexValue(text[at + 1]);
}

/** The character code of a digit from 0 to 15. */
export function hexDigit(value: number, isUpperCase: boolean): number {
  return value + (value < 10 ? 0x30 : isUpperCase ? 0x37 : 0x57);
}

/** A character of a byte string as `%41` or `=41`. */
export function escapeHex(character: string, marker: '%' | '='): string {
  return marker + character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
}

/** Turns `%41` or `=41`, by `marker`, into its byte. A marker without two hex digits stays as it is. */
export function unescapeHex(text: Uint8Array, marker: '%' | '='): Uint8Array<ArrayBuffer> {
  const code = marker.charCodeAt(0);
  const bytes = new Uint8Array(text.length);
  let to = 0;
  for (let at = 0; at < text.length; at++) {
    const value = text[at] === code ? hexPairAt(text, at + 1) : -1;
    bytes[to++] = value < 0 ? text[at] : value;
    if (value >= 0) at += 2;
  }
  return bytes.subarray(0, to);
}
