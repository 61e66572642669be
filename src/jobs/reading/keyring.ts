import { UNLIKELY } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import { Tally } from './tally.js';

/** A site with the counts that make its key unique. */
export interface Counted {
  readonly site: Site;
  /** `#3` for the third value that `find` lists, `?3` for the third doubtful one; empty for any other site. */
  readonly number: string;
  /** Which of the sites with its key it is, and of the items with its item key; 0 if it is not counted. */
  readonly occurrence: number;
  readonly itemOccurrence: number;
}

/** Gives every site a key of its own. Sites that share a key become `KEY#1`, `KEY#2` and so on. */
export class Keyring {
  readonly #keys = new Tally();
  readonly #itemKeys = new Tally();
  #listed = 0;
  #doubtful = 0;
  /** `--pick 2` means the second item or field, so no other value may be called that. */
  #hasOwnNumbers = false;

  add(site: Site): Counted {
    const { key, itemKey, evidence, standing } = site;
    const isDoubtful = !evidence.basis && evidence.rank > UNLIKELY;
    const number = evidence.basis ? `#${++this.#listed}` : isDoubtful ? `?${++this.#doubtful}` : '';
    const isCounted = !!number || !!site.format;
    this.#hasOwnNumbers ||= isCounted && standing !== 'run' && standing !== 'aside';
    return {
      site,
      number,
      occurrence: isCounted && key !== undefined ? this.#keys.add(key) : 0,
      itemOccurrence: itemKey === undefined ? 0 : this.#itemKeys.add(itemKey),
    };
  }

  /** The key that `find` prints. Unless `isFinal`, a later site may still share it, so it always ends in `#N`. */
  keyOf({ site: { key }, number, occurrence }: Counted, isFinal = true): string {
    if (key !== undefined && (occurrence > 0 || !number)) return unique(key, occurrence, this.#keys, isFinal);
    const isPlainNumber =
      number[0] === '#' && isFinal && !this.#hasOwnNumbers && this.#keys.countOf(number.slice(1)) === 0;
    return isPlainNumber ? number.slice(1) : number;
  }

  /** What `decode` calls it. */
  itemKeyOf(counted: Counted): string {
    const { itemKey } = counted.site;
    return itemKey === undefined
      ? this.keyOf(counted)
      : unique(itemKey, counted.itemOccurrence, this.#itemKeys, true);
  }
}

/** `KEY#2`, or `KEY##2` if the document has a key of its own called `KEY#2`. */
function unique(key: string, occurrence: number, tally: Tally, isFinal: boolean): string {
  if (occurrence === 0 || (isFinal && tally.countOf(key) === 1)) return key;
  let suffix = `#${occurrence}`;
  while (tally.countOf(key + suffix) > 0) suffix = `#${suffix}`;
  return key + suffix;
}
