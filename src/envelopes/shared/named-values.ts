import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import type { Entry, Input, Reading, ReadSettings } from '../types.js';
import { asBase64, type Base64Rules } from './base64-content.js';
import { isDataUriAt, readDataUri } from './data-uri-reading.js';
import { checkItemCount, MOST_ITEMS } from './item-count.js';
import { LIKELY, POSSIBLE } from './likeness.js';
import { quoted, span } from './text.js';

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

/** Gathers the values worth keeping: the picked ones, and the likeliest of the rest. */
export class NamedValues {
  readonly #picked: NamedValue[] = [];
  #likeliest: NamedValue[] = [];
  #first?: NamedValue;
  #count = 0;
  #bar = POSSIBLE;

  constructor(
    private readonly input: Input,
    private readonly settings: ReadSettings,
    private readonly syntax: ValueSyntax,
  ) {}

  add(value: NamedValue): void {
    this.#count++;
    this.#first ??= value;
    const { pick } = this.settings;
    if (pick !== undefined && (value.key === pick || value.key === `/${pick}`))
      checkItemCount(this.#picked.push(value));
    // With a pick, the others serve only to be listed if it is not found.
    else if (pick === undefined || this.#likeliest.length < MOST_ITEMS) {
      const likeness = value.likeness();
      if (likeness > this.#bar) this.#likeliest = [];
      if (likeness >= this.#bar) checkItemCount(this.#likeliest.push(value));
      this.#bar = Math.max(this.#bar, likeness);
    }
  }

  /** With `takesOnlyValue`, a value that stands alone needs no evidence. */
  reading(note: NoteSink, takesOnlyValue: boolean): Reading {
    const { noun } = this.syntax;
    const isAlone = takesOnlyValue && this.#count === 1;
    const values =
      this.#picked.length > 0 ? this.#picked : isAlone && this.#first ? [this.#first] : this.#likeliest;
    if (values.length === 0) {
      const example = this.#first ? `, such as --pick ${quoted(this.#first.key)}` : '';
      const { pick } = this.settings;
      const message =
        pick === undefined
          ? `no ${noun} here looks like Base64`
          : `no ${noun} ${quoted(pick)} holds a string`;
      throw new SextetError('not-found', message, {
        offset: this.input.start,
        hint: `name one with --pick${example}; or did you mean to encode this?`,
      });
    }
    if (values.length === 1 && this.settings.pick === undefined && this.#count > 1 && this.#bar <= LIKELY) {
      note({
        code: 'selection',
        message: `took the ${noun} ${quoted(values[0].key)}, the only one that looks like Base64`,
      });
    }
    return { entries: values.sort((a, b) => a.start - b.start).map((value) => this.#entryOf(value)) };
  }

  #entryOf({ key, start, end, name, declaredType }: NamedValue): Entry {
    const { input, settings, syntax } = this;
    const entry = { key, name, declaredType, label: `${syntax.noun} ${quoted(key)}` };
    const value = span(input, start, end);
    if (!isDataUriAt(input.text, start)) return { ...entry, content: asBase64(value, settings, syntax) };
    const uri = readDataUri(value, settings, syntax, syntax.unescapeUri);
    return {
      ...entry,
      name: name ?? uri.name,
      declaredType: uri.declaredType ?? declaredType,
      content: uri.content,
    };
  }
}
