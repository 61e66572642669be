import { OptionError } from '../core/options.js';
import { unescapeHex } from '../text/hex.js';
import { utf8 } from '../text/utf8.js';
import { hasDataAt, isAssignedName } from './assignments.js';
import { asBase64 } from './base64-content.js';
import { HEADER_LIMIT, noteLength } from './cautions.js';
import { lineEnd, matchAt, nameOf, nextIndex, percentEncode, span, trimmedEnd } from './input-text.js';
import { likeness, SAMPLE_LENGTH } from './likeness.js';
import { NamedValues } from './named-values.js';
import { CONTAINS, type Envelope, type Input, MARKED, NO } from './types.js';

/** All of a URL, or of a path, before its parameters. */
const ADDRESS = /(?:[a-z][a-z\d+.-]{0,30}:\/\/[^\s?#]{0,8192}|\/[^\s?#]{0,8192})?(?:\?|#(?=[\w-]+=))/iy;
const NAME = /([\w.~%[\]-]{1,4096})=/y;

/** An "&" that is not the start of an XML reference, as `&#13;` is. */
const SEPARATOR = /&(?:amp;)?(?!#|\w{1,8};)|(?<!&|&amp;)#/g;

function unescapeText(text: Uint8Array): string {
  return nameOf(unescapeHex(text, '%'));
}

function likenessOf(key: string, value: Uint8Array): number {
  const sample = unescapeText(value.subarray(0, SAMPLE_LENGTH)).trimEnd().replaceAll(' ', '+');
  const isCut = value.length > SAMPLE_LENGTH;
  // The cut may fall inside an escape.
  return likeness(key, isCut ? sample.replace(/%.?$/, '') : sample, isCut);
}

function parametersStart({ text, start }: Input): number {
  return start + (matchAt(ADDRESS, text, start)?.[0].length ?? 0);
}

/** How strongly the text reads as `name=value&...`, as opposed to Base64 with padding inside. */
function detectParameters(input: Input): typeof NO | typeof CONTAINS | typeof MARKED {
  const { text, start } = input;
  if (parametersStart(input) > start || matchAt(/https?:\/\//iy, text, start)) return MARKED;
  const first = matchAt(NAME, text, start);
  if (!first) return NO;
  const valueStart = start + first[0].length;
  const end = lineEnd(text, start);
  const separator = nextIndex(SEPARATOR, text, valueStart);
  const isOneLine = end >= trimmedEnd(input.bytes);
  if (separator < end && text[separator] === '&' && isOneLine && !/["']/.test(text[valueStart]))
    return MARKED;
  if (!hasDataAt(text, valueStart) || !isAssignedName(first[1])) return NO;
  // Otherwise it is a variable too. The bytes are the same either way, so only the likelier name is at stake.
  return isOneLine && /[a-z]/.test(first[1]) && !/["']/.test(text[valueStart]) ? MARKED : CONTAINS;
}

export const query: Envelope<'query'> = {
  name: 'query',
  title: 'URL parameter',
  summary: 'NAME= and base64url; --name is the parameter',
  writer: {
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
  },
  reader: {
    detect: detectParameters,
    read(input, settings, note) {
      const { text, bytes } = input;
      const syntax = { spaces: 'plus', native: 'percent' } as const;
      const isNamedValue = !!matchAt(/[\w.~%[\]-]{1,4096}=[^=\s]/y, text, input.start);
      if (detectParameters(input) === NO && !isNamedValue) {
        return {
          entries: [
            { key: '1', content: asBase64(span(input, input.contentStart, bytes.length), settings, syntax) },
          ],
        };
      }
      const values = new NamedValues(input, settings, {
        ...syntax,
        noun: 'parameter',
        unescapeUri: (uri) => unescapeHex(uri, '%'),
      });
      for (let at = parametersStart(input); at < text.length; ) {
        const separator = matchAt(SEPARATOR, text, at);
        const end = separator?.index ?? text.length;
        const nameLength = text.slice(at, end).indexOf('=');
        if (nameLength > 0) {
          const key = unescapeText(bytes.subarray(at, at + nameLength));
          const start = at + nameLength + 1;
          values.add({ key, start, end, likeness: () => likenessOf(key, bytes.subarray(start, end)) });
        }
        at = end + (separator?.[0].length ?? 0);
      }
      return values.reading(note, true);
    },
  },
};
