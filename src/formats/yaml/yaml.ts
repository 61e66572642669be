import { matchAt } from '../../text/byte-string.js';
import { isJson } from '../../text/data.js';
import type { Head } from '../scan.js';
import { CONTAINS, type Confidence, EXACT, type Format, MARKED, NO } from '../types.js';

/** A tag or an anchor. */
const PROPERTY = String.raw`(?:!<[^>\s]{1,200}>|![\w!:/.-]{0,200}|&[\w-]{1,100})`;

/** A comment, a directive, or a line with only a document's start or the properties of its root. */
const OPENING_LINE = String.raw`(?:#[^\r\n]*|%(?:YAML|TAG) [^\r\n]*|(?:---|${PROPERTY})(?:[ \t]+${PROPERTY}){0,2}(?:[ \t]+#[^\r\n]*|[ \t]*))[\r\n]\s*`;

/** Those lines, then a key or a list's item. */
const FIRST_ENTRY = new RegExp(
  String.raw`((?:${OPENING_LINE}){0,200})(?:- +)*(?:(["']?)([\w$/.\x80-\xff][\w$./@ \x80-\xff-]{0,127})\2:(?:\s|$)|(?<=- ))`,
  'y',
);

/** A key or an item on any line, or a flow sequence that opens one. */
const ANY_ENTRY = /^[ \t]*(?:[-?] |\[|[^\s#][^\r\n]{0,256}?:(?:\s|$))/m;

/** A key whose value is on the lines below it. */
const NESTING = /^[ \t]*[\w"'][^\r\n:]{0,127}:(?: [|>][-+]?)?[ \t]*\r?\n[ \t]*(?:- |[ \t][\w"'])/m;

/** LDIF starts as YAML does. */
const LDIF = /^(?:[A-Za-z][\w;-]*:: |dn: )/m;

/** A mapping has no key twice. So this is a prefix, such as git's `remote:`, before the lines of `base64`. */
const PREFIXED_LINES = /^([\w-]{1,32}): [\w+/-]{76}\r?\n\1: [\w+/-]/m;

const GLANCE = 65536;

/** `grep -n` and a timetable also start their lines with a number and a colon, but have no line with a word for its key. */
function hasOnlyEntries(glance: string): boolean {
  return (
    /^[ \t]*[A-Za-z_][\w-]*:\s/m.test(glance) &&
    !/^(?![\w"'./-]+:(?:\s|$)|[\s#-]|$)/m.test(glance.replace(/[^\r\n]*$/, ''))
  );
}

function startsAsYaml(glance: string, start: number, isNamed: boolean): boolean {
  const entry = matchAt(FIRST_ENTRY, glance, start);
  if (!entry) return false;
  const [whole, opening, quote, key] = entry;
  if (key === undefined)
    return !/^(?:[\w.-]+=[^=\s]|[A-Z\d_]+=(?!\S))/.test(glance.slice(start + whole.length));
  // In a line of JSON, a comma follows the value.
  if (/^"[^\r\n]*",[ \t]*$/m.test(glance.slice(start, start + 8192).split(/\r?\n/)[0])) return false;
  if (isNamed || /^(?:---|%|!|&)/m.test(opening)) return true;
  if (!quote && /^\d/.test(key)) return hasOnlyEntries(glance);
  // A header or a line of a log starts with a capital, and has nothing nested under it.
  return (/^[a-z_"'\x80-\xff]/.test(quote + key) && !key.includes(' ')) || NESTING.test(glance);
}

function detect({ text, start, isWhole, name = '' }: Head): Confidence {
  const glance = text.slice(0, GLANCE);
  const isNamed = /\.ya?ml$/i.test(name);
  // A flow collection starts as JSON does.
  if (isNamed && isWhole && /[[{]/.test(text.charAt(start))) return isJson(text) ? NO : EXACT;
  if (!isNamed && (glance.includes(':: ') || glance.includes('dn: ')) && LDIF.test(glance)) return NO;
  if (startsAsYaml(glance, start, isNamed)) return !isNamed && PREFIXED_LINES.test(glance) ? NO : MARKED;
  // By its name alone, it yields to any format that is surer.
  return isNamed && ANY_ENTRY.test(glance) ? CONTAINS : NO;
}

export const yaml: Format<'yaml'> = {
  name: 'yaml',
  title: 'YAML',
  summary: 'read only: values in any YAML, such as a kubeconfig or cloud-init',
  reader: {
    offer: { fieldNoun: 'field', isProse: true, holdsAnyItems: true },
    manner: { atPause: 'waits' },
    detect,
    load: async () => (await import('./scanner.js')).scanYaml,
  },
};
