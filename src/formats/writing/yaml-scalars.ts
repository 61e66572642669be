import { fitsBlock, yamlString } from '../secret/secret.js';
import { lineBefore, type Surroundings } from './surroundings.js';

const BLOCK_HEADER = /(?<=^|\s)[|>][-+\d]{0,2}(?:[ \t]+#[^\r\n]*)?[ \t]*[\r\n]\s*$/;

/** What some version of YAML reads as null, a boolean, a number, a date or an indicator. */
const NO_STRING =
  /^(?:---|=|null|true|false|yes|no|on|off|y|n|[-+]?(?:\d*|\d+e[-+]?\d+|0x[\da-f]+|0[ob][-+]?\d+)|\d{4}-\d\d?-\d\d?)$/i;

/** The `|` or `>` of the block scalar whose text starts at the value. */
export function blockHeaderOf({ before }: Pick<Surroundings, 'before'>): RegExpExecArray | null {
  return BLOCK_HEADER.exec(before);
}

/** Whether the value is all of a YAML scalar that has no quotes. */
export function isPlainScalar(around: Surroundings): boolean {
  const { site, before, after, syntax } = around;
  if (syntax !== 'yaml') return false;
  if (site.standing === 'field' || site.format === 'k8s-secret')
    return !/(?:["']|base64:)$/.test(before) && !blockHeaderOf(around);
  // A template is searched as text, and is YAML all the same.
  return /^ *(?:- +)?[\w.-]+: +$/.test(lineBefore(around)) && /^[ \t]*(?:[\r\n]|$)|^[ \t]+#/.test(after);
}

export function needsQuotes(digits: string): boolean {
  // The parser in kubectl drops every underscore before it tries a number, and takes a sign after `0b` and `0o`.
  return NO_STRING.test(/^[-+\d]|^[_\d]+$/.test(digits) ? digits.replaceAll('_', '') : digits);
}

/** In double quotes, as JSON and YAML both read it. YAML 1.1 takes some more characters for line breaks. */
export function doubleQuoted(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text as a scalar. Given `joint`, a line ending and an indent, text of several lines becomes a block. */
export function textScalar(text: string, joint?: string): string {
  if (!joint || !fitsBlock(text)) return yamlString(text) === text ? text : doubleQuoted(text);
  const lines = text.replace(/\n$/, '').split('\n');
  const ending = joint.replace(/[ \t]/g, '');
  return (text.endsWith('\n') ? '|' : '|-') + lines.map((line) => (line ? joint + line : ending)).join('');
}
