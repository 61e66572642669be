import { passThrough } from '../core/coder.js';
import type { Note, NoteSink } from '../core/notes.js';
import { OptionError } from '../core/options.js';
import { asBase64 } from './base64-content.js';
import { fault, lineEnd, matchAt, nextIndex, quoted, span } from './input-text.js';
import { checkItemCount } from './item-count.js';
import type { EscapeKind } from './repairs/escapes.js';
import {
  CONTAINS,
  type Content,
  type Entry,
  type Envelope,
  type Input,
  MARKED,
  NO,
  type ReadSettings,
} from './types.js';

/** Proxies pass on client certificates percent-encoded. Before an "=" that is not padding, it is a parameter's name. */
const BEGIN_MARK = /-----BEGIN(?: |%20(?![^=]{0,4096}=[\w&-]))/g;

/** OpenPGP's signed text has no END line, and is not Base64. */
const BOUNDARY = /-----(BEGIN|END)(?: |%20)(?!PGP SIGNED MESSAGE)([!-,.-~ -]{0,127}?)-----/g;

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
  native?: EscapeKind,
): { entry: Entry; end: number } {
  const { text } = input;
  const label = begin[2];
  if (begin[1] === 'END')
    throw fault(
      begin.index,
      `the PEM block ${quoted(label)} has no BEGIN line`,
      'that line may be damaged, or the start of the input lost',
    );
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
  const content = asBase64(body, settings, { spaces: 'whitespace', native });
  return {
    entry: { key: label, label: `block ${quoted(label)}`, content },
    end: closing.index + closing[0].length,
  };
}

/** The bytes of a field, variable or parameter that is one block. */
export function blockInValue(
  input: Input,
  start: number,
  end: number,
  settings: ReadSettings,
  native?: EscapeKind,
): Content | undefined {
  const value = { ...input, text: input.text.slice(0, end) };
  const begin = value.text.startsWith('-----BEGIN', start) && matchAt(BOUNDARY, value.text, start);
  if (!begin) return undefined;
  const notes: Note[] = [];
  const block = readBlock(value, begin, settings, (note) => notes.push(note), native);
  const next = matchAt(BOUNDARY, value.text, block.end);
  if (next)
    throw fault(next.index, 'this value holds more than one PEM block', '--from pem lists them', 'ambiguous');
  const { content } = block.entry;
  return {
    ...content,
    createDecoder(note) {
      notes.forEach(note);
      return content.createDecoder?.(note) ?? passThrough;
    },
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
      const at = nextIndex(BEGIN_MARK, text, 0);
      if (at === text.length) return NO;
      // At the start of a line it outranks a preamble that looks like something else: `subject=CN = a`.
      return at === start || /[\r\n][ \t]*$/.test(text.slice(Math.max(0, at - 64), at)) ? MARKED : CONTAINS;
    },
    read(input, settings, note) {
      const entries: Entry[] = [];
      for (let begin = matchAt(BOUNDARY, input.text, 0); begin; ) {
        const { entry, end } = readBlock(input, begin, settings, note);
        checkItemCount(entries.push(entry));
        begin = matchAt(BOUNDARY, input.text, end);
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
