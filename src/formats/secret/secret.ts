import { encode } from '../../codecs/base64/encode.js';
import { SextetError } from '../../core/errors.js';
import { overMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { fault, quoted } from '../../core/wording.js';
import { isUtf8Text } from '../../identify/text.js';
import { nameOf } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import { NO_EVIDENCE } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import type { Scan } from '../scan.js';

// What the YAML and JSON forms of a Secret share.

export const YAML_KIND = /(?:^|[\s{,])["']?kind["']?: {1,40}["']?Secret(?:List)?\b/;

export const SECTIONS = ['data', 'stringData'];

/** `keys` are those of a Secret's own members. */
export function noteRepeatedSection(keys: readonly string[], note: NoteSink): void {
  const sections = keys.filter((key) => SECTIONS.includes(key));
  const message = 'a Secret has two sections of one name; took the second, as kubectl does';
  if (new Set(sections).size < sections.length) note({ code: 'caution', message });
}

/** Plain if no version of YAML could read it as a number, a boolean or null; otherwise in double quotes. */
export function yamlString(text: string): string {
  const isPlain =
    /^[A-Za-z/][\w.+/=-]*$/.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n|e[+-]?\d+)$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}

/** Whether the text has several lines, and a literal block with no indicator but `-` holds it exactly. */
export function fitsBlock(text: string): boolean {
  // A blank last line would be taken for the space after the block.
  return (
    text.includes('\n') &&
    /^\S/.test(text) &&
    !/[^\P{Cc}\t\n]|[\u2028\u2029\ufeff\ufffe\uffff]|\n(?:[ \t]*\n|[ \t]+)$/u.test(text)
  );
}

export interface SecretValue {
  readonly key: string;
  /** Where the key is. */
  readonly offset: number;
  /** Its JSON Pointer. */
  readonly pointer: string;
  readonly place: ValueSite;
}

/** The part of a value's site that depends on the manifest's syntax. */
export type ValueSite = Pick<Site, 'start' | 'end' | 'spelling' | 'evidence' | 'fault'>;

export interface Secret<Value extends SecretValue = SecretValue> {
  readonly name: string;
  readonly data: readonly Value[];
  readonly stringData: readonly Value[];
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

/** The site of each value that counts: as in Kubernetes, `stringData` overrules `data`. */
export function sitesOf(secrets: readonly Secret[], scan: Scan): Map<SecretValue, Site> {
  const { maxSize } = scan.settings;
  const sites = new Map<SecretValue, Site>();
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
      const naming = {
        key,
        itemKey: key,
        alias: value.pointer,
        name: value.key,
        noun: 'key',
        order: sites.size,
      };
      sites.set(value, { ...naming, standing: 'item', format: 'k8s-secret', ...value.place });
      // YAML aliases can repeat one large value without end.
      size += value.place.end - value.place.start;
      if (size > maxSize) throw overMaxSize('the data in this manifest', maxSize);
    }
  }
  if (secrets.length > 0 && sites.size === 0)
    scan.fault(
      fault(
        scan.tape.start,
        'this Secret has no data',
        'values belong under "data" or "stringData"',
        'not-found',
      ),
    );
  return sites;
}

/** Runs the reading of a manifest's Secrets. If they are broken, the rest of it can still be searched. */
export function orFault<Result>(scan: Scan, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    scan.fault(error, true);
    return undefined;
  }
}

/** Reports a manifest's sites in the order of its text. `others` may have found the Secrets' values again. */
export function reportWithSecrets(scan: Scan, own: readonly Site[], others: readonly Site[]): void {
  let coveredUntil = -1;
  const all = [...own, ...others].sort((a, b) => a.start - b.start);
  for (const site of all) {
    const isOwn = site.format === 'k8s-secret';
    if (isOwn && site.evidence.basis) coveredUntil = site.end;
    const isAgain =
      site.start <= coveredUntil || (site.standing === 'field' && !site.evidence.basis && own.length > 0);
    if (isOwn || !isAgain || (site.start > coveredUntil && scan.settings.pick !== undefined)) scan.site(site);
  }
}

/** The bytes as a string, if `stringData` can hold them and a person can read them. */
export function textOrNothing(bytes: Uint8Array): string | undefined {
  const text = isUtf8Text(bytes, true) ? nameOf(bytes) : undefined;
  return text === undefined || /[^\P{Cc}\t\n\r]|[\ufffe\uffff]/u.test(text) ? undefined : text;
}

export type Decode = (site: Site) => Promise<Uint8Array>;

/** The sections in which a Secret is shown, if they have values: Base64 under `data`, and text under `stringData`. */
export async function shownSections<Value extends SecretValue>(
  { data, stringData }: Secret<Value>,
  sites: Map<SecretValue, Site>,
  decode: Decode,
): Promise<[name: string, values: [Value, shown: string][]][]> {
  const sections: Record<string, [Value, string][]> = { data: [], stringData: [] };
  for (const value of [...data, ...stringData]) {
    const site = sites.get(value);
    if (!site) continue;
    const bytes = await decode(site);
    const text = textOrNothing(bytes);
    sections[text === undefined ? 'data' : 'stringData'].push([value, text ?? encode(bytes)]);
  }
  return Object.entries(sections).filter(([, values]) => values.length > 0);
}

/** The error for a manifest that is not UTF-8, whose text cannot be shown without guessing its code page. */
export function legacyTextFault(firstBad: number): SextetError | undefined {
  const hint = 'it may be in a legacy code page: save it as UTF-8, or take one value of "data" with --pick';
  return firstBad < 0
    ? undefined
    : fault(firstBad, 'the manifest is not valid UTF-8 here', hint, 'invalid-text');
}

/** An escape can spell half of a character, which has no UTF-8. */
export function loneSurrogateFault(text: string, offset: number): SextetError | undefined {
  if (!/\p{Cs}/u.test(text)) return undefined;
  const hint = 'an escape may have lost its other half';
  return fault(offset, 'this value holds a lone surrogate', hint, 'invalid-text');
}

/** A value that is the text itself, whatever escapes it was written with. */
export function placeOfText(
  text: string,
  range: { start: number; end: number },
  faultAt: number,
  firstBad: number,
): ValueSite {
  return {
    ...range,
    spelling: { createDecoder: () => ({ push() {}, finish: (emit) => emit(utf8(text)) }) },
    evidence: NO_EVIDENCE,
    fault: legacyTextFault(firstBad) ?? loneSurrogateFault(text, faultAt),
  };
}
