import { matchAt } from '../../text/byte-string.js';
import type { Head } from '../scan.js';
import { EXACT, type Format, NO } from '../types.js';

/** The root element's name, after any declaration, comments and DOCTYPE. */
const ROOT =
  /(?:\s*(?:<\?[^>]{0,512}>|<!--[\s\S]{0,16384}?-->|<!DOCTYPE(?! html)[^>[]{0,512}(?:\[[^\]]{0,16384}\])?\s*>)){0,16}\s*<([A-Za-z_][\w:.-]{0,127})[\s/>]/iy;
const HTML_ELEMENT =
  /^(?:html|head|body|a|b|i|p|br|div|span|img|link|meta|script|style|h[1-6]|[uo]l|li|table|t[rdh]|form|input|button|picture|video|audio|source|iframe|embed|section|figure|center|pre|template)$/i;

export function isXml({ text, start }: Head): boolean {
  const root = text[start] === '<' && matchAt(ROOT, text, start)?.[1];
  return !!root && !HTML_ELEMENT.test(root);
}

export const xml: Format<'xml'> = {
  name: 'xml',
  title: 'XML',
  summary: "read only: values in elements' text and attributes",
  reader: {
    offer: {
      itemsOf: 'html',
      nothing: ['no element or attribute here looks like Base64', 'did you mean to encode it?'],
    },
    manner: { atPause: 'goes-on' },
    detect: (head) => (isXml(head) ? EXACT : NO),
    load: async () => (await import('./scanner.js')).scanXml,
  },
};
