import { SextetError } from '../../core/errors.js';
import { checkItemCount, MOST_ITEMS } from '../../core/item-count.js';
import { formatSize, MIB } from '../../core/limits.js';
import { FORMATS } from '../../formats/list.js';
import type { Format } from '../../formats/types.js';
import { LIKELY, POSSIBLE, STATED, UNLIKELY } from '../../values/evidence.js';
import type { Site, Standing } from '../../values/site.js';
import type { Counted } from '../reading/keyring.js';

/** Each JSON Pointer repeats its parents' keys, so a small input can have very long ones. */
const MOST_KEYS_LENGTH = 16 * MIB;

/** Unlikely sites are kept only for a note, if their column is taken. They must leave room for likelier ones. */
const MOST_UNLIKELY = 2000;

/** The sites that are kept when all they can do is fill the hint of an error. */
const MOST_FOR_A_HINT = 2000;

/** A key without its array indices, so that `/files/0/data` and `/files/1/data` are in one column. */
function columnOf({ site }: Counted): string {
  return site.key?.replace(/\/\d+(?![^/])/g, '/*') ?? '';
}

function lengthOf({ site }: Counted): number {
  return site.end - site.start;
}

/** Fields or runs by their evidence: the likeliest, and as many of the rest as there is room for. */
class Ranking {
  likeliest: Counted[] = [];
  readonly others: Counted[] = [];
  longest?: Counted;
  count = 0;
  rank = POSSIBLE;
  #keysLength = 0;

  /** With `isPicking`, the sites serve only to be listed, and so must never break a limit. */
  constructor(
    private readonly isPicking: boolean,
    private readonly room: number,
  ) {}

  add(counted: Counted): void {
    const { evidence, key = '' } = counted.site;
    this.count++;
    if (!this.longest || lengthOf(counted) > lengthOf(this.longest)) this.longest = counted;
    if (evidence.rank > this.rank) {
      for (const outdone of this.likeliest) this.others.push(outdone);
      this.likeliest = [];
      this.rank = evidence.rank;
    }
    const list = evidence.rank < this.rank ? this.others : this.likeliest;
    if (evidence.rank === UNLIKELY && list.length >= MOST_UNLIKELY) return;
    const hasRoom = list.length < this.room && this.#keysLength < MOST_KEYS_LENGTH / 2;
    if (!hasRoom && (this.isPicking || list === this.others)) return;
    checkItemCount(list.push(counted));
    this.#keysLength += key.length;
    if (this.#keysLength <= MOST_KEYS_LENGTH) return;
    const message = `the items' keys are over the limit of ${formatSize(MOST_KEYS_LENGTH)}`;
    throw new SextetError('too-large', message, { hint: 'name one with --pick' });
  }
}

/** What `decode` takes when it is told nothing. */
export interface Verdict {
  readonly taken: readonly Counted[];
  /** Those that it passed over and that may be Base64, though `find` would not list them. */
  readonly doubtful: readonly Counted[];
  /** It was taken on evidence, from among other fields. */
  readonly isTheOnlyLikely?: boolean;
}

/** Keeps the sites that `decode` may take, as they go by. */
export class Chooser {
  readonly #parts = new Map<Standing, Counted[]>();
  readonly #fields: Ranking;
  readonly #runs: Ranking;

  /** With `isNamed`, the user has said that the input is of the `format`. */
  constructor(
    private readonly format: Format,
    private readonly isNamed: boolean,
    pick: string | undefined,
  ) {
    // Only a number picks from these lists. For a key they fill a hint, and are not worth much memory.
    const room = pick === undefined || /^\d+$/.test(pick) ? MOST_ITEMS : MOST_FOR_A_HINT;
    this.#fields = new Ranking(pick !== undefined, room);
    this.#runs = new Ranking(pick !== undefined, room);
  }

  add(counted: Counted): void {
    const { standing } = counted.site;
    if (standing === 'field' || standing === 'run')
      (standing === 'field' ? this.#fields : this.#runs).add(counted);
    else if (standing !== 'aside') {
      const parts = this.#parts.get(standing) ?? [];
      this.#parts.set(standing, parts);
      checkItemCount(parts.push(counted));
    }
  }

  /** The mail's text, where its attachments were taken. */
  get body(): Counted | undefined {
    return this.#parts.has('item') ? this.#parts.get('body')?.[0] : undefined;
  }

  /** The field to suggest where none looks like Base64. */
  get longestField(): Site | undefined {
    return this.#fields.longest?.site;
  }

  choose(): Verdict {
    const items = this.#items();
    if (items.length > 0) return { taken: items, doubtful: [] };
    const [fields, runs] = [this.#fields, this.#runs];
    const hasRuns = runs.likeliest.length > 0;
    const { takesOnlyField, isProse } = this.format.reader.offer ?? {};
    const only = takesOnlyField && fields.count === 1 ? fields.longest : undefined;
    if (only && (!hasRuns || only.site.evidence.rank > UNLIKELY)) return { taken: [only], doubtful: [] };
    if (isProse && hasRuns && fields.likeliest.length > 0 && runs.rank === fields.rank)
      return { taken: inOrder([...fields.likeliest, ...runs.likeliest]), doubtful: [] };
    if (fields.likeliest.length > 0 && !(isProse && runs.rank > fields.rank)) return this.#chooseFields();
    const doubtful = runs.others.filter(({ site }) => site.evidence.rank > UNLIKELY);
    return { taken: inOrder(runs.likeliest), doubtful };
  }

  /** The items of one format: the input's own if it has any, or else those of the highest rank. */
  #items(): readonly Counted[] {
    const { name, reader } = this.format;
    const all = this.#parts.get('item') ?? this.#parts.get('body') ?? this.#parts.get('header') ?? [];
    const own = reader.offer?.itemsOf ?? name;
    const rankOf = (format: Format): number =>
      format.name === own ? Infinity : (format.reader.offer?.itemRank ?? 0);
    const [kind]: Format[] = FORMATS.filter(
      (format) => rankOf(format) > 0 && all.some(({ site }) => site.format === format.name),
    ).sort((a, b) => rankOf(b) - rankOf(a));
    if (this.isNamed && kind?.name !== own && !reader.offer?.holdsAnyItems) return [];
    const items = kind ? all.filter(({ site }) => site.format === kind.name) : all;
    // Empty or broken data URIs, as in a text about them, give way to a likely value elsewhere.
    const areMentions = items.every(
      ({ site }) => !site.evidence.basis && (site.fault || site.start === site.end),
    );
    const hasOthers = [this.#fields, this.#runs].some(({ rank }) => rank >= LIKELY);
    return areMentions && hasOthers && kind?.reader.offer?.hasMentions ? [] : inOrder(items);
  }

  /** The likeliest fields, and those in the same column that may be Base64. */
  #chooseFields(): Verdict {
    const { likeliest, others, rank, count } = this.#fields;
    const columns = new Set(likeliest.map(columnOf));
    const taken = [...likeliest];
    const doubtful: Counted[] = [];
    for (const other of others) {
      const isInColumn = columns.has(columnOf(other));
      const ownRank = other.site.evidence.rank;
      if (isInColumn && ownRank >= POSSIBLE) checkItemCount(taken.push(other));
      else if (isInColumn ? lengthOf(other) > 0 : ownRank >= (rank < STATED ? POSSIBLE : LIKELY))
        doubtful.push(other);
    }
    return { taken: inOrder(taken), doubtful, isTheOnlyLikely: count > 1 && rank <= LIKELY };
  }
}

function inOrder(sites: readonly Counted[]): Counted[] {
  return sites.toSorted((a, b) => (a.site.order ?? a.site.start) - (b.site.order ?? b.site.start));
}
