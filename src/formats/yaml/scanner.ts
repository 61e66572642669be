import { isMap, isScalar, isSeq, type Scalar } from 'yaml';
import { SextetError } from '../../core/errors.js';
import { formatSize, HEAD_SIZE } from '../../core/limits.js';
import { type Scanning, scanWhole } from '../../text/tape.js';
import { columnAfter } from '../../values/leads.js';
import type { Site } from '../../values/site.js';
import { scanField } from '../field.js';
import { mayDescribe, pointerTo, Siblings } from '../json/siblings.js';
import type { Scan, Unescape } from '../scan.js';
import { orFault, reportWithSecrets, sitesOf, YAML_KIND } from '../secret/secret.js';
import { keyOf, YamlManifest } from '../secret/yaml-manifest.js';
import { renderYaml } from '../secret/yaml-rendering.js';
import { scanText } from '../text/free-text.js';
import { isBinary, MOST_BYTES, overLimit, scalarSpelling, textInScalar, YamlSource } from './parsing.js';

/** Looks into every scalar, and into the comments between them. */
class YamlWalk {
  /** Where the last scalar ended. */
  #at: number;

  constructor(
    private readonly source: YamlSource,
    private readonly scan: Scan,
  ) {
    this.#at = scan.tape.start;
  }

  run(): void {
    for (const { contents } of this.source.documents) this.#visit(contents, '', '', false);
    this.#searchComments(this.scan.tape.end);
  }

  #visit(node: unknown, pointer: string, label: string, isDeclared: boolean, scan = this.scan): void {
    if (isScalar(node)) this.#searchScalar(node, pointer, label, isDeclared, scan);
    if (isSeq(node))
      for (const [index, item] of node.items.entries())
        this.#visit(item, `${pointer}/${index}`, label, false);
    if (!isMap(node)) return;
    const siblings = new Siblings();
    for (const pair of node.items) {
      const key = keyOf(pair);
      // A number or a boolean is no candidate for the content.
      if (isScalar(pair.value) && !/^(?:\d{1,9}|true|false)$/.test(pair.value.source ?? ''))
        siblings.add(key, mayDescribe(key) && !/name$/i.test(key) ? String(pair.value.value) : '');
    }
    for (const pair of node.items) {
      const key = keyOf(pair);
      const site = (found: Site): void =>
        this.scan.site(
          found.standing === 'field' && key === siblings.declaredKey
            ? { ...found, declaredType: siblings.describe(key, found).declaredType }
            : found,
        );
      // A ConfigMap's `binaryData` is Base64 throughout.
      this.#visit(
        pair.value,
        pointerTo(pointer, key),
        key,
        key === siblings.declaredKey || label === 'binaryData',
        { ...this.scan, site },
      );
    }
  }

  #searchScalar(node: Scalar, pointer: string, label: string, isDeclared: boolean, scan: Scan): void {
    const { start, end } = this.source.rangeOf(node);
    this.#searchComments(start);
    this.#at = Math.max(this.#at, end);
    if (start >= end) return;
    const field = {
      key: pointer || undefined,
      label,
      noun: 'field',
      spelling: scalarSpelling(node),
      isFreeText: true,
      isQuoted: node.type?.startsWith('QUOTE'),
    };
    const tape = scan.tape.part(start, end);
    // In a data URI that is not Base64, YAML's escapes and indents would otherwise pass for data.
    const unescapeText: Unescape = (piece) =>
      textInScalar(piece, node, ' '.repeat(columnAfter(scan.tape.behind(start))));
    const loadUnescape = /[\\'\r\n]/.test(tape.text) ? () => unescapeText : undefined;
    scanWhole(
      scanField({ ...scan, tape, loadUnescape }, { ...field, isDeclared: isDeclared || isBinary(node) }),
    );
  }

  #searchComments(until: number): void {
    const { tape } = this.scan;
    const gap = tape.slice(this.#at, until);
    const first = gap.search(/(?<!\S)#/);
    if (first < 0) return;
    const end = gap.indexOf('\n', gap.lastIndexOf('#'));
    scanWhole(
      scanText({ ...this.scan, tape: tape.part(this.#at + first, end < 0 ? until : this.#at + end) }),
    );
  }
}

/**
 * Falls back to the text scanner. Much other text starts as YAML does, so a syntax error is reported only for a
 * Secret or under `--from`.
 */
function* searchAsText(scan: Scan, error: SextetError): Scanning {
  const head = scan.tape.text.slice(0, HEAD_SIZE);
  if (YAML_KIND.test(head) || scan.settings.isNamed) scan.fault(error, true);
  else if (error.code !== 'invalid-envelope') scan.fault(error);
  yield* scanText(scan);
}

export function* scanYaml(scan: Scan): Scanning {
  const { tape } = scan;
  if (!(yield* tape.hold(MOST_BYTES))) return yield* searchAsText(scan, overLimit(formatSize(MOST_BYTES)));
  let source: YamlSource;
  try {
    source = new YamlSource(tape.text, tape.base);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    return yield* searchAsText(scan, error);
  }
  const secrets =
    (tape.text.includes('Secret') && orFault(scan, () => new YamlManifest(source, scan).secrets)) || [];
  const sites = orFault(scan, () => sitesOf(secrets, scan));
  if (!sites?.size) return new YamlWalk(source, scan).run();
  const others: Site[] = [];
  new YamlWalk(source, { ...scan, site: (site) => others.push(site) }).run();
  reportWithSecrets(scan, [...sites.values()], others);
  scan.document({
    name: 'secret.yaml',
    isJson: false,
    render: (decode) => renderYaml(source, secrets, sites, decode),
  });
}
