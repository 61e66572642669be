import type { NoteSink } from '../core/notes.js';
import { OptionError } from '../core/options.js';
import { asBase64 } from './shared/base64-content.js';
import { checkItemCount } from './shared/item-count.js';
import { fault, lineEnd, matchAt, nextIndex, quoted, span } from './shared/text.js';
import { CONTAINS, type Entry, type Envelope, type Input, MARKED, NO, type ReadSettings } from './types.js';

const BEGIN = /-----BEGIN ([!-,.-~ -]{0,127}?)-----/g;
const BOUNDARY = /-----(BEGIN|END) ([!-,.-~ -]{0,127}?)-----/g;

/** RFC 7468 §3: printable ASCII, with single spaces or hyphens inside. */
const LABEL = /^[!-,.-~](?:[- ]?[!-,.-~])*$/;

/** Skips `Proc-Type: 4,ENCRYPTED` and its like, which RFC 1421 and OpenPGP put before the Base64. */
function skipHeaders(text: string, start: number, end: number): number {
  let at = start;
  for (;;) {
    const next = nextIndex(/\S/g, text, at);
    if (next >= end || !matchAt(/[A-Za-z][\w-]{0,63}: /y, text, next)) return at;
    at = Math.min(end, lineEnd(text, next));
  }
}

function readBlock(
  input: Input,
  begin: RegExpExecArray,
  settings: ReadSettings,
  note: NoteSink,
): { entry: Entry; end: number } {
  const { text } = input;
  const label = begin[1];
  const afterBegin = begin.index + begin[0].length;
  const closing = matchAt(BOUNDARY, text, afterBegin);
  if (closing?.[1] !== 'END') {
    throw fault(
      begin.index,
      `the PEM block ${quoted(label)} has no END line`,
      'the input may be cut short',
      'truncated',
    );
  }
  if (closing[2] !== label) {
    throw fault(
      closing.index,
      `the PEM block ${quoted(label)} ends as ${quoted(closing[2])}`,
      'two blocks may have been spliced',
    );
  }
  const start = skipHeaders(text, afterBegin, closing.index);
  if (text.slice(afterBegin, start).includes('ENCRYPTED')) {
    note({ code: 'caution', message: `the PEM block ${quoted(label)} is encrypted, and its bytes stay so` });
  }
  // OpenPGP's checksum is a last line of "=" and four digits (RFC 9580 §6.1).
  const tailStart = Math.max(start, closing.index - 64);
  const checksum = label.startsWith('PGP ')
    ? text.slice(tailStart, closing.index).search(/\s=[\w+/]{4}\s*$/)
    : -1;
  const body = span(input, start, checksum < 0 ? closing.index : tailStart + checksum);
  const content = asBase64(body, settings, { spaces: 'whitespace' });
  return {
    entry: { key: label, label: `block ${quoted(label)}`, content },
    end: closing.index + closing[0].length,
  };
}

export const pem: Envelope<'pem'> = {
  name: 'pem',
  title: 'PEM',
  summary: '-----BEGIN LABEL----- (RFC 7468); --name is the label',
  writer: {
    fields: { name: { label: 'Label', example: 'CERTIFICATE', isRequired: true } },
    fixed: { alphabet: 'base64', padding: true, wrap: 64 },
    extension: 'pem',
    check({ name = '' }) {
      if (name.length <= 127 && LABEL.test(name)) return;
      const hint = 'a label is printable ASCII with single spaces or hyphens inside, such as "PRIVATE KEY"';
      throw new OptionError('name', `the name ${quoted(name)} is not a PEM label`, hint);
    },
    frame: (_, { name, lineEnding }) => ({
      before: `-----BEGIN ${name}-----${lineEnding}`,
      after: `-----END ${name}-----${lineEnding}`,
    }),
  },
  reader: {
    detect({ text, start }) {
      const at = text.indexOf('-----BEGIN ');
      if (at < 0) return NO;
      // At the start of a line it outranks a preamble that looks like something else: `subject=CN = a`.
      return at === start || /[\r\n][ \t]*$/.test(text.slice(Math.max(0, at - 64), at)) ? MARKED : CONTAINS;
    },
    read(input, settings, note) {
      const entries: Entry[] = [];
      for (let begin = matchAt(BEGIN, input.text, 0); begin; ) {
        const { entry, end } = readBlock(input, begin, settings, note);
        checkItemCount(entries.push(entry));
        begin = matchAt(BEGIN, input.text, end);
      }
      if (entries.length > 0) return { entries };
      throw fault(
        input.start,
        'there is no PEM block here',
        'a block starts with a line such as -----BEGIN CERTIFICATE-----',
      );
    },
  },
};
