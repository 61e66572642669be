import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  Pair,
  Scalar,
  visit,
  YAMLMap,
} from 'yaml';
import { encode } from '../../codecs/base64/encode.js';
import { utf8 } from '../../text/utf8.js';
import { asBase64 } from '../base64-content.js';
import { fault, nameOf, quoted, withoutBadUtf8 } from '../input-text.js';
import { checkItemCount } from '../item-count.js';
import type { Content, Entry, Input, Reading, ReadSettings } from '../types.js';
import {
  bytesOfValue,
  deeper,
  entriesOf,
  refuseLegacyText,
  type Secret,
  type SecretValue,
  textOrNothing,
  yamlString,
} from './secret.js';
import { hintFor, offsetIn, parseDocuments, yamlSource } from './yaml-parsing.js';

interface YamlSecret extends Secret {
  readonly node: YAMLMap;
}

class YamlManifest {
  readonly secrets: YamlSecret[] = [];
  readonly documents: Document[];
  readonly firstBad: number;
  readonly #source: string;
  #itemCount = 0;
  readonly #targets = new Map<Alias, Node | undefined>();
  readonly #searched = new Set<unknown>();
  /** So that a value costs its size once, however many aliases repeat it. */
  readonly #encoded = new Map<Scalar, Uint8Array>();

  constructor(
    input: Input,
    private readonly settings: ReadSettings,
  ) {
    const { mended, firstBad } = withoutBadUtf8(input.bytes);
    this.firstBad = firstBad;
    this.#source = yamlSource(mended);
    this.documents = parseDocuments(this.#source);
    for (const document of this.documents) {
      this.#findAnchors(document);
      this.#search(document.contents, false, 0);
    }
  }

  #findAnchors(document: Document): void {
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_, node) => {
        if (!isAlias(node)) {
          if (node.anchor) anchors.set(node.anchor, node);
        } else if (anchors.has(node.source)) this.#targets.set(node, anchors.get(node.source));
        else
          throw fault(
            offsetIn(this.#source, node.range?.[0] ?? 0),
            `the alias *${node.source} has no anchor`,
            'quote a value that starts with *',
          );
      },
    });
  }

  #resolve(node: unknown): unknown {
    return isAlias(node) ? this.#targets.get(node) : node;
  }

  #get(map: unknown, key: string): unknown {
    return isMap(map) ? this.#resolve(map.get(key, true)) : undefined;
  }

  #textAt(map: unknown, key: string): string | undefined {
    const node = this.#get(map, key);
    return isScalar(node) ? String(node.value) : undefined;
  }

  /** The items of a SecretList have no `kind` of their own. */
  #search(node: unknown, isInSecretList: boolean, level: number): void {
    if (this.#searched.has(node)) return;
    this.#searched.add(node);
    const kind = this.#textAt(node, 'kind');
    if (isMap(node) && (kind === 'Secret' || isInSecretList)) {
      const name = this.#textAt(this.#get(node, 'metadata'), 'name') ?? 'unnamed';
      this.secrets.push({
        name,
        node,
        data: this.#valuesOf(node, 'data'),
        stringData: this.#valuesOf(node, 'stringData'),
      });
      return;
    }
    const items = isSeq(node) ? node : this.#get(node, 'items');
    if (!isSeq(items) || (items !== node && this.#searched.has(items))) return;
    this.#searched.add(items);
    for (const item of items.items) this.#search(this.#resolve(item), kind === 'SecretList', deeper(level));
  }

  #valuesOf(secret: YAMLMap, sectionName: 'data' | 'stringData'): SecretValue[] {
    const section = this.#get(secret, sectionName);
    if (!isMap(section)) return [];
    this.#itemCount += section.items.length;
    checkItemCount(this.#itemCount);
    return section.items.map((pair) => {
      const keyNode = this.#resolve(pair.key);
      const node = this.#resolve(pair.value) ?? new Scalar('');
      const key = isScalar(keyNode) ? String(keyNode.value) : '';
      const keyOffset = (): number => offsetIn(this.#source, (pair.key as Node | null)?.range?.[0] ?? 0);
      if (!isScalar(keyNode) || !isScalar(node)) {
        const hint =
          key === '<<'
            ? 'merge keys are not read; write the values out'
            : hintFor(this.#source, 'check its indentation, or quote it');
        throw fault(keyOffset(), `the value of the key ${quoted(key)} is not a string`, hint);
      }
      if (sectionName === 'stringData') refuseLegacyText(this.firstBad);
      const content = this.#contentOf(node);
      return {
        key,
        get offset() {
          return keyOffset();
        },
        content:
          sectionName === 'data' ? asBase64(content, this.settings, { envelope: 'k8s-secret' }) : content,
      };
    });
  }

  #contentOf(node: Scalar): Content {
    const isNull = node.type === 'PLAIN' && /^(?:~|null|Null|NULL)$/.test(node.source ?? '');
    const value = isNull ? '' : (node.source ?? '');
    const encoded =
      this.#encoded.get(node) ?? bytesOfValue(value, () => offsetIn(this.#source, node.range?.[0] ?? 0));
    this.#encoded.set(node, encoded);
    // Folding and indents change only whitespace, so the nth other character is the same in value and source.
    const offsetOf = (index: number): number => {
      const [start = 0, end = 0] = node.range ?? [];
      const skip = node.type?.startsWith('BLOCK')
        ? this.#source.indexOf('\n', start)
        : start + Number(node.type !== 'PLAIN');
      let left = nameOf(encoded.subarray(0, index)).replace(/\s/g, '').length;
      let at = Math.max(start, skip);
      while (at < end && (/\s/.test(this.#source[at]) || left-- > 0)) at++;
      return offsetIn(this.#source, at);
    };
    return { encoded, offsetOf };
  }
}

function scalarOf(text: string): Scalar {
  const scalar = new Scalar(text);
  const isPlainLines =
    text.includes('\n') && /^\S/.test(text) && !/[\r\u0085\u2028\u2029\ufeff]|[ \t]$|\n\n$/m.test(text);
  scalar.type = isPlainLines ? 'BLOCK_LITERAL' : yamlString(text) === text ? 'PLAIN' : 'QUOTE_DOUBLE';
  return scalar;
}

/** Moves a Secret's text values to `stringData`, in the place where its values were. */
async function reveal(
  secret: YamlSecret,
  entries: Map<SecretValue, Entry>,
  bytesOf: (entry: Entry) => Promise<Uint8Array>,
): Promise<void> {
  const sections = { data: new YAMLMap(), stringData: new YAMLMap() };
  for (const value of [...secret.data, ...secret.stringData]) {
    const entry = entries.get(value);
    if (!entry) continue;
    const bytes = await bytesOf(entry);
    const text = textOrNothing(bytes);
    sections[text === undefined ? 'data' : 'stringData'].items.push(
      new Pair(scalarOf(value.key), scalarOf(text ?? encode(bytes))),
    );
  }
  const { node } = secret;
  const isSection = ({ key }: Pair): boolean =>
    isScalar(key) && (key.value === 'data' || key.value === 'stringData');
  const place = node.items.findIndex(isSection);
  const filled = Object.entries(sections).filter(([, map]) => map.items.length > 0);
  node.items = node.items.filter((pair) => !isSection(pair));
  node.items.splice(Math.max(0, place), 0, ...filled.map(([key, map]) => new Pair(new Scalar(key), map)));
}

function stringify(document: Document, index: number): string {
  try {
    const text = document.toString({
      lineWidth: 0,
      doubleQuotedMinMultiLineLength: Infinity,
      indentSeq: false,
    });
    return index > 0 && !/^---/m.test(text) ? `---\n${text}` : text;
  } catch {
    // The library throws only for an alias whose anchor has gone.

    throw fault(
      0,
      'the manifest cannot be shown, because an alias points into its data',
      'take the values with --pick or --out-dir',
    );
  }
}

export function readYamlSecrets(input: Input, settings: ReadSettings): Reading {
  const { secrets, documents, firstBad } = new YamlManifest(input, settings);
  const entries = entriesOf(secrets, input, settings.maxSize);
  async function render(bytesOf: (entry: Entry) => Promise<Uint8Array>): Promise<Uint8Array> {
    refuseLegacyText(firstBad);
    for (const secret of secrets) await reveal(secret, entries, bytesOf);
    return utf8(documents.map(stringify).join(''));
  }
  return { entries: [...entries.values()], document: { name: 'secret.yaml', isJson: false, render } };
}
