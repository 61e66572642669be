import { isMap, isScalar, type Pair, type Scalar } from 'yaml';
import { runCoder } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { lineEnd, trimmedEnd } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import { Repairer } from '../../values/repairer.js';
import type { Base64Facts } from '../../values/site.js';
import type { Change } from '../writing/host.js';
import { YamlSource } from '../yaml/parsing.js';
import { legacyTextFault, SECTIONS } from './secret.js';
import { keyOf, YamlManifest, type YamlSecret } from './yaml-manifest.js';

const CONTEXT = 2048;

/** A key of a section, and all of its scalar: quotes or a block's header included. */
export interface Entry {
  readonly key: string;
  readonly keyStart: number;
  readonly node: Scalar;
  readonly start: number;
  readonly end: number;
}

/** A manifest's text, as a byte string, with the places of its Secrets' keys. JSON is read as the YAML that it also is. */
export class Manifest {
  readonly source: YamlSource;
  readonly secrets: readonly YamlSecret[];

  constructor(readonly text: string) {
    this.source = new YamlSource(text, 0);
    const flaw = legacyTextFault(this.source.firstBad);
    if (flaw) throw flaw;
    this.secrets = new YamlManifest(this.source).secrets;
  }

  /** The entries of a Secret's sections. An alias is left out: it follows its anchor. */
  entriesOf(secret: YamlSecret, names = SECTIONS): Entry[] {
    const pairs = names
      .map((name) => sectionOf(secret, name)?.value)
      .flatMap((map) => (isMap(map) ? map.items : []));
    return pairs.flatMap((pair) => {
      const { key, value: node } = pair;
      if (!isScalar(key) || !isScalar(node)) return [];
      const keyStart = this.source.spanOf(key).start;
      const { start, end } = this.source.spanOf(node);
      const last = trimmedEnd(this.text, end, start);
      // Spaces that end a block's last line are part of its text.
      const isBlock = node.type?.startsWith('BLOCK');
      return [{ key: keyOf(pair), keyStart, node, start, end: isBlock ? lineEnd(this.text, last) : last }];
    });
  }

  /** The same for all of the Secrets. */
  allEntries(names = SECTIONS): Entry[] {
    return this.secrets.flatMap((secret) => this.entriesOf(secret, names));
  }

  renamed(section: Pair, name: string): Change {
    return { ...this.source.rangeOf(section.key as Scalar), text: name };
  }

  changed(changes: readonly Change[]): string {
    let at = 0;
    const pieces = changes
      .toSorted((a, b) => a.start - b.start)
      .map(({ start, end, text }) => {
        const piece = this.text.slice(at, start) + text;
        at = end;
        return piece;
      });
    return pieces.join('') + this.text.slice(at);
  }

  around(start: number, end: number): { before: string; after: string } {
    return {
      before: this.text.slice(Math.max(0, start - CONTEXT), start),
      after: this.text.slice(end, end + CONTEXT),
    };
  }
}

export function sectionOf({ node }: YamlSecret, name: string): Pair | undefined {
  return node.items.findLast((pair) => keyOf(pair) === name);
}

export function isNull({ type, source }: Scalar): boolean {
  return type === 'PLAIN' && /^(?:|~|null|Null|NULL)$/.test(source ?? '');
}

/** `undefined` for what is not Base64, such as a placeholder. */
export function decoded(digits: string): { bytes: Uint8Array; facts: Base64Facts } | undefined {
  const repairer = new Repairer({ spaces: 'whitespace' }, { isNamed: true }, () => {});
  try {
    return { bytes: runCoder(repairer, utf8(digits)), facts: repairer.facts };
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
}
