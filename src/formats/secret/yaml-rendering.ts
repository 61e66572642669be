import { type Document, isNode, Pair, Scalar, YAMLMap } from 'yaml';
import { fault } from '../../core/wording.js';
import { utf8 } from '../../text/utf8.js';
import type { Site } from '../../values/site.js';
import type { YamlSource } from '../yaml/parsing.js';
import {
  type Decode,
  fitsBlock,
  legacyTextFault,
  SECTIONS,
  type SecretValue,
  shownSections,
  yamlString,
} from './secret.js';
import { keyOf, type YamlSecret } from './yaml-manifest.js';

function scalarOf(text: string): Scalar {
  const scalar = new Scalar(text);
  scalar.type = fitsBlock(text) ? 'BLOCK_LITERAL' : yamlString(text) === text ? 'PLAIN' : 'QUOTE_DOUBLE';
  return scalar;
}

function joined(...comments: (string | null | undefined)[]): string | undefined {
  return comments.filter(Boolean).join('\n') || undefined;
}

/** Adds the comments of `old` to the node that takes its place. */
function withComments<Heir extends Scalar | YAMLMap>(heir: Heir, old: unknown): Heir {
  if (!isNode(old)) return heir;
  heir.commentBefore = joined(heir.commentBefore, old.commentBefore);
  heir.comment = joined(heir.comment, old.comment);
  return heir;
}

/** Moves a Secret's text values to `stringData`, in the place where its values were. */
async function showText(secret: YamlSecret, sites: Map<SecretValue, Site>, decode: Decode): Promise<void> {
  const { node } = secret;
  const olds = node.items.filter((pair) => SECTIONS.includes(keyOf(pair)));
  // A comment above a section's first key is parsed as the section's own.
  for (const { value } of olds) {
    const first = value instanceof YAMLMap && value.items[0]?.key;
    if (!isNode(first) || !(value instanceof YAMLMap)) continue;
    first.commentBefore = joined(value.commentBefore, first.commentBefore);
    value.commentBefore = undefined;
  }
  const filled = (await shownSections(secret, sites, decode)).map(([name, values]) => {
    const map = new YAMLMap();
    for (const [{ key, pair }, shown] of values)
      map.items.push(
        new Pair(withComments(scalarOf(key), pair.key), withComments(scalarOf(shown), pair.value)),
      );
    return new Pair(new Scalar(name), map);
  });
  for (const old of filled.length > 0 ? olds : []) {
    const heir = filled.find((pair) => keyOf(pair) === keyOf(old)) ?? filled[0];
    withComments(heir.key, old.key);
    if (heir.value) withComments(heir.value, old.value);
  }
  const place = Math.max(0, node.items.indexOf(olds[0]));
  node.items = node.items.filter((pair) => !olds.includes(pair));
  node.items.splice(place, 0, ...filled);
}

function stringify(document: Document, index: number): string {
  try {
    const written = document.toString({
      lineWidth: 0,
      doubleQuotedMinMultiLineLength: Infinity,
      indentSeq: false,
    });
    // These end a line in YAML 1.1, which kubectl reads.
    const text = written.replace(/"(?:[^"\\\n]|\\.)*"/g, (string) =>
      string.replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`),
    );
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

/** The manifest with its Secrets' text values readable. */
export async function renderYaml(
  source: YamlSource,
  secrets: readonly YamlSecret[],
  sites: Map<SecretValue, Site>,
  decode: Decode,
): Promise<Uint8Array> {
  const flaw = legacyTextFault(source.firstBad);
  if (flaw) throw flaw;
  for (const secret of secrets) await showText(secret, sites, decode);
  return utf8(source.documents.map(stringify).join(''));
}
