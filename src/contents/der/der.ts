// Any DER, as a tree.

import { byteString } from '../../text/byte-string.js';
import { hexOf } from '../../text/hex-string.js';
import { pemBlocksIn } from '../armour.js';
import { privateFormatOf } from '../keys/shapes.js';
import { mayBePem } from '../sniffs.js';
import { integerOf, Lines } from '../trees.js';
import type { Circumstances, Details, Fault, View } from '../types.js';
import { shortName, visible } from '../wording.js';
import {
  BIT_STRING,
  BOOLEAN,
  type Element,
  INTEGER,
  NULL,
  OCTET_STRING,
  OID,
  parseDer,
  SEQUENCE,
} from './elements.js';
import { dottedOid, OID_NAMES, oidName } from './oids.js';
import { dateOf, stringOf } from './strings.js';

const ENUMERATED = 0x0a;

const TYPE_NAMES: Readonly<Record<number, string>> = {
  ...{ 1: 'BOOLEAN', 2: 'INTEGER', 3: 'BIT STRING', 4: 'OCTET STRING', 5: 'NULL', 6: 'OBJECT IDENTIFIER' },
  ...{ 9: 'REAL', 10: 'ENUMERATED', 12: 'UTF8String', 16: 'SEQUENCE', 17: 'SET', 18: 'NumericString' },
  ...{ 19: 'PrintableString', 20: 'T61String', 22: 'IA5String', 23: 'UTCTime', 24: 'GeneralizedTime' },
  ...{ 26: 'VisibleString', 27: 'GeneralString', 28: 'UniversalString', 30: 'BMPString' },
};
const CLASSES = ['UNIVERSAL ', 'APPLICATION ', '', 'PRIVATE '];

/** Longer integers are serial numbers and keys, which people know in hex. */
const LONGEST_COUNT = 8;

/** Their hex fits 80 columns at any usual depth. */
const BYTES_PER_LINE = 24;

function typeNameOf({ tag, number }: Element): string {
  return (tag >> 6 === 0 && TYPE_NAMES[number]) || `[${CLASSES[tag >> 6]}${number}]`;
}

/** Whether all of it has the types and lengths that an encoder writes, which noise hardly ever has. */
function isPlausible(element: Element): boolean {
  const { tag, number, isConstructed, children, contentStart, end } = element;
  if (tag >> 6 === 0 && !(number in TYPE_NAMES)) return false;
  if (tag === NULL || tag === BOOLEAN) return end - contentStart === Number(tag === BOOLEAN);
  return isConstructed ? children.every(isPlausible) : tag >> 6 === 0 || (tag >> 6 === 2 && number < 16);
}

/** The elements inside a string of bytes, if it is all DER. */
function wrappedIn(element: Element, depth: number): readonly Element[] | undefined {
  if (element.tag !== OCTET_STRING && (element.tag !== BIT_STRING || element.content[0] !== 0))
    return undefined;
  const { elements, fault } = element.unwrap(depth);
  const [only] = elements;
  if (elements.length !== 1 || only.tag >> 6 !== 0) return undefined;
  // What is cut, or is nested too deep, may hold a private key, which must not be shown as hex.
  const isExcused = only.tag === SEQUENCE && (element.isCut || only.children[0]?.tag === SEQUENCE);
  return (!fault || isExcused) && isPlausible(only) ? elements : undefined;
}

/** The value of a primitive element, unless it is best shown in hex. */
function valueInWords(element: Element): string | undefined {
  const { tag, content, isCut } = element;
  if (isCut || content.length === 0) return undefined;
  if (tag === BOOLEAN && content.length === 1) return String(content[0] !== 0);
  if ((tag === INTEGER || tag === ENUMERATED) && content.length <= LONGEST_COUNT)
    return String(BigInt.asIntN(8 * content.length, integerOf(content)));
  if (tag === OID) return [dottedOid(content), OID_NAMES.get(dottedOid(content))].join(' ').trim();
  const isAscii =
    (tag >> 6 === 2 || tag === OCTET_STRING) && content.every((byte) => byte >= 0x20 && byte < 0x7f);
  const text = isAscii ? byteString(content) : stringOf(element);
  return dateOf(element) ?? (text && visible(JSON.stringify(text)));
}

function addElement(lines: Lines, element: Element, depth: number, isInPrivateKey: boolean): void {
  const { tag, content, start, isConstructed, isCut } = element;
  const add = (text: string): void => lines.add(depth, `${typeNameOf(element)} ${text}`.trim(), start);
  const isVersion = tag === INTEGER && content.length === 1;
  if (isInPrivateKey && !isConstructed && tag !== OID && tag !== NULL && !isVersion) {
    add(`(${content.length} bytes of a private key, not shown)`);
    return;
  }
  const children = isConstructed ? element.children : wrappedIn(element, depth + 1);
  if (children) {
    add('');
    const isPrivate = isInPrivateKey || !!privateFormatOf(element);
    for (const child of children) addElement(lines, child, depth + 1, isPrivate);
    return;
  }
  const value = valueInWords(element);
  const bytes = content.subarray(Number(tag === BIT_STRING));
  const unused = tag === BIT_STRING && content[0] > 0 ? ` (${content[0]} unused bits)` : '';
  if (value) add(value);
  else if (bytes.length <= BYTES_PER_LINE && !isCut)
    add((bytes.length > 0 ? `0x${hexOf(bytes)}` : '') + unused);
  else {
    add(`(${bytes.length} bytes${isCut ? ', cut short' : ''})${unused}`);
    for (let at = 0; at < bytes.length; at += BYTES_PER_LINE)
      lines.add(depth + 1, hexOf(bytes.subarray(at, at + BYTES_PER_LINE)), start + at);
  }
}

/** Of PEM text, it shows each block. */
export function view(bytes: Uint8Array): View {
  const lines = new Lines();
  const blocks = mayBePem(bytes) ? pemBlocksIn(bytes) : [];
  let firstFault: Fault | undefined;
  for (const block of blocks.length > 0 ? blocks : [undefined]) {
    const { elements, fault } = parseDer(block?.bytes ?? bytes);
    for (const element of elements) addElement(lines, element, 0, !!block?.label.includes('PRIVATE'));
    firstFault ??= block ? block.place(fault) : fault;
  }
  return lines.view(firstFault);
}

function firstOidIn(elements: readonly Element[]): string | undefined {
  for (const element of elements) {
    const name = oidName(element) ?? firstOidIn(element.children);
    if (name) return name;
  }
  return undefined;
}

/** The sequences that show nested data to be DER, however it ends. */
function isDeep(element: Element | undefined, levels = 4): boolean {
  return element?.tag === SEQUENCE && (levels === 1 || isDeep(element.children[0], levels - 1));
}

export function describe(bytes: Uint8Array, { isWhole }: Circumstances): Details | undefined {
  const { elements, fault: found } = parseDer(bytes);
  const [first] = elements;
  const lone =
    elements.length === 1 && first.tag === OID && !found && OID_NAMES.get(dottedOid(first.content));
  if (lone) return { kind: 'der', summary: `DER identifier of ${lone}` };
  if (!first?.children.length) return undefined;
  const oid = firstOidIn([first]);
  const isSure = (!!oid && !/^\d/.test(oid)) || isDeep(first);
  if (!isSure && (found || !elements.every(isPlausible) || elements.some(({ tag }) => tag !== first.tag)))
    return undefined;
  const fault = isWhole ? found : undefined;
  const summary = `${fault ? 'damaged ' : ''}DER ${typeNameOf(first)}${oid ? ` with ${shortName(oid)}` : ''}`;
  return { kind: 'der', summary, fault };
}
