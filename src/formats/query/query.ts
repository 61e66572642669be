import { OptionError } from '../../core/options.js';
import { lineEnd, matchAt, nextIndex, skip, trimmedEnd } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import { HEADER_LIMIT, noteLength } from '../cautions.js';
import { hasDataAt, isAssignedName } from '../env/assignments.js';
import { percentEncode } from '../media-fields.js';
import type { Head } from '../scan.js';
import { CONTAINS, type Format, MARKED, NO, type Writer } from '../types.js';
import { ADDRESS, SEPARATOR } from './syntax.js';

const NAME = /([\w.~%[\]-]{1,4096})=/y;

/** How strongly the text reads as `name=value&...`, as opposed to Base64 with padding inside. */
function detectParameters({ text, start }: Head): typeof NO | typeof CONTAINS | typeof MARKED {
  const end = lineEnd(text, start);
  const isOneLine = end >= trimmedEnd(text);
  // Later lines may be the rest of a wrapped URL, but not other URLs or words.
  const isRestWrapped = !/[^\w+/=%&\s-]|\S +\S|[\r\n][\w-]+=[^\s=]/.test(text.slice(end, end + 65536));
  if (skip(ADDRESS, text, start) > start || matchAt(/https?:\/\//iy, text, start)) {
    return isOneLine || isRestWrapped ? MARKED : NO;
  }
  const first = matchAt(NAME, text, start);
  if (!first) return NO;
  const valueStart = start + first[0].length;
  const separator = nextIndex(SEPARATOR, text, valueStart);
  const isQuoted = /["']/.test(text[valueStart]);
  if (separator < end && text[separator] === '&' && isOneLine && !isQuoted) return MARKED;
  if (!hasDataAt(text, valueStart) || !isAssignedName(first[1], text.slice(valueStart, end))) return NO;
  if (!isOneLine) return isRestWrapped ? CONTAINS : NO;
  if (/ [\w.-]+=[^\s=]/.test(text)) return NO;
  // `name=value` is also a shell variable. Both readings give the same bytes, so this only picks the format's name.
  return /[a-z]/.test(first[1]) && !isQuoted ? MARKED : CONTAINS;
}

export const queryWriter: Writer = {
  fields: { name: { label: 'Parameter', example: 'state', isRequired: true } },
  fixed: { alphabet: 'base64url', wrap: 0, lineEnding: '\n' },
  extension: 'txt',
  check({ name = '' }) {
    if (utf8(name).length > 1024)
      throw new OptionError('name', "a parameter's name may have at most 1,024 bytes");
  },
  frame(part, settings, note) {
    const name = percentEncode(settings.name ?? '');
    noteLength(part, settings, `${name}=`, HEADER_LIMIT, 'which many servers refuse in a URL', note);
    // Where the result could be taken for plain Base64, a last "&" marks it and adds no parameter.
    return { before: `${name}=`, after: part.head.length > 0 && isAssignedName(name) ? '' : '&' };
  },
};

export const query: Format<'query'> = {
  name: 'query',
  title: 'URL parameter',
  summary: 'NAME= and base64url; --name is the parameter',
  writer: queryWriter,
  reader: {
    offer: { fieldNoun: 'parameter', takesOnlyField: true },
    detect: detectParameters,
    async load(head) {
      const { scanBareValue, scanParameters } = await import('./scanner.js');
      const isNamedValue = !!matchAt(/[\w.~%[\]-]{1,4096}=[^=\s]/y, head.text, head.start);
      return detectParameters(head) === NO && !isNamedValue ? scanBareValue : scanParameters;
    },
  },
};
