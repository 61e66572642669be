// DER, and the looser BER that mail and PKCS #12 use (X.690). Unlike a strict parser, it keeps what precedes a fault.

import { joined } from '../../core/bytes.js';
import { counted } from '../../core/limits.js';
import { MOST_DEPTH, TOO_DEEP } from '../trees.js';
import type { Fault } from '../types.js';

export const BOOLEAN = 0x01;
export const INTEGER = 0x02;
export const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const NULL = 0x05;
export const OID = 0x06;
export const SEQUENCE = 0x30;
export const SET = 0x31;
/** `[0]`, the first optional field of a sequence. `[1]` is one more. */
export const FIELD_0 = 0xa0;

const CONSTRUCTED = 0x20;
const LONG_TAG = 0x1f;
const INDEFINITE = 0x80;

/** Tags and lengths of more bytes than this are beyond any real file. */
const LONGEST_NUMBER = 4;

export class Element {
  readonly children: Element[] = [];
  /** Part of it could not be read. */
  isCut = false;

  constructor(
    readonly source: Uint8Array,
    /** The first byte: class, form and any short number. */
    readonly tag: number,
    readonly number: number,
    readonly start: number,
    readonly contentStart: number,
    public end: number,
  ) {}

  get isConstructed(): boolean {
    return (this.tag & CONSTRUCTED) !== 0;
  }

  get content(): Uint8Array {
    return this.source.subarray(this.contentStart, this.end);
  }

  /** With its tag and length. */
  get whole(): Uint8Array {
    return this.source.subarray(this.start, this.end);
  }

  /** Whether it is a sequence whose first members have these tags. */
  startsWith(...tags: number[]): boolean {
    return this.tag === SEQUENCE && tags.every((tag, index) => this.children[index]?.tag === tag);
  }

  /** The DER that an OCTET STRING or a BIT STRING wraps. */
  unwrap(depth = 0): Parsed {
    return parseDer(this.source, this.contentStart + Number(this.tag === BIT_STRING), this.end, depth);
  }
}

export interface Parsed {
  readonly elements: readonly Element[];
  readonly fault?: Fault;
}

/** The elements that lie end to end in a stretch of `bytes`. */
export function parseDer(bytes: Uint8Array, from = 0, to = bytes.length, firstDepth = 0): Parsed {
  let fault: Fault | undefined;
  const stop = (offset: number, message: string): undefined => {
    fault ??= { offset, message };
  };

  function readElement(start: number, limit: number, depth: number): Element | undefined {
    if (depth >= MOST_DEPTH) return stop(start, TOO_DEEP);
    let at = start;
    const tag = bytes[at++];
    let number = tag & LONG_TAG;
    if (number === LONG_TAG) {
      number = 0;
      do number = number * 128 + (bytes[at] & 0x7f);
      while (bytes[at++] >= 0x80 && at - start <= LONGEST_NUMBER);
    }
    const form = bytes[at++];
    const lengthBytes = form > INDEFINITE ? form - INDEFINITE : 0;
    if (
      at <= limit &&
      (tag === 0 || lengthBytes > LONGEST_NUMBER || (form === INDEFINITE && !(tag & CONSTRUCTED)))
    )
      return stop(start, 'this is no tag and length of DER');
    if (at + lengthBytes > limit) return stop(start, 'a tag and length are cut short');
    let length = lengthBytes > 0 ? 0 : form;
    for (let left = lengthBytes; left > 0; left--) length = length * 256 + bytes[at++];
    const end = form === INDEFINITE ? limit : at + length;
    const element = new Element(bytes, tag, number, start, at, Math.min(end, limit));
    if (element.isConstructed) {
      const last = readAll(at, element.end, depth + 1, element.children, form === INDEFINITE);
      if (form === INDEFINITE && last + 2 > limit) stop(last, 'an element has no end');
      else if (form === INDEFINITE && !fault) element.end = last + 2;
    }
    if (end > limit) stop(limit, `the element at byte ${start} lacks ${counted(end - limit, 'byte')}`);
    element.isCut = !!fault;
    return element;
  }

  function readAll(
    start: number,
    limit: number,
    depth: number,
    into: Element[],
    endsAtZeros = false,
  ): number {
    let at = start;
    while (at < limit && !fault && !(endsAtZeros && bytes[at] === 0 && bytes[at + 1] === 0)) {
      const element = readElement(at, limit, depth);
      if (element) into.push(element);
      at = element?.end ?? at;
    }
    return at;
  }

  const elements: Element[] = [];
  readAll(from, to, firstDepth, elements);
  return { elements, fault };
}

/** The element, if all of it was read. */
export function intact(element: Element | undefined): Element | undefined {
  return element?.isCut ? undefined : element;
}

export function writeDer(tag: number, ...parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const content = joined(parts);
  const length: number[] = [];
  for (let left = content.length; left > 0; left >>= 8) length.unshift(left & 0xff);
  return joined([
    content.length < 0x80 ? [tag, content.length] : [tag, 0x80 + length.length, ...length],
    content,
  ]);
}
