import { SextetError } from '../core/errors.js';
import type { NoteSink } from '../core/notes.js';
import { OptionError } from '../core/options.js';
import { OPEN_ARRAY, OPEN_OBJECT, QUOTE } from '../json/grammar.js';
import { eachMember, stringAt, valueEnd } from '../json/members.js';
import { utf8 } from '../text/utf8.js';
import { matchAt, nameOf, quoted, withoutBadUtf8 } from './input-text.js';
import { validateJson } from './json-input.js';
import { DECLARED, likeness, SAMPLE_LENGTH, UNLIKELY } from './likeness.js';
import { FILE_FIELDS } from './media-fields.js';
import { NamedValues } from './named-values.js';
import { type Envelope, EXACT, type Input, NO, type ReadSettings } from './types.js';

const OWN_FIELDS = ['name', 'content_type', 'encoding'];

const NAME_KEY = /^(?:file_?)?name$/i;
const TYPE_KEY = /^(?:(?:content|mime|media)[_-]?)?type$/i;
const ENCODING_KEY = /^(?:content[_-]?)?(?:transfer[_-]?)?encoding$/i;
const CONTENT_KEY = /^(?:content|data|body|value|text|payload)$/i;

/** An object with more strings than this is a table, not a description of one file. */
const MOST_SIBLINGS = 256;

interface StringMember {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

/** Finds every string in a document, with what its siblings say of it. */
class PayloadSearch {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly text: string,
    private readonly values: NamedValues,
  ) {}

  /** Returns where the container ends. */
  visit(containerStart: number, pointer: string): number {
    const { bytes } = this;
    let strings: StringMember[] = [];
    let isFlagged = false;
    const containerEnd = eachMember(bytes, containerStart, (key, start) => {
      if (bytes[start] === OPEN_OBJECT || bytes[start] === OPEN_ARRAY)
        return this.visit(start, pointerTo(pointer, key));
      const end = valueEnd(bytes, start);
      if (bytes[start] === QUOTE) strings.push({ key, start, end });
      // AWS Lambda's way to say it.
      isFlagged ||= key === 'isBase64Encoded' && this.text[start] === 't';
      if (strings.length > MOST_SIBLINGS) {
        this.#add(strings, pointer, false);
        strings = [];
      }
      return end;
    });
    if (strings.length > 0) this.#add(strings, pointer, isFlagged);
    return containerEnd;
  }

  #add(strings: StringMember[], pointer: string, isFlagged: boolean): void {
    const said = (key: RegExp, value = /./s): StringMember | undefined =>
      strings.find((member) => key.test(member.key) && value.test(this.#sample(member)));
    const [name, type, encoding] = [
      said(NAME_KEY),
      said(TYPE_KEY, /^\w+\/./),
      said(ENCODING_KEY, /^base64(?:url)?$/i),
    ];
    const others = strings.filter((member) => member !== encoding && !OWN_FIELDS.includes(member.key));
    const declared =
      (encoding || isFlagged) &&
      (others.length === 1 ? others[0] : others.find(({ key }) => CONTENT_KEY.test(key)));
    for (const member of strings) {
      const { key, start, end } = member;
      const isDescription = member === name || member === type || member === encoding;
      const guess = (): number =>
        isDescription ? UNLIKELY : likeness(key, this.#sample(member), end - start > SAMPLE_LENGTH);
      this.values.add({
        key: pointerTo(pointer, key),
        start: start + 1,
        end: end - 1,
        likeness: member === declared ? () => DECLARED + 1 : guess,
        name: name && name !== member ? stringAt(this.bytes, name.start) : undefined,
        declaredType: type && type !== member ? this.#sample(type) : undefined,
      });
    }
  }

  /** The start of a string, with the escapes that Base64 can have undone. */
  #sample({ start, end }: StringMember): string {
    const raw = this.text.slice(start + 1, Math.min(end - 1, start + 1 + SAMPLE_LENGTH));
    if (!raw.includes('\\')) return raw;
    const whole = raw.replace(/\\(?:u.{0,3})?$/, '');
    return whole.replace(/\\(?:[/nr]|u00[\da-fA-F]{2})/g, (sequence) => JSON.parse(`"${sequence}"`));
  }
}

/** RFC 6901. */
function pointerTo(parent: string, key: string): string {
  return `${parent}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** The validated bytes. A legacy code page cannot change Base64, so it costs only the accents of a name. */
function validated(input: Input, settings: ReadSettings, note: NoteSink): Uint8Array {
  try {
    validateJson(input.bytes, 0, input.bytes.length, settings.kernel);
    return input.bytes;
  } catch (error) {
    if (!(error instanceof SextetError) || error.code !== 'invalid-text') throw error;
  }
  const { mended } = withoutBadUtf8(input.bytes);
  validateJson(mended, 0, mended.length, settings.kernel);
  note({
    code: 'repair',
    message: 'the JSON is not UTF-8; its Base64 is unharmed, but a name may show "_" for a letter',
  });
  return mended;
}

export const json: Envelope<'json'> = {
  name: 'json',
  title: 'JSON payload',
  summary: '{"name","content_type","encoding","content"}; --field renames content',
  writer: {
    fields: { ...FILE_FIELDS, field: { label: 'Field', example: 'content' } },
    fixed: { wrap: 0, lineEnding: '\n' },
    extension: 'json',
    check({ field }) {
      if (field === undefined || !OWN_FIELDS.includes(field)) return;
      throw new OptionError(
        'field',
        `the payload already has a field ${quoted(field)}`,
        'choose another name for the content',
      );
    },
    frame(part, { name = part.fileName, field = 'content', alphabet }) {
      const fields = JSON.stringify({ name: name ?? null, content_type: part.mediaType, encoding: alphabet });
      return { before: `${fields.slice(0, -1)},${JSON.stringify(field)}:"`, after: '"}\n' };
    },
  },
  reader: {
    // A brace settles it, whatever the strings inside look like.
    detect: ({ text, start }) =>
      matchAt(/\{|\[\s{0,1024}["{[\]\d]|\/[/*] .{0,200}[\r\n]+\{/y, text, start) ? EXACT : NO,
    read(input, settings, note) {
      const bytes = validated(input, settings, note);
      const unescapeUri = (uri: Uint8Array): Uint8Array => utf8(JSON.parse(`"${nameOf(uri)}"`));
      const values = new NamedValues(input, settings, {
        noun: 'field',
        envelope: 'json',
        native: 'json',
        unescapeUri,
      });
      const { start } = input;
      if (bytes[start] === OPEN_OBJECT || bytes[start] === OPEN_ARRAY)
        new PayloadSearch(bytes, input.text, values).visit(start, '');
      return values.reading(note, false);
    },
  },
};
