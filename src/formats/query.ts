import { OptionError } from '../core/options.js';
import { bytesOf, lineEnd, matchAt, nameOf, nextIndex, skip, trimmedEnd } from '../text/byte-string.js';
import { unescapeHex } from '../text/hex.js';
import type { Scanning } from '../text/tape.js';
import { utf8 } from '../text/utf8.js';
import { cluesOf, DECLARED, judge, UNLIKELY } from '../values/evidence.js';
import { HEADER_LIMIT, noteLength } from './cautions.js';
import { hasDataAt, isAssignedName } from './env/assignments.js';
import { type Field, scanField } from './field.js';
import { percentEncode } from './media-fields.js';
import type { Head, Scan } from './scan.js';
import { scanText } from './text/text.js';
import { CONTAINS, type Envelope, MARKED, NO } from './types.js';

/** All of a URL, or of a path, before its parameters. */
const ADDRESS = /(?:[a-z][a-z\d+.-]{0,30}:\/\/[^\s?#]{0,8192}|\/[^\s?#]{0,8192})?(?:\?|#(?=[\w-]+=))/iy;
const NAME = /([\w.~%[\]-]{1,4096})=/y;

/** An "&" that is not the start of an XML reference, as `&#13;` is. */
const SEPARATOR = /&(?:amp;)?(?!#|\w{1,8};)|(?<!&|&amp;)#/g;

/** Parameters that are too short to hold a value. */
const NAMES_ALONE = /(?:[^=&#]{0,3}&(?![#\w]{1,9};)){1,4096}/y;

const SPELLING: Field['spelling'] = { spaces: 'plus', escapes: 'percent' };

function unescapeText(text: string): string {
  return nameOf(unescapeHex(bytesOf(text), '%'));
}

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
  // Otherwise it is a variable too. The bytes are the same either way, so only the likelier name is at stake.
  return /[a-z]/.test(first[1]) && !isQuoted ? MARKED : CONTAINS;
}

/** A value that was copied out of a URL without its name. */
function* scanBareValue(scan: Scan): Scanning {
  const { tape } = scan;
  const end = yield* tape.drain();
  scan.site({
    key: '1',
    standing: 'item',
    envelope: 'query',
    start: tape.start,
    end,
    spelling: SPELLING,
    evidence: DECLARED,
  });
}

function* scanParameters(scan: Scan): Scanning {
  const { tape } = scan;
  const start = yield* tape.find(/\S/g, tape.start);
  const head = yield* tape.look(start);
  const address = skip(ADDRESS, head, 0);
  if (address === 0 && /^https?:\/\//i.test(head)) return yield* scanText(scan);
  yield* scanText({ ...scan, tape: tape.part(start, start + address) });
  for (let at = start + address; ; ) {
    const text = tape.sees(at) ? tape.ahead(at) : yield* tape.look(at);
    if (text === '') return;
    const skipped = skip(NAMES_ALONE, text, 0);
    at += skipped;
    if (skipped > 0) continue;
    const name = matchAt(/([^=&#]{1,4096})=/y, text, 0);
    // A query that is all one padded value looks like a name with nothing after it.
    const isValue =
      !name ||
      (at > start &&
        !hasDataAt(text.replace(/^[^=]*=[&#].*/s, ''), name[0].length) &&
        judge(cluesOf(unescapeText(matchAt(/[^=]*=*/y, text, 0)?.[0] ?? ''))).rank > UNLIKELY);
    const value = tape.until(isValue ? at : at + name[0].length, (outer, from) =>
      outer.search(SEPARATOR, from),
    );
    const inner = {
      ...scan,
      tape: value,
      loadUnescape: () => (uri: string) => nameOf(unescapeHex(utf8(uri), '%')),
    };
    if (isValue) yield* scanText(inner);
    else yield* scanField(inner, { key: unescapeText(name[1]), noun: 'parameter', spelling: SPELLING });
    const end = yield* value.drain();
    at = end + ((yield* tape.look(end)).startsWith('&amp;') ? '&amp;'.length : 1);
    if (at > tape.end) return;
  }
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
    load(head) {
      const isNamedValue = !!matchAt(/[\w.~%[\]-]{1,4096}=[^=\s]/y, head.text, head.start);
      return detectParameters(head) === NO && !isNamedValue ? scanBareValue : scanParameters;
    },
  },
};
