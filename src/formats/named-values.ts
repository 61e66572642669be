import { SextetError } from '../core/errors.js';
import { formatCount, formatSize, MIB } from '../core/limits.js';
import type { NoteSink } from '../core/notes.js';
import { asBase64, type Base64Rules } from './base64-content.js';
import { isDataUriAt, readDataUri } from './data-uri-reading.js';
import { isPickedBy, matchAt, quoted, span } from './input-text.js';
import { checkItemCount, MOST_ITEMS } from './item-count.js';
import { tokenInValue } from './jwt.js';
import { DECLARED, LIKELY, POSSIBLE, UNLIKELY } from './likeness.js';
import { blockInValue } from './pem.js';
import type { Content, Entry, Input, Reading, ReadSettings } from './types.js';

/** A variable, parameter or field that may hold Base64. */
export interface NamedValue {
  readonly key: string;
  readonly start: number;
  readonly end: number;
  likeness(): number;
  readonly name?: string;
  readonly declaredType?: string;
}

export interface ValueSyntax extends Base64Rules {
  /** What one is called: "variable". */
  readonly noun: string;
  /** Undoes the envelope's escapes in a data URI. */
  unescapeUri?(text: Uint8Array): Uint8Array;
}

/** Laravel's mark on a key. */
const BASE64_PREFIX = /base64:/y;

/** Each JSON Pointer repeats its parents' keys, so a small input can have very long ones. */
const MOST_KEYS_LENGTH = 16 * MIB;

/** These matter only as fellows of a likely value, and must not crowd out the doubtful ones. */
const MOST_UNLIKELY = 2000;

interface Rated extends NamedValue {
  readonly rating: number;
}

/** The same for one field in each element of an array. */
function columnOf({ key }: NamedValue): string {
  return key.replace(/\/\d+(?![^/])/g, '/*');
}

/** Gathers the values worth keeping: the picked ones, and those of the rest that may be Base64. */
export class NamedValues {
  readonly #picked: NamedValue[] = [];
  #likeliest: Rated[] = [];
  /** Less likely than those. */
  readonly #others: Rated[] = [];
  #longest?: NamedValue;
  #count = 0;
  #keysLength = 0;
  #bar = POSSIBLE;

  constructor(
    private readonly input: Input,
    private readonly settings: ReadSettings,
    private readonly syntax: ValueSyntax,
  ) {}

  add(value: NamedValue): void {
    this.#count++;
    if (!this.#longest || value.end - value.start > this.#longest.end - this.#longest.start)
      this.#longest = value;
    const { pick } = this.settings;
    if (pick !== undefined && isPickedBy(pick, value.key)) checkItemCount(this.#picked.push(value));
    // With a pick, the others serve only to be listed if it is not found.
    else if (pick === undefined || this.#hasRoom(this.#likeliest)) this.#rate(value);
  }

  /** For values that are kept only to be mentioned, and so must never break a limit. */
  #hasRoom(list: readonly Rated[]): boolean {
    return list.length < MOST_ITEMS && this.#keysLength < MOST_KEYS_LENGTH / 2;
  }

  #rate(value: NamedValue): void {
    const rating = value.likeness();
    if (rating > this.#bar) {
      for (const outdone of this.#likeliest) this.#others.push(outdone);
      this.#likeliest = [];
      this.#bar = rating;
    }
    if (rating === UNLIKELY && this.#others.length >= MOST_UNLIKELY) return;
    if (rating < this.#bar && !this.#hasRoom(this.#others)) return;
    checkItemCount((rating < this.#bar ? this.#others : this.#likeliest).push({ ...value, rating }));
    this.#keysLength += value.key.length;
    if (this.#keysLength > MOST_KEYS_LENGTH) {
      throw new SextetError(
        'too-large',
        `the items' keys are over the limit of ${formatSize(MOST_KEYS_LENGTH)}`,
        { hint: 'name one with --pick' },
      );
    }
  }

  /** With `takesOnlyValue`, a value that stands alone needs no evidence. */
  reading(note: NoteSink, takesOnlyValue: boolean): Reading {
    const only = takesOnlyValue && this.#count === 1 ? this.#longest : undefined;
    const values = this.#picked.length > 0 ? this.#picked : only ? [only] : this.#choose(note);
    return { entries: values.sort((a, b) => a.start - b.start).map((value) => this.#entryOf(value)) };
  }

  /** The likeliest values, and the same field of their fellow elements. A note names the doubtful ones. */
  #choose(note: NoteSink): NamedValue[] {
    const { noun } = this.syntax;
    if (this.#likeliest.length === 0) throw this.#nothingFound();
    const columns = new Set(this.#likeliest.map(columnOf));
    const taken = [...this.#likeliest];
    const doubtful: NamedValue[] = [];
    for (const value of this.#others) {
      const isFellow = columns.has(columnOf(value));
      if (isFellow && value.rating >= POSSIBLE) checkItemCount(taken.push(value));
      else if (isFellow ? value.end > value.start : value.rating >= POSSIBLE && this.#bar <= DECLARED)
        doubtful.push(value);
    }
    if (this.settings.pick !== undefined) return taken;
    const tookOne = taken.length === 1 ? `took the ${noun} ${quoted(taken[0].key)}` : '';
    if (doubtful.length > 0) {
      const more = doubtful.length > 1 ? ` and ${formatCount(doubtful.length - 1)} more` : '';
      const left = `left out the ${noun} ${quoted(doubtful[0].key)}${more}, which may be Base64 too; --pick takes any`;
      note({ code: 'selection', message: tookOne ? `${tookOne}; ${left}` : left });
    } else if (tookOne && this.#count > 1 && this.#bar <= LIKELY) {
      note({ code: 'selection', message: `${tookOne}, the only one that looks like Base64` });
    }
    return taken;
  }

  #nothingFound(): SextetError {
    const { noun } = this.syntax;
    const { pick } = this.settings;
    const example = this.#longest ? `, such as --pick ${quoted(this.#longest.key)}` : '';
    const message =
      pick === undefined ? `no ${noun} here looks like Base64` : `no ${noun} ${quoted(pick)} holds a string`;
    return new SextetError('not-found', message, {
      offset: this.input.start,
      hint: `name one with --pick${example}; or did you mean to encode this?`,
    });
  }

  #entryOf({ key, start, end, name, declaredType }: NamedValue): Entry {
    const { input, settings, syntax } = this;
    const entry = { key, name, declaredType, label: `${syntax.noun} ${quoted(key)}` };
    if (!isDataUriAt(input.text, start)) return { ...entry, content: this.#contentOf(start, end) };
    const uri = readDataUri(span(input, start, end), settings, syntax, syntax.unescapeUri);
    return {
      ...entry,
      name: name ?? uri.name,
      declaredType: uri.declaredType ?? declaredType,
      content: uri.content,
    };
  }

  #contentOf(start: number, end: number): Content {
    const { input, settings, syntax } = this;
    const dataStart = start + (matchAt(BASE64_PREFIX, input.text, start)?.[0].length ?? 0);
    return (
      tokenInValue(input, start, end, settings) ??
      blockInValue(input, start, end, settings, syntax.native) ??
      asBase64(span(input, dataStart, end), settings, syntax)
    );
  }
}
