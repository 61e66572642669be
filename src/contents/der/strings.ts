import { byteString, nameOf } from '../../text/byte-string.js';
import { hexOf } from '../../text/hex-string.js';
import { validUtf8Length } from '../../text/utf8.js';
import type { Element } from './elements.js';

export const UTC_TIME = 0x17;
export const GENERALIZED_TIME = 0x18;
const UTF8_STRING = 0x0c;
const NUMERIC_STRING = 0x12;
const GENERAL_STRING = 0x1b;
const UNIVERSAL_STRING = 0x1c;
const BMP_STRING = 0x1e;

/** Old certificates have Latin-1 where they should have ASCII or UTF-8. */
export function looseText(bytes: Uint8Array): string {
  return validUtf8Length(bytes) === bytes.length ? nameOf(bytes) : byteString(bytes);
}

/** The text of any kind of string or time. */
export function stringOf({ tag, content }: Element): string | undefined {
  if (tag === BMP_STRING) return new TextDecoder('utf-16be').decode(content);
  if (tag === UNIVERSAL_STRING)
    return hexOf(content).replace(/.{1,8}/g, (digits) => {
      const code = Number.parseInt(digits, 16);
      return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    });
  return tag === UTF8_STRING || (tag >= NUMERIC_STRING && tag <= GENERAL_STRING)
    ? looseText(content)
    : undefined;
}

/** In ISO 8601; nothing unless it is a true date. */
export function dateOf({ tag, content }: Element): string | undefined {
  if (tag !== UTC_TIME && tag !== GENERALIZED_TIME) return undefined;
  const text = byteString(content);
  // RFC 5280 §4.1.2.5.1: a year of two digits lies between 1950 and 2049.
  const century = tag === GENERALIZED_TIME ? '' : text < '50' ? '20' : '19';
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:\.\d+)?(Z|[+-]\d{4})$/.exec(century + text);
  if (!parts) return undefined;
  const [, year, month, day, hour, minute, second = '00', zone] = parts;
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  // An engine takes 30 February for a day in March.
  if (!new Date(`${local}Z`).toJSON()?.startsWith(local)) return undefined;
  return new Date(local + zone.replace(/\d\d$/, ':$&')).toJSON()?.replace('.000', '');
}
