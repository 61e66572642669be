import { matchAt } from '../../text/byte-string.js';
import type { Head } from '../scan.js';
import { type Confidence, type Envelope, MARKED, NO } from '../types.js';

/** Comments and the marks that start a document, then a key or a list's item. */
const FIRST_ENTRY =
  /(?:(?:#[^\r\n]*|%YAML[^\r\n]*|---[ \t]*)[\r\n]\s*){0,200}(?:- +)*(?:(["']?)([A-Za-z_$/.\x80-\xff][\w$./@ \x80-\xff-]{0,127})\1:(?:\s|$)|(?<=- ))/y;

/** A key whose value is on the lines below it. */
const NESTING = /^[ \t]*[\w"'][^\r\n:]{0,127}:(?: [|>][-+]?)?[ \t]*\r?\n[ \t]*(?:- |[ \t][\w"'])/m;

/** LDIF starts as YAML does. */
const LDIF = /^(?:[A-Za-z][\w;-]*:: |dn: )/m;

const GLANCE = 65536;

function detect({ text, start, name = '' }: Head): Confidence {
  const glance = text.slice(0, GLANCE);
  const entry = matchAt(FIRST_ENTRY, glance, start);
  if (!entry || LDIF.test(glance)) return NO;
  const key = entry[2];
  if (key === undefined)
    return /^(?:[\w.-]+=[^=\s]|[A-Z\d_]+=(?!\S))/.test(glance.slice(start + entry[0].length)) ? NO : MARKED;
  // A header or a line of a log starts with a capital, and has nothing nested under it.
  const isLikely =
    (/^[a-z_"'\x80-\xff]/.test(entry[1] + key) && !key.includes(' ')) ||
    glance.startsWith('---', start) ||
    /\.ya?ml$/i.test(name) ||
    NESTING.test(glance);
  // In a line of JSON, a comma follows the value.
  return isLikely && !/^"[^\r\n]*",[ \t]*$/m.test(glance.slice(start, start + 8192).split(/\r?\n/)[0])
    ? MARKED
    : NO;
}

export const yaml: Envelope<'yaml'> = {
  name: 'yaml',
  title: 'YAML',
  summary: 'read only: values in any YAML, such as a kubeconfig or cloud-init',
  reader: { detect, load: async () => (await import('./scanner.js')).scanYaml },
};
