import { distance } from '../../core/distance.js';
import { SextetError } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { checkRewritable } from '../../formats/writing/rewrite.js';
import type { Site } from '../../values/site.js';
import { noSuchItem, severalItems } from '../decode/picking.js';
import { Selection, type Taken } from '../decode/selection.js';
import type { DeepSettings } from '../find/types.js';
import { Reading } from '../reading/reading.js';
import { plainSiteOf } from '../reading/search.js';
import { labelOf } from '../reading/site-reader.js';
import type { Source } from '../types.js';
import { Shelf } from './bytes.js';
import { entryOf, isListed, Ledger } from './ledger.js';

export interface SetSettings extends DeepSettings {
  /** Needed where the document has several values. */
  readonly pick?: string;
}

/** A document that has been read, and the value in it that is to change. */
export interface Target extends Taken {
  readonly reading: Reading;
  readonly settings: SetSettings;
  /** For messages: `field "/content"`. */
  readonly label: string;
  /** Where the values that `find` lists are. */
  readonly ledger: Ledger;
  /** The document broke its format already. */
  readonly isBroken: boolean;
  readonly shelf: Shelf;
  close(): void;
}

const MOST_NEAR = 10;

/** Lists the keys that `pick` may be a slip for, the nearest first. */
function unknownKey(pick: string, listed: readonly Taken[]): SextetError {
  const tailOf = (key: string): string => key.slice(-64).toLowerCase();
  const distanceTo = (key: string): number =>
    Math.min(...[key, key.replace(/^.*\//, '')].map((name) => distance(tailOf(pick), tailOf(name))));
  const ranked = listed.map(({ key }) => ({ key, far: distanceTo(key) })).sort((a, b) => a.far - b.far);
  const error = noSuchItem(pick, ranked.slice(0, MOST_NEAR));
  const more = ranked.length > MOST_NEAR ? '\n  and more, which sextet find lists' : '';
  return Object.assign(error, { hint: error.hint + more });
}

async function choose(selection: Selection, pick: string | undefined, note: NoteSink): Promise<Taken> {
  const { listed } = selection;
  if (pick === undefined && listed.length === 1) return listed[0];
  const taken =
    pick === undefined && listed.length > 1
      ? listed
      : await selection.take(pick === undefined ? () => {} : note).catch((error) => {
          const isUnknown = error.code === 'not-found' && error.offset === undefined && listed.length > 0;
          throw isUnknown && pick !== undefined ? unknownKey(pick, listed) : error;
        });
  if (taken.length === 1) return taken[0];
  if (taken.length === 0)
    throw new SextetError('not-found', 'there is no Base64 value here to change', {
      hint: 'name a field with --pick; sextet find --all lists the doubtful values too',
    });
  const message = `the input holds ${formatCount(taken.length)} values`;
  throw severalItems(taken, message, 'choose one with --pick:');
}

/** Reads a document to its end. Throws unless it has one value that `pick` means, and that can be changed. */
export async function openTarget(source: Source, settings: SetSettings, note: NoteSink): Promise<Target> {
  const { pick, maxSize } = settings;
  const reading = await Reading.open(source, { pick, maxSize });
  const shelf = new Shelf(source, maxSize);
  const close = (): void => {
    shelf.close();
    reading.text.close();
  };
  try {
    const selection = new Selection(reading);
    const ledger = new Ledger(shelf);
    let isBroken = false;
    const listener: Selection['listener'] = {
      site(site: Site) {
        selection.listener.site(site);
        if (isListed(site)) ledger.add(entryOf(site));
      },
      fault(error, mayHideValues) {
        isBroken = true;
        selection.listener.fault?.(error, mayHideValues);
      },
    };
    for await (const _ of reading.scan(listener, await plainSiteOf(reading)));
    const { site, key } = await choose(selection, pick, note);
    const label = labelOf(site, key) ?? `value ${quoted(key)}`;
    checkRewritable(site, label);
    return { site, key, label, reading, settings, ledger, isBroken, shelf, close };
  } catch (error) {
    throw await reading.locate(error).finally(close);
  }
}
