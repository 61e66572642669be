import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  Scalar,
  visit,
  type YAMLMap,
} from 'yaml';
import { checkItemCount } from '../../core/item-count.js';
import type { NoteSink } from '../../core/notes.js';
import { fault, quoted } from '../../core/wording.js';
import { DECLARED } from '../../values/evidence.js';
import { Repairer } from '../../values/repairer.js';
import type { Cover } from '../../values/site.js';
import { pointerTo } from '../json/siblings.js';
import { isBinary, scalarSpelling, type YamlSource } from '../yaml/parsing.js';
import {
  deeper,
  noteRepeatedSection,
  placeOfText,
  SECTIONS,
  type Secret,
  type SecretValue,
  type ValueSite,
} from './secret.js';

export function keyOf({ key }: Pair): string {
  return isScalar(key) ? String(key.value) : '';
}

/** kubectl decodes a `!!binary` scalar as it reads the YAML, and what `data` holds once more. */
const BINARY_TAG: Cover = {
  name: 'base64',
  createRemover: (note) => new Repairer({ spaces: 'whitespace' }, { isNamed: true }, note),
};

interface YamlValue extends SecretValue {
  /** Its key and scalar, which bear its comments. */
  readonly pair: Pair;
}

export interface YamlSecret extends Secret<YamlValue> {
  readonly node: YAMLMap;
}

export class YamlManifest {
  readonly secrets: YamlSecret[] = [];
  #itemCount = 0;
  readonly #targets = new Map<Alias, Node | undefined>();
  readonly #searched = new Set<unknown>();

  constructor(
    private readonly source: YamlSource,
    private readonly note: NoteSink = () => {},
  ) {
    for (const document of source.documents) {
      this.#findAnchors(document);
      this.#search(document.contents, false, 0, '');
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
            this.source.spanOf(node).start,
            `the alias *${node.source} has no anchor`,
            'quote a value that starts with *',
          );
      },
    });
  }

  #resolve(node: unknown): unknown {
    return isAlias(node) ? this.#targets.get(node) : node;
  }

  /** Of two equal keys, kubectl takes the second. */
  #get(map: unknown, key: string): unknown {
    const pair = isMap(map) ? map.items.findLast((item) => keyOf(item) === key) : undefined;
    return this.#resolve(pair?.value);
  }

  #textAt(map: unknown, key: string): string | undefined {
    const node = this.#get(map, key);
    return isScalar(node) ? String(node.value) : undefined;
  }

  /** The items of a SecretList have no `kind` of their own. */
  #search(node: unknown, isInSecretList: boolean, level: number, pointer: string): void {
    if (this.#searched.has(node)) return;
    this.#searched.add(node);
    const kind = this.#textAt(node, 'kind');
    if (isMap(node) && (kind === 'Secret' || isInSecretList)) {
      const name = this.#textAt(this.#get(node, 'metadata'), 'name') ?? 'unnamed';
      const [data, stringData] = SECTIONS.map((section) => this.#valuesOf(node, section, pointer));
      noteRepeatedSection(node.items.map(keyOf), this.note);
      this.secrets.push({ name, node, data, stringData });
      return;
    }
    const items = isSeq(node) ? node : this.#get(node, 'items');
    if (!isSeq(items) || (items !== node && this.#searched.has(items))) return;
    this.#searched.add(items);
    const list = items === node ? pointer : `${pointer}/items`;
    for (const [index, item] of items.items.entries())
      this.#search(this.#resolve(item), kind === 'SecretList', deeper(level), `${list}/${index}`);
  }

  #valuesOf(secret: YAMLMap, sectionName: string, pointer: string): YamlValue[] {
    const section = this.#get(secret, sectionName);
    if (!isMap(section)) return [];
    this.#itemCount += section.items.length;
    checkItemCount(this.#itemCount);
    return section.items.map((pair) => {
      const keyNode = this.#resolve(pair.key);
      const node = this.#resolve(pair.value) ?? new Scalar('');
      const key = isScalar(keyNode) ? String(keyNode.value) : '';
      const offset = this.source.spanOf(pair.key).start;
      if (!isScalar(keyNode) || !isScalar(node)) {
        const hint =
          key === '<<'
            ? 'merge keys are not read; write the values out'
            : this.source.hintOr('check its indentation, or quote it');
        throw fault(offset, `the value of the key ${quoted(key)} is not a string`, hint);
      }
      const place = this.#placeOf(node, sectionName === 'data');
      return { key, offset, pointer: pointerTo(`${pointer}/${sectionName}`, key), place, pair };
    });
  }

  #placeOf(node: Scalar, isData: boolean): ValueSite {
    const { source } = this;
    const range = source.rangeOf(node);
    const faultAt = source.spanOf(node).start;
    if (node.type === 'PLAIN' && /^(?:~|null|Null|NULL)$/.test(node.source ?? ''))
      return placeOfText('', range, faultAt, -1);
    if (!isData && !isBinary(node)) return placeOfText(node.source ?? '', range, faultAt, source.firstBad);
    const cover = isData && isBinary(node) ? BINARY_TAG : undefined;
    return {
      ...range,
      spelling: { ...scalarSpelling(node), settledBy: 'k8s-secret', cover },
      evidence: DECLARED,
    };
  }
}
