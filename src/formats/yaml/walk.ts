import { MIB } from '../../core/limits.js';
import { scanWhole } from '../../text/tape.js';
import type { Site } from '../../values/site.js';
import { scanField } from '../field.js';
import { CONTENT_KEY, mayDescribe, OWN_FIELDS, Siblings } from '../json/siblings.js';
import type { Scan, Unescape } from '../scan.js';
import { isPlainField } from '../sift.js';
import { scanText } from '../text/free-text.js';
import { scalarSpelling, textInScalar } from './parsing.js';
import {
  type Collection,
  labelIn,
  type OutlineListener,
  pointerIn,
  scalarValueOf,
  type YamlScalar,
} from './tokens.js';

/** What the members of a mapping that have been read say of the others. */
interface Mapping {
  readonly siblings: Siblings;
  count: number;
  /** Of a Kubernetes object. */
  kind?: string;
  isClosed?: boolean;
}

/** A scalar that has been read and not yet searched. */
interface Member {
  readonly start: number;
  readonly end: number;
  readonly scalar: YamlScalar;
  readonly pointer: string;
  readonly label: string;
  readonly mapping?: Mapping;
  readonly isDeclared: boolean;
  /** The object whose `data` it is in. */
  readonly holder?: Mapping;
}

/** The comments between two scalars, as one text, because a value may be wrapped over several. */
interface Comments {
  readonly start: number;
  end: number;
  readonly scalar?: undefined;
}

/** A later member, such as `encoding`, may declare an earlier one, but not from further away than this. */
const REACH = MIB;

/** A mapping with more scalars than the content, its encoding and these can declare only a `CONTENT_KEY`. */
const MOST_BESIDE_CONTENT = OWN_FIELDS.length + 2;

/** A number or a boolean is no candidate for the content. */
const NO_CONTENT = /^(?:\d{1,9}|true|false)$/;

/** Looks into every scalar, and into the comments between them, in the order of the text. */
export class YamlWalk implements OutlineListener {
  hasSecret = false;
  readonly #mappings = new Map<Collection, Mapping>();
  #waiting: (Member | Comments)[] = [];
  #next = 0;
  readonly #skipsWords: boolean;
  #searchedUntil = 0;

  /** With `declaresSecrets`, the values in a Secret's `data` count as declared. */
  constructor(
    private readonly scan: Scan,
    private readonly declaresSecrets: boolean,
    readonly doubt: (offset: number) => void,
  ) {
    const { isPaste, pick, reportsAllFields } = scan.settings;
    this.#skipsWords = !isPaste && pick === undefined && !reportsAllFields;
  }

  /** Where the first text that is still to be searched starts. */
  get firstWaiting(): number {
    return this.#waiting[this.#next]?.start ?? Infinity;
  }

  scalar(scalar: YamlScalar, owner: Collection): void {
    const { start, end, source } = scalar;
    const label = labelIn(owner);
    const mapping = owner.kind === 'map' ? this.#mappingOf(owner) : undefined;
    if (mapping && !NO_CONTENT.test(source)) {
      mapping.count++;
      mapping.siblings.add(label, mayDescribe(label) && !/name$/i.test(label) ? scalarValueOf(scalar) : '');
      if (label === 'kind') mapping.kind = scalarValueOf(scalar);
      this.hasSecret ||= mapping.kind === 'Secret';
    }
    if (start >= end) return;
    const isData = this.declaresSecrets && mapping && owner.label === 'data' && owner.parent?.kind === 'map';
    const holder = isData && owner.parent ? this.#mappingOf(owner.parent) : undefined;
    // A ConfigMap's `binaryData` is Base64 throughout.
    const isDeclared = scalar.isBinary || (!!mapping && owner.label === 'binaryData');
    this.#waiting.push({ start, end, scalar, pointer: pointerIn(owner), label, mapping, isDeclared, holder });
    this.searchUpTo(end);
  }

  comment(start: number, end: number): void {
    const last = this.#waiting.at(-1);
    if (last && !last.scalar && start - last.end <= REACH) last.end = end;
    else this.#waiting.push({ start, end });
  }

  close(collection: Collection): void {
    const mapping = this.#mappings.get(collection);
    if (mapping) mapping.isClosed = true;
    this.#mappings.delete(collection);
  }

  /** Searches all that nothing after this offset can change. */
  searchUpTo(offset: number): void {
    for (; this.#next < this.#waiting.length; this.#next++) {
      const entry = this.#waiting[this.#next];
      const mayChange = this.#next === this.#waiting.length - 1 || (entry.scalar && mayYetBeDeclared(entry));
      if (mayChange && offset - entry.end <= REACH) break;
      this.#searchedUntil = entry.end;
      if (entry.scalar) this.#searchScalar(entry);
      else scanWhole(scanText({ ...this.scan, tape: this.scan.tape.part(entry.start, entry.end) }));
    }
    if (this.#next * 2 < this.#waiting.length) return;
    this.#waiting = this.#waiting.slice(this.#next);
    this.#next = 0;
  }

  /** Ends the walk at a doubt, and says how far it has searched. That leaves out the last scalar, which may go on. */
  breakOff(): number {
    this.#waiting.pop();
    this.searchUpTo(Infinity);
    return this.#searchedUntil;
  }

  #mappingOf(collection: Collection): Mapping {
    const mapping = this.#mappings.get(collection) ?? { siblings: new Siblings(), count: 0 };
    this.#mappings.set(collection, mapping);
    return mapping;
  }

  #searchScalar(member: Member): void {
    const { start, end, scalar, pointer, label, mapping, holder } = member;
    const { scan } = this;
    const siblings = mapping?.siblings.declaredKey === label ? mapping.siblings : undefined;
    const isDeclared = member.isDeclared || !!siblings || holder?.kind === 'Secret';
    if (this.#skipsWords && !isDeclared && isPlainField(scalar.source, label)) return;
    const field = {
      key: pointer || undefined,
      label,
      noun: 'field',
      spelling: scalarSpelling(scalar),
      isFreeText: true,
      isQuoted: scalar.type?.startsWith('QUOTE'),
      isDeclared,
    };
    const site = (found: Site): void =>
      scan.site(
        siblings && found.standing === 'field'
          ? { ...found, declaredType: siblings.describe(label, found).declaredType }
          : found,
      );
    const tape = scan.tape.part(start, end);
    // In a data URI that is not Base64, YAML's escapes and indents would otherwise pass for data.
    const unescapeText: Unescape = (piece) =>
      textInScalar(piece, scalar, /^(?: *\r?\n)*( *)/.exec(scalar.source)?.[1] ?? '');
    const loadUnescape = /[\\'\r\n]/.test(tape.text) ? () => unescapeText : undefined;
    scanWhole(scanField({ ...scan, tape, site, loadUnescape }, field));
  }
}

function mayYetBeDeclared({ mapping, holder, label }: Member): boolean {
  // kubectl sorts its keys, so `data` comes before `kind`.
  if (holder && !holder.isClosed && holder.kind === undefined) return true;
  return !!mapping && !mapping.isClosed && (mapping.count <= MOST_BESIDE_CONTENT || CONTENT_KEY.test(label));
}
