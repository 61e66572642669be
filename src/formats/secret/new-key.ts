import { isMap, isNode, isScalar, type Pair, visit, type YAMLMap } from 'yaml';
import { SextetError } from '../../core/errors.js';
import { quoted, refused } from '../../core/wording.js';
import { lineEnd, skip, trimmedEnd } from '../../text/byte-string.js';
import type { Change } from '../writing/host.js';
import { lineBefore, lineEndingOf } from '../writing/surroundings.js';
import { checkNewKey } from './k8s-secret.js';
import { isNull, Manifest, sectionOf } from './manifest-text.js';
import { yamlString } from './secret.js';
import type { YamlSecret } from './yaml-manifest.js';

/** The indent of a new section's keys, where the manifest shows none. */
const USUAL_INDENT = '  ';

/** Among several Secrets a key is picked as `NAME/KEY`. */
function secretFor({ secrets }: Manifest, pick: string): { secret: YamlSecret; key: string } {
  if (secrets.length === 1) return { secret: secrets[0], key: pick };
  const named = secrets.filter(({ name }) => pick.startsWith(`${name}/`));
  if (named.length === 1) return { secret: named[0], key: pick.slice(named[0].name.length + 1) };
  const picks = [...new Set(secrets.map(({ name }) => quoted(`${name}/${pick.replace(/^.*\//, '')}`)))];
  throw new SextetError('ambiguous', `${quoted(pick)} does not name one of the ${secrets.length} Secrets`, {
    hint: `put the Secret's name first, as in --pick ${picks[0]}`,
  });
}

/** Writes new members into a manifest's maps, each in the style of the one before it. */
class Adder {
  constructor(
    private readonly manifest: Manifest,
    private readonly isJson: boolean,
  ) {}

  /** The change that gives a Secret's section one more key. */
  add(secret: YamlSecret, name: string, key: string, digits: string): Change {
    const section = sectionOf(secret, name);
    const map = section?.value;
    if (isMap(map) && map.items.length > 0 && !map.anchor) {
      const quote = this.#quoteOf(map.items.at(-1)?.value);
      return this.#append(map, key, quote + digits + quote);
    }
    const value = this.#firstMember(secret.node, key, this.isJson ? `"${digits}"` : digits);
    if (!section) return this.#append(secret.node, name, value);
    const isEmpty = isMap(map) ? !map.anchor : isScalar(map) && isNull(map) && !map.anchor;
    if (!isEmpty)
      throw refused(
        `the Secret's ${name} is not a map of its own`,
        'write out any alias, and remove any anchor',
      );
    const { text, source } = this.manifest;
    const { start, end } = source.spanOf(map);
    if (secret.node.flow)
      return { start, end, text: (text[start - 1] === ':' && !this.isJson ? ' ' : '') + value };
    // A comment stays on the section's own line.
    const comment = text.slice(end, lineEnd(text, end));
    return {
      start: trimmedEnd(text, start),
      end: end + comment.length,
      text: comment.replace(/^#/, ' #') + value,
    };
  }

  #quoteOf(node: unknown): string {
    const type = isScalar(node) ? node.type : undefined;
    return this.isJson || type === 'QUOTE_DOUBLE' ? '"' : type === 'QUOTE_SINGLE' ? "'" : '';
  }

  #keyText(key: string, neighbour?: Pair): string {
    // A neighbour's quotes are a style only if it could have done without them.
    const name = isScalar(neighbour?.key) ? String(neighbour.key.value) : '';
    const quote = this.isJson || yamlString(name) === name ? this.#quoteOf(neighbour?.key) : '';
    return quote ? quote + key + quote : yamlString(key);
  }

  /** What stands between two members of a map: a line break and an indent, or in a flow map perhaps a space. */
  #jointIn({ items, flow }: YAMLMap): string {
    const keyStart = this.manifest.source.spanOf(items.at(-1)?.key).start;
    const around = this.manifest.around(keyStart, keyStart);
    const lead = lineBefore(around);
    if (!flow) return lineEndingOf(around) + ' '.repeat(lead.length);
    if (lead.trim() === '') return lineEndingOf(around) + lead;
    return items.length > 1 ? (/[ \t]*$/.exec(lead)?.[0] ?? '') : this.#spaceAfterColon(items[0]);
  }

  #spaceAfterColon({ key }: Pair): string {
    const { text, source } = this.manifest;
    return this.isJson && !text.startsWith(': ', source.spanOf(key).end) ? '' : ' ';
  }

  /** The value of a section that has only this key. */
  #firstMember(secret: YAMLMap, key: string, scalar: string): string {
    const member = `${this.#keyText(key)}:${this.#spaceAfterColon(secret.items[0])}${scalar}`;
    const joint = this.#jointIn(secret);
    if (!/[\r\n]/.test(joint)) return `{${member}}`;
    const nested = secret.items
      .map(({ value }) => value)
      .find((value) => isMap(value) && value.items.length > 0 && !!value.flow === !!secret.flow);
    const nestedJoint = isMap(nested) ? this.#jointIn(nested) : '';
    const inner = nestedJoint.length > joint.length ? nestedJoint : joint + USUAL_INDENT;
    return secret.flow ? `{${inner}${member}${joint}}` : inner + member;
  }

  #append(map: YAMLMap, key: string, value: string): Change {
    const { text, source } = this.manifest;
    const last = map.items[map.items.length - 1];
    const space = /^[\r\n]/.test(value) ? '' : this.#spaceAfterColon(last);
    const member = `${this.#jointIn(map)}${this.#keyText(key, last)}:${space}${value}`;
    const { end } = source.spanOf(isNode(last.value) ? last.value : last.key);
    if (map.flow) return { start: end, end, text: `,${member}` };
    // A block's last line break is inside its range.
    const lastBreak = /\r?\n$|\r$/.exec(text.slice(Math.max(0, end - 2), end))?.[0].length;
    const at = lastBreak ? end - lastBreak : skip(/[^\r\n]*/y, text, end);
    return { start: at, end: at, text: member };
  }
}

/** To kubectl, a block that ends the file with no line break has none in its text either. */
function endsInOpenBlock({ source, text }: Manifest): boolean {
  let isOpen = false;
  visit(source.documents[source.documents.length - 1], {
    Scalar(_, node) {
      const { start, end } = source.spanOf(node);
      isOpen =
        !!node.type?.startsWith('BLOCK') &&
        end === text.length &&
        !/^.\d?-/.test(text.slice(start, start + 3));
    },
  });
  return isOpen;
}

function valuesOf(manifest: Manifest): string[] {
  return manifest.allEntries().map(({ key, node }) => `${key} ${node.value}`);
}

/**
 * The change that adds a key to a Secret; `undefined` if it is there already. The key goes under `data`, or, if
 * `isText`, beside the others in a Secret that has only `stringData`.
 */
export function keyAddition(
  text: string,
  isJson: boolean,
  { pick, digits, isText }: { pick: string; digits: string; isText: boolean },
): Change | undefined {
  const manifest = new Manifest(text);
  if (manifest.secrets.length === 0)
    throw refused('there is no Secret in this manifest', 'a Secret has "kind: Secret"');
  const isThere = manifest.secrets.some(({ data, stringData }) =>
    [...data, ...stringData].some(({ pointer }) => pointer === pick),
  );
  if (isThere) return undefined;
  const { secret, key } = secretFor(manifest, pick);
  if ([...secret.data, ...secret.stringData].some((value) => value.key === key)) return undefined;
  checkNewKey(key);
  const name = isText && secret.data.length === 0 && secret.stringData.length > 0 ? 'stringData' : 'data';
  const change = new Adder(manifest, isJson).add(secret, name, key, digits);
  if (change.start === text.length && endsInOpenBlock(manifest))
    throw refused(
      'a new line would add a newline to the text of the last block',
      'end the file with a newline, or the block\'s header with "-"',
    );
  const hint = 'add the key with sextet edit';
  let values: string[];
  try {
    values = valuesOf(new Manifest(manifest.changed([change])));
  } catch (error) {
    throw error instanceof SextetError
      ? refused(`the key ${quoted(key)} cannot be added in this layout`, hint)
      : error;
  }
  const others = values.toSpliced(values.indexOf(`${key} ${digits}`), 1);
  if (JSON.stringify(others.sort()) === JSON.stringify(valuesOf(manifest).sort())) return change;
  throw refused(`the key ${quoted(key)} was not added, because that would change another value`, hint);
}
