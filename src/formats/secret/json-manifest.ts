import { encode } from '../../codecs/base64/encode.js';
import { prettify } from '../../json/format.js';
import { OPEN_ARRAY, OPEN_OBJECT } from '../../json/grammar.js';
import { eachMember, skipWhitespace, stringAt, valueEnd } from '../../json/members.js';
import { utf8 } from '../../text/utf8.js';
import { asBase64 } from '../base64-content.js';
import { derived, fault, nameOf, quoted, span, withoutBadUtf8 } from '../input-text.js';
import { checkItemCount } from '../item-count.js';
import { validateJson } from '../json-input.js';
import type { Entry, Input, Reading, ReadSettings } from '../types.js';
import {
  bytesOfValue,
  deeper,
  entriesOf,
  refuseLegacyText,
  type Secret,
  type SecretValue,
  textOrNothing,
} from './secret.js';

interface Member {
  readonly key: string;
  /** Where its key is; for an element, the same as `start`. */
  readonly memberStart: number;
  readonly start: number;
  readonly end: number;
}

interface JsonSecret extends Secret {
  readonly start: number;
  readonly end: number;
  readonly members: readonly Member[];
}

class JsonManifest {
  readonly secrets: JsonSecret[] = [];
  /** The bounds of each document. */
  readonly documents: [number, number][] = [];
  readonly bytes: Uint8Array;
  readonly firstBad: number;
  #itemCount = 0;

  constructor(
    private readonly input: Input,
    private readonly settings: ReadSettings,
  ) {
    ({ mended: this.bytes, firstBad: this.firstBad } = withoutBadUtf8(input.bytes));
    for (let start = input.start; start < this.bytes.length; ) {
      const end = valueEnd(this.bytes, start);
      validateJson(this.bytes, start, end, settings.kernel);
      checkItemCount(this.documents.push([start, end]));
      this.#search(start, end, false, 0);
      start = skipWhitespace(this.bytes, end);
    }
  }

  #membersAt(containerStart: number | undefined): Member[] {
    const { bytes } = this;
    const members: Member[] = [];
    if (
      containerStart === undefined ||
      (bytes[containerStart] !== OPEN_OBJECT && bytes[containerStart] !== OPEN_ARRAY)
    )
      return members;
    eachMember(bytes, containerStart, (key, start, memberStart) => {
      const end = valueEnd(bytes, start);
      checkItemCount(members.push({ key, memberStart, start, end }));
      return end;
    });
    return members;
  }

  /** The items of a SecretList have no `kind` of their own. */
  #search(start: number, end: number, isInSecretList: boolean, level: number): void {
    const { bytes } = this;
    const members = this.#membersAt(start);
    const startOf = (key: string, among = members): number | undefined =>
      among.findLast((member) => member.key === key)?.start;
    const kind = stringAt(bytes, startOf('kind') ?? start);
    if (bytes[start] === OPEN_OBJECT && (kind === 'Secret' || isInSecretList)) {
      const name =
        stringAt(bytes, startOf('name', this.#membersAt(startOf('metadata'))) ?? start) ?? 'unnamed';
      const [data, stringData] = [
        this.#valuesAt(startOf('data'), true),
        this.#valuesAt(startOf('stringData'), false),
      ];
      this.#itemCount += Math.max(1, data.length + stringData.length);
      checkItemCount(this.#itemCount);
      this.secrets.push({ name, data, stringData, start, end, members });
    } else {
      const items = bytes[start] === OPEN_ARRAY ? members : this.#membersAt(startOf('items'));
      for (const item of items) this.#search(item.start, item.end, kind === 'SecretList', deeper(level));
    }
  }

  #valuesAt(sectionStart: number | undefined, isBase64: boolean): SecretValue[] {
    return this.#membersAt(sectionStart).map(({ key, memberStart: offset, start, end }) => {
      const first = this.input.text[start];
      if (first === 'n') return { key, offset, content: derived(new Uint8Array(), start) };
      if (first !== '"')
        throw fault(start, `the value of the key ${quoted(key)} is not a string`, 'put it in double quotes');
      if (isBase64) {
        const rules = { envelope: 'k8s-secret', native: 'json' } as const;
        return { key, offset, content: asBase64(span(this.input, start + 1, end - 1), this.settings, rules) };
      }
      refuseLegacyText(this.firstBad);
      return {
        key,
        offset,
        content: derived(
          bytesOfValue(stringAt(this.bytes, start) ?? '', () => start),
          start,
        ),
      };
    });
  }
}

/** The Secret's other members as they were written, then its binary values and its text. */
async function renderSecret(
  json: Uint8Array,
  secret: JsonSecret,
  entries: Map<SecretValue, Entry>,
  bytesOf: (entry: Entry) => Promise<Uint8Array>,
): Promise<string> {
  const sections = { data: [] as string[], stringData: [] as string[] };
  for (const value of [...secret.data, ...secret.stringData]) {
    const entry = entries.get(value);
    if (!entry) continue;
    const bytes = await bytesOf(entry);
    const text = textOrNothing(bytes);
    sections[text === undefined ? 'data' : 'stringData'].push(
      `${JSON.stringify(value.key)}:${JSON.stringify(text ?? encode(bytes))}`,
    );
  }
  const isSection = ({ key }: Member): boolean => key === 'data' || key === 'stringData';
  const members = secret.members
    .filter((member) => !isSection(member))
    .map(({ memberStart, end }) => nameOf(json.subarray(memberStart, end)));
  const filled = Object.entries(sections).filter(([, values]) => values.length > 0);
  members.splice(
    Math.max(0, secret.members.findIndex(isSection)),
    0,
    ...filled.map(([key, values]) => `"${key}":{${values}}`),
  );
  return `{${members}}`;
}

export function readJsonSecrets(input: Input, settings: ReadSettings): Reading {
  const { secrets, documents, bytes, firstBad } = new JsonManifest(input, settings);
  const entries = entriesOf(secrets, input, settings.maxSize);
  async function render(bytesOf: (entry: Entry) => Promise<Uint8Array>): Promise<Uint8Array> {
    refuseLegacyText(firstBad);
    let output = '';
    let next = 0;
    for (const [start, end] of documents) {
      let json = '';
      let at = start;
      for (; secrets[next]?.start < end; at = secrets[next++].end) {
        json +=
          nameOf(bytes.subarray(at, secrets[next].start)) +
          (await renderSecret(bytes, secrets[next], entries, bytesOf));
      }
      output += `${prettify(json + nameOf(bytes.subarray(at, end)))}\n`;
    }
    return utf8(output);
  }
  return { entries: [...entries.values()], document: { name: 'secret.json', isJson: false, render } };
}
