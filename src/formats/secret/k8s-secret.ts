import { encode } from '../../codecs/base64/encode.js';
import { SextetError } from '../../core/errors.js';
import { formatSize, MIB } from '../../core/limits.js';
import { OptionError } from '../../core/options.js';
import { quoted } from '../../core/wording.js';
import { matchAt } from '../../text/byte-string.js';
import { noteHiddenBytes } from '../cautions.js';
import { CANONICAL } from '../media-fields.js';
import { type Format, NO, type Part, SPECIAL, type Writer, type WriteSettings } from '../types.js';
import { yaml } from '../yaml/yaml.js';
import { YAML_KIND, yamlString } from './secret.js';

/** Kubernetes' MaxSecretSize, which counts the decoded values. */
const MOST_DATA = MIB;

/** RFC 1123, as Kubernetes applies it. */
const DNS_LABEL = /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/;

export function checkSecretSize(size: number): void {
  if (size <= MOST_DATA) return;
  const message = `the data is over the ${formatSize(MOST_DATA)} that Kubernetes allows in a Secret`;
  throw new SextetError('too-large', message, {
    hint: 'split it over several Secrets, or mount it from a volume',
  });
}

const KEY_RULE = 'a key has up to 253 letters, digits, "-", "_" and "."';

function keyFlaw(key: string): string | undefined {
  const isValid = /^[\w.-]{1,253}$/.test(key) && key !== '.' && !key.startsWith('..');
  return isValid ? undefined : `${quoted(key)} is not a valid key for a Secret`;
}

function checkKey(key: string): void {
  const flaw = keyFlaw(key);
  if (flaw)
    throw new OptionError('field', flaw, `${KEY_RULE}; rename the file, or for one input use --field`);
}

/** For a key that is added to a manifest. `offset` is where it stands, if it does yet. */
export function checkNewKey(key: string, offset?: number): void {
  const flaw = keyFlaw(key);
  if (flaw)
    throw new SextetError('refused', flaw, { hint: KEY_RULE, ...(offset !== undefined && { offset }) });
}

/** `--field` names the input that has no name of its own, or the only one. */
function keyOf({ fileName, isOnly }: Part, { field }: WriteSettings): string {
  const key = isOnly ? (field ?? fileName) : (fileName ?? field);
  if (key === undefined)
    throw new OptionError('field', 'the value needs a key in the Secret', 'name it with --field');
  return key;
}

function header({ name = '', namespace }: WriteSettings): string {
  const metadata = `  name: ${yamlString(name)}\n${namespace === undefined ? '' : `  namespace: ${yamlString(namespace)}\n`}`;
  return `apiVersion: v1\nkind: Secret\nmetadata:\n${metadata}type: Opaque\ndata:\n`;
}

const JSON_KIND = /[{,]\s{0,80}"kind"\s{0,8}:\s{0,8}"Secret(?:List)?"/;
/** A key, an item, a comment, a document's start or Helm's report: not the first line of a mail or of a PEM file. */
const YAML_START = /["']?[a-z][\w]{0,40}["']?:\s|NAME: |- |#|---\s|%YAML|\{/y;

export const k8sSecretWriter: Writer = {
  fields: {
    name: { label: 'Secret name', example: 'app-secrets', isRequired: true },
    field: { label: 'Key', example: 'password' },
    namespace: { label: 'Namespace', example: 'default' },
  },
  fixed: CANONICAL,
  extension: 'yaml',
  combines: true,
  check({ name = '', namespace, field }) {
    if (name.length > 253 || !name.split('.').every((label) => DNS_LABEL.test(label))) {
      const hint =
        'a name has up to 253 lower-case letters, digits, "-" and ".", and a letter or digit at each end';
      throw new OptionError('name', `${quoted(name)} is not a valid name for a Secret`, hint);
    }
    if (namespace !== undefined && (namespace.length > 63 || !DNS_LABEL.test(namespace))) {
      const hint =
        'a namespace has up to 63 lower-case letters, digits and "-", and a letter or digit at each end';
      throw new OptionError('namespace', `${quoted(namespace)} is not a valid namespace`, hint);
    }
    if (field !== undefined) checkKey(field);
  },
  frame(part, settings, note) {
    const key = keyOf(part, settings);
    checkKey(key);
    if (part.earlier.some((other) => keyOf(other, settings) === key)) {
      throw new OptionError(
        'field',
        `two inputs would both be the key ${quoted(key)}`,
        'rename one of the files',
      );
    }
    checkSecretSize(part.earlier.reduce((size, { head }) => size + head.length, part.head.length));
    noteHiddenBytes(part, `the value of ${quoted(key)}`, note);
    const quote = yamlString(encode(part.head)).startsWith('"') ? '"' : '';
    return {
      before: `${part.earlier.length > 0 ? '' : header(settings)}  ${yamlString(key)}: ${quote}`,
      after: `${quote}\n`,
    };
  },
};

export const k8sSecret: Format<'k8s-secret'> = {
  name: 'k8s-secret',
  title: 'Kubernetes Secret',
  summary: 'a manifest with a key for each file; --name is the Secret, --field a key',
  writer: k8sSecretWriter,
  reader: {
    offer: { itemRank: 2, nothing: ['there is no Secret in this manifest', 'a Secret has "kind: Secret"'] },
    manner: { atPause: 'waits' },
    detect(head) {
      const { text, start, isWhole } = head;
      if (matchAt(/\{\s{0,80}"|\[/y, text, start))
        return (JSON_KIND.test(text) || (!isWhole && /"apiVersion"\s{0,8}:\s{0,8}"v1"/.test(text))) &&
          /"(?:apiVersion|data|stringData)"/.test(text)
          ? SPECIAL
          : NO;
      if (!matchAt(YAML_START, text, start) && !yaml.reader.detect(head)) return NO;
      // kubectl sorts its keys, so a large `data` may come before `kind`.
      return YAML_KIND.test(text) || (!isWhole && /^apiVersion: /m.test(text)) ? SPECIAL : NO;
    },
    load: async ({ text, start }) =>
      matchAt(/\{\s*"|\[/y, text, start)
        ? (await import('./json-manifest.js')).scanJsonSecrets
        : (await import('../yaml/scanner.js')).scanYaml,
  },
};
