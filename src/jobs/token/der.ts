// As much of DER (X.690) as it takes to move a key from one wrapping to another.

export const INTEGER = 0x02;
export const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const SEQUENCE = 0x30;
/** The first optional field of a sequence. */
export const FIELD_0 = 0xa0;

export interface Element {
  readonly tag: number;
  readonly content: Uint8Array;
  /** With its tag and length. */
  readonly whole: Uint8Array;
}

/** Throws a `RangeError` if it is cut. */
export function elementAt(bytes: Uint8Array, at: number): Element {
  const isLong = bytes[at + 1] >= 0x80;
  const start = at + 2 + (isLong ? bytes[at + 1] - 0x80 : 0);
  const length = isLong
    ? bytes.subarray(at + 2, start).reduce((sum, byte) => sum * 256 + byte, 0)
    : bytes[at + 1];
  const end = start + length;
  if (!(end <= bytes.length)) throw new RangeError('a DER element is cut short');
  return { tag: bytes[at], content: bytes.subarray(start, end), whole: bytes.subarray(at, end) };
}

/** The elements that lie end to end in `bytes`. */
export function elementsOf(bytes: Uint8Array): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < bytes.length; at += elements[elements.length - 1].whole.length)
    elements.push(elementAt(bytes, at));
  return elements;
}

export function element(tag: number, ...parts: readonly Iterable<number>[]): Uint8Array<ArrayBuffer> {
  const content = parts.flatMap((part) => [...part]);
  const length: number[] = [];
  for (let left = content.length; left > 0; left >>= 8) length.unshift(left & 0xff);
  const header = content.length < 0x80 ? [tag, content.length] : [tag, 0x80 + length.length, ...length];
  return Uint8Array.from(header.concat(content));
}
