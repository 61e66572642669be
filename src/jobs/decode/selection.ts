import { SextetError } from '../../core/errors.js';
import { checkItemCount } from '../../core/item-count.js';
import { formatCount } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import type { Document } from '../../formats/scan.js';
import { nameIn } from '../../text/byte-string.js';
import type { Site } from '../../values/site.js';
import { type Counted, Keyring } from '../reading/keyring.js';
import type { Listener, OpenedInput } from '../reading/opened-input.js';
import { Picker } from '../reading/picker.js';
import { Chooser, type Verdict } from './choosing.js';
import { noSuchItem, sharedName } from './picking.js';

/** A site that `decode` takes, with its key. */
export interface Taken {
  readonly site: Site;
  readonly key: string;
}

/** So many of the values that `find` would list are kept, to name those that are left out. */
const MOST_REMEMBERED = 10_000;
const MOST_NAMED = 3;

/** The most different notes that are kept from one scan. */
const MOST_NOTES = 100;

/** How much of the text beside a value a note quotes. */
const QUOTED_CONTEXT = 24;

/** Listens to a scan, and then says which sites `decode` takes, and what the user should know of the rest. */
export class Selection {
  readonly keyring = new Keyring();
  document?: Document;
  readonly #chooser: Chooser;
  readonly #picker?: Picker;
  readonly #listed: Counted[] = [];
  #listedCount = 0;
  readonly #notes: Note[] = [];
  #fault?: { error: SextetError; mayHideValues: boolean };
  /** The input's own segments, if it is one token. */
  readonly segments: Site[] = [];

  readonly #tokens: Counted[] = [];

  constructor(
    private readonly input: OpenedInput,
    private readonly prefersTokens = false,
  ) {
    const { pick, isNamed } = input.settings;
    this.#chooser = new Chooser(input.format, isNamed, pick);
    this.#picker = pick === undefined ? undefined : new Picker(pick);
  }

  readonly listener: Listener = {
    site: (site) => {
      const counted = this.keyring.add(site);
      this.#chooser.add(counted);
      this.#picker?.add(counted);
      if (this.prefersTokens && site.isToken) checkItemCount(this.#tokens.push(counted));
      if (site.format && site.keySuffix) this.segments.push(site);
      if (site.evidence.basis && this.#listedCount++ < MOST_REMEMBERED) this.#listed.push(counted);
    },
    fault: (error, mayHideValues = false) => {
      if (!this.#fault || (mayHideValues && !this.#fault.mayHideValues))
        this.#fault = { error, mayHideValues };
    },
    note: (note) => {
      if (this.#notes.length < MOST_NOTES && !this.#notes.some(({ message }) => message === note.message))
        this.#notes.push(note);
    },
    document: (document) => {
      this.document = document;
    },
  };

  /** The values that `find` would list, or the first of them. */
  get listed(): Taken[] {
    return this.#listed.map((counted) => ({ site: counted.site, key: this.keyring.keyOf(counted) }));
  }

  /** Empty only for free text with no value in it. Its errors have an offset in the text. */
  async take(note: NoteSink): Promise<Taken[]> {
    const verdict = this.#tokens.length > 0 ? { taken: this.#tokens, doubtful: [] } : this.#chooser.choose();
    const broken = this.#fault;
    const { isNamed, pick } = this.input.settings;
    const sites = this.#picker ? this.#picked(this.#picker, verdict, note) : verdict.taken;
    if (broken && (sites.length === 0 || (pick === undefined && (broken.mayHideValues || isNamed))))
      throw broken.error;
    if (sites.length === 0) return this.#nothing();
    const faulty = sites.find(({ site }) => site.fault && site.standing === 'item');
    if (faulty) throw faulty.site.fault;
    if (broken && !sites.some(({ site }) => site.fault)) {
      const { line, column, message } = (await this.input.locate(broken.error)) as SextetError;
      note({
        code: 'caution',
        message: `${line ? `at ${line}:${column}, ` : ''}${message}; took what could still be read`,
      });
    }
    this.#notes.forEach(note);
    for (const { site } of sites.slice(0, MOST_NAMED))
      if (site.rival) note({ code: 'caution', message: site.rival.message });
    const taken = sites.map((counted) => this.#taken(counted, sites.length === 1));
    if (!this.#picker) this.#noteLeftOut(verdict, taken, note);
    if (taken.length === 1) this.#noteContext(taken[0], note);
    return taken;
  }

  #taken(counted: Counted, isOnly: boolean): Taken {
    const key = this.keyring.itemKeyOf(counted);
    return {
      site: counted.site,
      key: key === '' || (isOnly && key === '?1' && this.#listedCount === 0) ? '1' : key,
    };
  }

  #picked(picker: Picker, { taken }: Verdict, note: NoteSink): readonly Counted[] {
    const describe = (counted: Counted): Site & { key: string } => ({
      ...counted.site,
      key: this.keyring.itemKeyOf(counted),
    });
    const hasOwnNumbers =
      taken.every(({ site }) => site.standing !== 'run') && !this.input.format.reader.offer?.isProse;
    const matches = picker.matches(hasOwnNumbers || this.#listedCount === 0 ? taken : []);
    if (matches.length > 1) throw sharedName(picker.pick, matches.map(describe));
    if (picker.plainCount > 0)
      note({
        code: 'selection',
        message: `${quoted(picker.pick)} occurs more than once; took the one that looks like Base64`,
      });
    if (matches.length > 0 || this.#fault?.mayHideValues) return matches;
    throw noSuchItem(picker.pick, [...new Set([...taken, ...this.#listed])].map(describe));
  }

  #nothing(): Taken[] {
    const { format, head } = this.input;
    const { nothing, fieldNoun } = format.reader.offer ?? {};
    if (!nothing && !fieldNoun) return [];
    const longest = this.#chooser.longestField;
    const example = longest?.key ? `, such as --pick ${quoted(longest.key)}` : '';
    const [message, hint] = nothing ?? [
      `no ${longest?.noun ?? fieldNoun} here looks like Base64`,
      `name one with --pick${example}; or did you mean to encode this?`,
    ];
    const stray = head.text.slice(head.start).search(/[^\w+/=\s-]/);
    throw new SextetError('not-found', message, { offset: head.start + Math.max(0, stray), hint });
  }

  #noteLeftOut(
    { taken: sites, doubtful, isTheOnlyLikely }: Verdict,
    taken: readonly Taken[],
    note: NoteSink,
  ): void {
    const { body } = this.#chooser;
    if (body)
      note({
        code: 'selection',
        message: `took the attachments; --pick ${body.site.alias} gives the text of the mail`,
      });
    const isInside = insideOf([...sites, ...(body ? [body] : [])].map(({ site }) => site));
    const left = [...new Set([...this.#listed, ...doubtful])]
      .filter(({ site }) => !isInside(site) && !site.isWord)
      .sort((a, b) => a.site.start - b.site.start);
    const takenCount = sites.filter(({ site }) => site.evidence.basis).length;
    const count = Math.max(
      left.length,
      this.#listedCount > MOST_REMEMBERED ? this.#listedCount - takenCount : 0,
    );
    const [first] = taken;
    const tookOne =
      taken.length === 1 && first.site.key !== undefined
        ? `took the ${first.site.noun ?? 'value'} ${quoted(first.key)}`
        : '';
    if (count > 0) {
      const names = left.slice(0, MOST_NAMED).map((counted) => quoted(this.keyring.keyOf(counted)));
      const more =
        count > names.length
          ? `${names.length > 0 ? ' and ' : ''}${formatCount(count - names.length)} more`
          : '';
      const message = `left out the ${left[0]?.site.noun ?? 'value'} ${names.join(', ')}${more}, which may be Base64 too; --pick takes any`;
      note({ code: 'selection', message: tookOne ? `${tookOne}; ${message}` : message });
    } else if (tookOne && isTheOnlyLikely)
      note({ code: 'selection', message: `${tookOne}, the only one that looks like Base64` });
  }

  #noteContext({ site, key }: Taken, note: NoteSink): void {
    const { start, end, standing, noun = 'value' } = site;
    if (start === end && standing === 'field')
      note({ code: 'caution', message: `the ${noun} ${quoted(key)} is empty` });
    if (standing !== 'run' || this.#picker) return;
    const { text, isWhole } = this.input.head;
    const before = nameIn(text.slice(0, start).trim());
    const after = nameIn(text.slice(end).trim());
    if (!isWhole) {
      note({ code: 'selection', message: 'left out the text around the value' });
      return;
    }
    const sides = [
      before &&
        `${quoted(before.length > QUOTED_CONTEXT ? `…${before.slice(-QUOTED_CONTEXT)}` : before)} before the value`,
      after &&
        `${quoted(after.length > QUOTED_CONTEXT ? `${after.slice(0, QUOTED_CONTEXT)}…` : after)} after ${before ? 'it' : 'the value'}`,
    ].filter(Boolean);
    // A prefix or a signature has its own note.
    if (sides.length > Number(!!site.notes?.length))
      note({ code: 'selection', message: `left out ${sides.join(', and ')}` });
  }
}

/** Tells whether a site is one of these, or lies inside one. */
function insideOf(sites: readonly Site[]): (site: Site) => boolean {
  const sorted = sites.toSorted((a, b) => a.start - b.start);
  return ({ start, end }) => {
    let [low, high] = [-1, sorted.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (sorted[middle].start <= start) low = middle;
      else high = middle - 1;
    }
    return low >= 0 && end <= sorted[low].end;
  };
}
