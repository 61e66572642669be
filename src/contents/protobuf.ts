// Protocol Buffers without a schema, shown as `protoc --decode_raw` shows them.

import { isReadableText } from '../identify/readable.js';
import { hasSignature } from '../identify/signatures.js';
import { byteString } from '../text/byte-string.js';
import { hexOf } from '../text/hex-string.js';
import { Lines, MOST_DEPTH, TOO_DEEP } from './trees.js';
import type { Circumstances, Details, Fault, View } from './types.js';
import { shortName } from './wording.js';

const [VARINT, FIXED_64, DELIMITED, GROUP, GROUP_END, FIXED_32] = [0, 1, 2, 3, 4, 5];
const LONGEST_VARINT = 10;

/** protoc drops a tag's bits past the 32nd, which lie in its fifth byte. */
const TAG_BYTES = 5;

/** As in protoc, a string that lies deeper is not tried as a message. It is still shown in full. */
const MOST_GUESSED_LEVELS = 10;

interface Field {
  readonly number: number;
  readonly type: number;
  /** Of its value. */
  readonly start: number;
  readonly end: number;
  readonly group?: readonly Field[];
}

interface Message {
  readonly fields: readonly Field[];
  readonly fault?: Fault;
}

function parse(bytes: Uint8Array, from: number, to: number, mostGroups: number): Message {
  let at = from;
  let fault: Fault | undefined;
  /** Inexact past 2^53, which no tag or length reaches. Not a number if it is too long or is cut short. */
  function varint(countedBytes = LONGEST_VARINT): number {
    for (let value = 0, index = 0, scale = 1; index < LONGEST_VARINT && at < to; index++, scale *= 128) {
      if (index < countedBytes) value += (bytes[at] & 0x7f) * scale;
      if (bytes[at++] < 0x80) return value;
    }
    return Number.NaN;
  }
  function readFields(depth: number, groupNumber?: number): Field[] {
    const fields: Field[] = [];
    const stop = (offset: number, message: string): Field[] => {
      fault ??= { offset, message };
      return fields;
    };
    while (at < to && !fault) {
      const offset = at;
      const tag = varint(TAG_BYTES) >>> 0;
      const [number, type] = [tag >>> 3, tag & 7];
      if (type === GROUP_END && number === groupNumber) return fields;
      if (number === 0 || type === GROUP_END || type > FIXED_32) return stop(offset, 'no field starts here');
      if (type === GROUP && depth >= mostGroups) return stop(offset, TOO_DEEP);
      const length = type === DELIMITED ? varint() : type === FIXED_64 ? 8 : type === FIXED_32 ? 4 : 0;
      const start = at;
      const isBad = type === VARINT && Number.isNaN(varint());
      if (isBad || !(at + length <= to)) return stop(offset, `field ${number} is cut short or too long`);
      at += length;
      const group = type === GROUP ? readFields(depth + 1, number) : undefined;
      fields.push({ number, type, start, end: at, group });
    }
    return groupNumber ? stop(at, `group ${groupNumber} has no end`) : fields;
  }
  return { fields: readFields(0), fault };
}

function nestedIn(
  bytes: Uint8Array,
  { type, start, end, group }: Field,
  depth: number,
): readonly Field[] | undefined {
  if (type !== DELIMITED || start === end || depth >= MOST_GUESSED_LEVELS) return group;
  const { fields, fault } = parse(bytes, start, end, MOST_GUESSED_LEVELS - depth);
  return fault ? undefined : fields;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

function valueInWords(type: number, content: Uint8Array): string {
  if (type === VARINT)
    return String(
      BigInt.asUintN(
        64,
        content.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n),
      ),
    );
  if (type !== DELIMITED) return `0x${hexOf(Uint8Array.from(content).reverse())}`;
  const escaped = (character: string): string =>
    `\\${ESCAPES[character] ?? character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${byteString(content).replace(/[^ -~]|["'\\]/g, escaped)}"`;
}

function addFields(lines: Lines, bytes: Uint8Array, fields: readonly Field[], depth: number): void {
  for (const field of fields) {
    const { number, type, start, end } = field;
    const nested = nestedIn(bytes, field, depth);
    lines.add(
      depth,
      nested ? `${number} {` : `${number}: ${valueInWords(type, bytes.subarray(start, end))}`,
      start,
    );
    if (!nested) continue;
    addFields(lines, bytes, nested, depth + 1);
    lines.add(depth, '}', end);
  }
}

export function view(bytes: Uint8Array): View {
  const { fields, fault } = parse(bytes, 0, bytes.length, MOST_DEPTH);
  const lines = new Lines();
  addFields(lines, bytes, fields, 0);
  return lines.view(fault);
}

/** How much less likely each sign is in noise than in a message, in bits. */
const EVIDENCE = {
  /** Encoders write fields in order, and most schemas number them from 1 without gaps. */
  nextNumber: 5,
  nearNumber: 3,
  laterNumber: 1,
  /** Also a group, which has been out of use for long, or a number in the thousands. */
  disorder: -4,
  /** Three bytes in eight are printable. */
  character: 1.4,
  /** A length that leads exactly to the end. */
  lastLength: 6,
};

/** Lets through about one random key in 10,000. A message of under 6 bytes needs less, having no room for more. */
const ENOUGH = 9;
const ENOUGH_PER_BYTE = 1.5;

/** Without its end to vouch for it, a message needs much more. */
const ENOUGH_IF_DAMAGED = 32;

function evidenceIn(bytes: Uint8Array, fields: readonly Field[], end: number, depth: number): number {
  let bits = 0;
  let previous = 0;
  for (const field of fields) {
    const gap = field.number - previous;
    previous = field.number;
    if (gap < 0 || gap >= 1000 || field.group) bits += EVIDENCE.disorder;
    else bits += gap <= 1 ? EVIDENCE.nextNumber : gap <= 4 ? EVIDENCE.nearNumber : EVIDENCE.laterNumber;
    if (field.type !== DELIMITED) continue;
    if (field.end === end) bits += EVIDENCE.lastLength;
    const content = bytes.subarray(field.start, field.end);
    if (isReadableText(content, true)) bits += EVIDENCE.character * content.length;
    else bits += Math.max(0, evidenceIn(bytes, nestedIn(bytes, field, depth) ?? [], field.end, depth + 1));
  }
  return bits;
}

export function describe(bytes: Uint8Array, { isWhole }: Circumstances): Details | undefined {
  if (isReadableText(bytes, isWhole)) return undefined;
  const { fields, fault: found } = parse(bytes, 0, bytes.length, MOST_DEPTH);
  const isComplete = isWhole && !found;
  // Other binary data often starts well by chance, but only a message that was cut reads well up to its last field.
  if (!isComplete && !(fields.length >= 2 && (found?.message.includes('cut short') ?? true)))
    return undefined;
  const enough = isComplete ? Math.min(ENOUGH, ENOUGH_PER_BYTE * bytes.length) : ENOUGH_IF_DAMAGED;
  if (evidenceIn(bytes, fields, bytes.length, 0) < enough || hasSignature(bytes)) return undefined;
  const numbers = [...new Set(fields.map(({ number }) => number))];
  // A run of one byte reads as one field over and over.
  if (numbers.length === 1 && fields.length > 1 && bytes.every((byte) => byte === bytes[0])) return undefined;
  const fault = isWhole ? found : undefined;
  const listed = `${numbers.length === 1 ? 'field' : 'fields'} ${shortName(numbers.join(', '))}`;
  return { kind: 'protobuf', summary: `${fault ? 'damaged ' : ''}protobuf message with ${listed}`, fault };
}
