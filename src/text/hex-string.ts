const HEX_PAIRS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).padStart(2, '0'),
);

/** Bytes in lower-case hex, to be looked at. */
export function hexOf(bytes: Uint8Array, separator = ''): string {
  const pairs: string[] = [];
  for (let at = 0; at < bytes.length; at++) pairs.push(HEX_PAIRS[bytes[at]]);
  return pairs.join(separator);
}
