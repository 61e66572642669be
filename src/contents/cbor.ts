// CBOR, in the diagnostic notation of RFC 8949 §8.

import { counted } from '../core/limits.js';
import { hasSignature } from '../identify/signatures.js';
import { nameOf } from '../text/byte-string.js';
import { hexOf } from '../text/hex-string.js';
import { validUtf8Length } from '../text/utf8.js';
import { integerOf, Lines, LONGEST_DECIMAL, MOST_DEPTH, TOO_DEEP } from './trees.js';
import type { Circumstances, Details, Fault, View } from './types.js';
import { shortName, visible } from './wording.js';

const [UNSIGNED, NEGATIVE, BYTES, TEXT, ARRAY, MAP, TAG, SIMPLE] = [0, 1, 2, 3, 4, 5, 6, 7];
const INDEFINITE = 31;
const BREAK = 0xff;
const FIRST_NAMED = 20;
const SIMPLE_NAMES = ['false', 'true', 'null', 'undefined'];

/** Dates, big numbers, COSE, embedded data, CWT, sets and the mark that says "this is CBOR". */
const COMMON_TAGS = /^(?:[0-5]|1[678]|2[1-4]|3[2-7]|42|61|9[678]|100|258|1004|55799)$/;

const COLUMNS = 80;

/** A scalar, which is all in `open`, or something with members. A map's are its keys and values in turn. */
interface Item {
  readonly type: number;
  readonly start: number;
  readonly open: string;
  readonly members?: readonly Item[];
  readonly close?: string;
  /** On one line. */
  readonly width: number;
}

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

/** A float always shows a point, to tell it from an integer. */
function floatOf(bytes: Uint8Array): string {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const value =
    bytes.length === 2
      ? halfFloat(data.getUint16(0))
      : bytes.length === 4
        ? data.getFloat32(0)
        : data.getFloat64(0);
  return Object.is(value, -0) ? '-0.0' : String(value).replace(/^-?\d+(?=e|$)/, '$&.0');
}

class Reader {
  at = 0;
  fault?: Fault;
  /** It has met something that is valid, but that encoders seldom write and noise is full of. */
  isOdd = false;
  /** The characters in its strings of text. */
  textLength = 0;

  /** With `stopsIfOdd`, it leaves noise after a few bytes. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly stopsIfOdd = false,
  ) {}

  /** The one item that the bytes should be. */
  readAll(): Item | undefined {
    const item = this.#item(0);
    const left = this.bytes.length - this.at;
    if (left > 0) this.#stop(this.at, `the item ends, with ${counted(left, 'byte')} left over`);
    return item;
  }

  #stop(offset: number, message: string): undefined {
    this.fault ??= { offset, message };
  }

  #take(length: number, start: number): Uint8Array | undefined {
    if (this.at + length > this.bytes.length) return this.#stop(start, 'an item is cut short');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  #item(depth: number): Item | undefined {
    const start = this.at;
    if (depth >= MOST_DEPTH) return this.#stop(start, TOO_DEEP);
    if (start >= this.bytes.length) return this.#stop(start, 'an item is missing');
    const type = this.bytes[start] >> 5;
    const info = this.bytes[this.at++] & 31;
    const scalar = (open: string): Item => ({ type, start, open, width: open.length });
    if (info === INDEFINITE && type >= BYTES && type <= MAP)
      return this.#container(type, start, Infinity, depth);
    if (info > 27 || (this.isOdd && this.stopsIfOdd))
      return this.#stop(start, 'no item starts with this byte');
    const following = info < 24 ? undefined : this.#take(2 ** (info - 24), start);
    if (this.fault) return undefined;
    if (type === SIMPLE && following && info > 24) return scalar(floatOf(following));
    const argument = following ? integerOf(following) : info;
    if (type === UNSIGNED) return scalar(String(argument));
    if (type === NEGATIVE) return scalar(String(-1n - BigInt(argument)));
    if (type === ARRAY || type === MAP) return this.#container(type, start, Number(argument), depth);
    if (type === TAG) return this.#tagged(String(argument), start, depth);
    if (type === SIMPLE) {
      if (following && argument < 32) return this.#stop(start, 'this simple value must take one byte');
      const name = SIMPLE_NAMES[Number(argument) - FIRST_NAMED];
      this.isOdd ||= !name;
      return scalar(name ?? `simple(${argument})`);
    }
    const content = this.#take(Number(argument), start);
    if (!content || type === BYTES) return content && scalar(`h'${hexOf(content)}'`);
    if (validUtf8Length(content) < content.length) return this.#stop(start, 'this text is not UTF-8');
    const text = nameOf(content);
    this.isOdd ||= /[^\P{Cc}\t\r\n]/u.test(text);
    this.textLength += text.length;
    return scalar(visible(JSON.stringify(text)));
  }

  #tagged(tag: string, start: number, depth: number): Item {
    this.isOdd ||= !COMMON_TAGS.test(tag);
    const inner = this.#item(depth + 1);
    const digits = /^[23]$/.test(tag) && inner?.type === BYTES && !inner.members && inner.open.slice(2, -1);
    if (digits && digits.length <= 2 * LONGEST_DECIMAL) {
      const open = String(tag === '2' ? BigInt(`0x${digits}`) : -1n - BigInt(`0x${digits}`));
      return { type: TAG, start, open, width: open.length };
    }
    const { open = '', members, close = '', width = 0, type = TAG } = inner ?? {};
    const end = this.fault ? '' : ')';
    const tagged = { type: members ? type : TAG, start, width: width + tag.length + 2 };
    return members
      ? { ...tagged, open: `${tag}(${open}`, members, close: close + end }
      : { ...tagged, open: `${tag}(${open}${end}` };
  }

  #container(type: number, start: number, count: number, depth: number): Item {
    const members: Item[] = [];
    const length = type === MAP ? 2 * count : count;
    while (members.length < length && !this.fault) {
      const isKey = type === MAP && members.length % 2 === 0;
      if (count === Infinity && this.bytes[this.at] === BREAK && (isKey || type !== MAP)) {
        this.at++;
        break;
      }
      const member = this.#item(depth + 1);
      if (type < ARRAY && member && (member.type !== type || member.members))
        this.#stop(member.start, 'this is no part of the string');
      else if (member) members.push(member);
      this.isOdd ||=
        isKey && !!member && !(member.type === TEXT || (member.type <= NEGATIVE && member.width <= 6));
    }
    const [open, close] = type === MAP ? '{}' : type === ARRAY ? '[]' : '()';
    const width = members.reduce((sum, member) => sum + member.width + 2, count === Infinity ? 2 : 0);
    if (type < ARRAY && members.length === 0 && !this.fault)
      return { type, start, open: type === BYTES ? "''_" : '""_', width: 3 };
    // What was not read to its end is left open, so that it cannot pass for the whole.
    return {
      type,
      start,
      open: count === Infinity ? `${open}_ ` : open,
      members,
      close: this.fault ? '' : close,
      width,
    };
  }
}

function oneLine({ type, open, members = [], close = '' }: Item): string {
  const separator = (index: number): string =>
    index === 0 ? '' : type === MAP && index % 2 === 1 ? ': ' : ', ';
  return open + members.map((member, index) => separator(index) + oneLine(member)).join('') + close;
}

function addItem(lines: Lines, item: Item, depth: number, before: string, after: string): void {
  const { type, start, open, members = [], close = '', width } = item;
  const isNumbers =
    type === ARRAY && members.every((member) => member.type <= NEGATIVE || member.type === SIMPLE);
  if (members.length === 0 || isNumbers || 2 * depth + before.length + width < COLUMNS) {
    lines.add(depth, before + oneLine(item) + after, start);
    return;
  }
  lines.add(depth, before + open.trimEnd(), start);
  const step = type === MAP ? 2 : 1;
  for (let index = 0; index < members.length; index += step) {
    const value = type === MAP ? members[index + 1] : undefined;
    const comma = index + step < members.length ? ',' : '';
    addItem(lines, value ?? members[index], depth + 1, value ? `${oneLine(members[index])}: ` : '', comma);
  }
  if (close) lines.add(depth, close + after, start);
}

export function view(bytes: Uint8Array): View {
  const reader = new Reader(bytes);
  const item = reader.readAll();
  const lines = new Lines();
  if (item) addItem(lines, item, 0, '', '');
  return lines.view(reader.fault);
}

/** Fewer bytes are well-formed by chance too often. */
const SHORTEST = 4;

/** Damaged CBOR is known by so many characters in its strings. Noise hardly ever has so much valid text. */
const TELLING_TEXT = 12;

/** A string of bytes takes in any noise, so a short array around one shows nothing. */
function isShapeless({ type, members }: Item): boolean {
  return (
    !members ||
    (type === ARRAY &&
      members.length <= 3 &&
      members.some((member) => member.type === BYTES) &&
      !members.some((member) => member.type === MAP || member.type === TEXT))
  );
}

export function describe(bytes: Uint8Array, { isWhole }: Circumstances): Details | undefined {
  const reader = new Reader(bytes, true);
  const item = reader.readAll();
  if (!item?.members || reader.isOdd || bytes.length < SHORTEST) return undefined;
  const isSure = reader.textLength >= TELLING_TEXT || reader.fault?.message === TOO_DEEP;
  if (!isSure && (reader.fault || !isWhole || isShapeless(item))) return undefined;
  if (reader.fault && (hasSignature(bytes) || item.members.length < 2) && reader.fault.message !== TOO_DEEP)
    return undefined;
  const fault = isWhole ? reader.fault : undefined;
  const keys = item.members.slice(0, 2 * COLUMNS).filter((_, index) => index % 2 === 0);
  const shape =
    item.type === MAP
      ? `map with ${keys.length === 1 ? 'key' : 'keys'} ${shortName(keys.map(oneLine).join(', '))}`
      : reader.fault
        ? 'array'
        : `array of ${counted(item.members.length, 'item')}`;
  return { kind: 'cbor', summary: `${fault ? 'damaged ' : ''}CBOR ${shape}`, fault };
}
