import { overMaxSize } from '../../core/limits.js';
import { utf8, validUtf8Length } from '../../text/utf8.js';
import { fault, nameOf, quoted } from '../input-text.js';
import type { Content, Entry, Input } from '../types.js';

// What the YAML and JSON forms of a Secret share.

/** Plain if no version of YAML could read it as a number, a boolean or null; otherwise in double quotes. */
export function yamlString(text: string): string {
  const isPlain =
    /^[A-Za-z/][\w.+/=-]*$/.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n|e[+-]?\d+)$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}

export interface SecretValue {
  readonly key: string;
  /** Where the key is. */
  readonly offset: number;
  readonly content: Content;
}

export interface Secret {
  readonly name: string;
  readonly data: readonly SecretValue[];
  readonly stringData: readonly SecretValue[];
}

const MOST_LIST_LEVELS = 64;

/** The level of a list's items. Lists may hold lists, and by way of aliases without end. */
export function deeper(level: number): number {
  if (level < MOST_LIST_LEVELS) return level + 1;
  throw fault(
    0,
    `the lists are nested past the limit of ${MOST_LIST_LEVELS} levels`,
    'give the Secret alone',
    'too-deep',
  );
}

/** The entry for each value that counts: as in Kubernetes, `stringData` overrules `data`. */
export function entriesOf(
  secrets: readonly Secret[],
  input: Input,
  maxSize: number,
): Map<SecretValue, Entry> {
  if (secrets.length === 0) {
    throw fault(
      input.start,
      'there is no Secret in this manifest',
      'a Secret has "kind: Secret"',
      'not-found',
    );
  }
  const entries = new Map<SecretValue, Entry>();
  let size = 0;
  for (const { name, data, stringData } of secrets) {
    const values = new Map<string, SecretValue>();
    for (const section of [data, stringData]) {
      const seen = new Set<string>();
      for (const value of section) {
        if (seen.has(value.key))
          throw fault(value.offset, `the key ${quoted(value.key)} appears twice`, 'remove one of them');
        seen.add(value.key);
        values.set(value.key, value);
      }
    }
    for (const value of values.values()) {
      const key = secrets.length > 1 ? `${name}/${value.key}` : value.key;
      entries.set(value, { key, name: value.key, label: `key ${quoted(key)}`, content: value.content });
      // YAML aliases can repeat one large value without end.
      size += value.content.encoded.length;
      if (size > maxSize) throw overMaxSize('the data in this manifest', maxSize);
    }
  }
  if (entries.size > 0) return entries;
  throw fault(
    input.start,
    'this Secret has no data',
    'values belong under "data" or "stringData"',
    'not-found',
  );
}

/** The bytes as a string, if `stringData` can hold them and a person can read them. */
export function textOrNothing(bytes: Uint8Array): string | undefined {
  if (validUtf8Length(bytes) < bytes.length) return undefined;
  const text = nameOf(bytes);
  return /[^\P{Cc}\t\n\r]|[\ufffe\uffff]/u.test(text) ? undefined : text;
}

/** An escape can spell half of a character, which has no UTF-8. */
export function bytesOfValue(text: string, offset: () => number): Uint8Array {
  if (!/\p{Cs}/u.test(text)) return utf8(text);
  throw fault(
    offset(),
    'this value holds a lone surrogate',
    'an escape may have lost its other half',
    'invalid-text',
  );
}

/** For text that is to be shown or used, where a legacy code page would have to be guessed. */
export function refuseLegacyText(firstBad: number): void {
  if (firstBad < 0) return;
  const hint = 'it may be in a legacy code page: save it as UTF-8, or take one value of "data" with --pick';
  throw fault(firstBad, 'the manifest is not valid UTF-8 here', hint, 'invalid-text');
}
