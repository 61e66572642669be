import type { Counted } from './keyring.js';

/** A JSON Pointer may leave out its first "/", unless it would then be an item's number, which counts from 1. */
function isPickedBy(pick: string, key: string | undefined): boolean {
  return key === pick || (key?.length === pick.length + 1 && key === `/${pick}` && !/^\d+$/.test(pick));
}

function lastSegmentOf(key: string): string {
  return key
    .slice(key.lastIndexOf('/') + 1)
    .replace(/^@/, '')
    .replaceAll('~1', '/')
    .replaceAll('~0', '~');
}

/** The ways in which `--pick` can name a site, the strongest first. */
const WAYS = [
  'item', // A format's own key for it, such as a PEM label.
  'key', // Its key, exactly.
  'count', // `KEY#2`, or the number `#2` or `?2`.
  'pointer', // Its JSON Pointer without the first "/".
  'plain field', // The key of a site that does not look like Base64.
  'name', // Its file name.
  'alias',
  'number', // `2` for `#2`.
  'segment', // The end of its key or alias.
  'title',
  'plain segment', // The same, of a site that does not look like Base64.
] as const;
type Way = (typeof WAYS)[number];

/** Two matches already make a pick ambiguous. The rest only fill the error's list, so no more than this are kept. */
export const MOST_MATCHES = 1000;

/** Keeps the sites that `--pick` may mean, as they go by. */
export class Picker {
  readonly #matches = new Map<Way, Counted[]>();
  readonly #base?: string;
  readonly #count: number;
  readonly #isNumber: boolean;

  constructor(readonly pick: string) {
    const [, base, count] = /^(.*?)#+(\d+)$/s.exec(pick) ?? [];
    [this.#base, this.#count, this.#isNumber] = [base, Number(count), /^\d+$/.test(pick)];
  }

  add(counted: Counted): void {
    const way = this.#wayOf(counted);
    if (!way) return;
    const matches = this.#matches.get(way) ?? [];
    this.#matches.set(way, matches);
    if (matches.length < MOST_MATCHES) matches.push(counted);
  }

  /** The sites that match in the strongest way. A bare number counts in `offered` first, then as `find` numbers. */
  matches(offered: readonly Counted[]): readonly Counted[] {
    const byIndex = this.#isNumber && offered[Number(this.pick) - 1];
    for (const way of WAYS) {
      if (way === 'number' && byIndex) return [byIndex];
      const matches = this.#matches.get(way);
      if (matches) return matches;
    }
    return [];
  }

  /** How many sites have the key but do not look like Base64, beside one that does. */
  get plainCount(): number {
    return this.#matches.has('key') || this.#matches.has('pointer')
      ? (this.#matches.get('plain field')?.length ?? 0)
      : 0;
  }

  #wayOf({ site, number, occurrence, itemOccurrence }: Counted): Way | undefined {
    const { pick } = this;
    const { key, itemKey, alias, name } = site;
    const base = this.#base;
    if (itemKey === pick) return 'item';
    if (isPickedBy(pick, key)) return occurrence === 0 ? 'plain field' : key === pick ? 'key' : 'pointer';
    if (number === pick) return 'count';
    if (
      base &&
      (itemKey === base
        ? itemOccurrence === this.#count
        : occurrence === this.#count && isPickedBy(base, key))
    )
      return itemKey === base || key === base ? 'count' : 'pointer';
    if (name === pick && (number || site.format)) return 'name';
    if (alias === pick && (number || site.format)) return 'alias';
    if (this.#isNumber) return number === `#${pick}` ? 'number' : undefined;
    const isSegment = [key, alias].some(
      (path) => path?.includes('/') && (lastSegmentOf(path) === pick || path.endsWith(`/${pick}`)),
    );
    if (isSegment || alias === pick) return number || site.format ? 'segment' : 'plain segment';
    return site.title === pick ? 'title' : undefined;
  }
}
