import { distance } from '../../core/distance.js';
import { SextetError } from '../../core/errors.js';
import { checkItemCount } from '../../core/item-count.js';
import { formatCount } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import {
  checkNotEncrypted,
  checkNotSigned,
  checkRewritable,
  type Host,
  type OldValue,
  oldValueAt,
  type PartName,
  partAt,
} from '../../formats/changing.js';
import type { Site } from '../../values/site.js';
import { noSuchItem, severalItems } from '../decode/picking.js';
import { Selection, type Taken } from '../decode/selection.js';
import type { DeepSettings } from '../find/types.js';
import { OpenedInput } from '../reading/opened-input.js';
import { plainSiteOf } from '../reading/search.js';
import { labelOf } from '../reading/site-reader.js';
import type { KeyOptions } from '../token/types.js';
import type { Source } from '../types.js';
import { byteStringAt, Shelf } from './bytes.js';
import { entryOf, isListed, Ledger, overlaps, type Stretch } from './ledger.js';

export interface SetSettings extends DeepSettings {
  /** Needed where the document has several values. */
  readonly pick?: string;
  /** Writes even where the document says that the value is encrypted. */
  readonly force?: boolean;
  /** Signs a changed token again. */
  readonly keys?: KeyOptions;
  /** Takes the size of each group that changes, to be checked after the last change and not after each. */
  readonly groupSizes?: Map<string, number>;
}

export interface TargetSettings extends SetSettings {
  /** As an earlier reading of the document had it. */
  readonly isPaste?: boolean;
  /** Where the value is known to be, which settles what `pick` means. */
  readonly within?: Stretch;
}

/** A token that is to be signed again. */
export interface TokenPlace extends Stretch {
  /** The token's own site, or its segments. */
  readonly sites: readonly Site[];
  /** Absent where both parts are meant. */
  readonly part?: PartName;
}

/** A document that has been read, and the value in it that is to change. */
export interface Target extends Taken {
  readonly input: OpenedInput;
  readonly settings: SetSettings;
  readonly host: Host;
  readonly old: OldValue;
  readonly token?: TokenPlace;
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

export function hostOf({ format, head, text }: OpenedInput): Host {
  return {
    format: format.name,
    head,
    length: text.length,
    slice: (start, end) => byteStringAt(text, start, end),
  };
}

function placeOf(sites: readonly Site[]): TokenPlace {
  return { sites, start: sites[0].start, end: sites[sites.length - 1].end };
}

/** The token that a site is, or is the header or the payload of. */
function tokenAt(site: Site, tokens: readonly TokenPlace[]): TokenPlace | undefined {
  const token = tokens.find((other) => overlaps(other, site));
  if (!token || (site.start === token.start && site.end === token.end)) return token;
  const part = site.isSigned && partAt(site);
  return part ? { ...token, part } : undefined;
}

/** An encrypted field may hold several values, and which of them was meant is then beside the point. */
async function checkFieldNotEncrypted(
  input: OpenedInput,
  { listed }: Selection,
  error: unknown,
): Promise<void> {
  const keys = error instanceof SextetError ? (error.choices ?? []).map(({ options }) => options.pick) : [];
  const first = listed.find(({ key }) => keys.includes(key));
  const host = hostOf(input);
  if (first)
    checkNotEncrypted(host, await oldValueAt(host, first.site), quoted(input.settings.pick ?? first.key));
}

/** Reads a document to its end. Throws unless it has one value that `pick` means, and that can be changed. */
export async function openTarget(source: Source, settings: TargetSettings, note: NoteSink): Promise<Target> {
  const { pick, maxSize, isPaste, within, force, keys } = settings;
  const input = await OpenedInput.open(source, { pick, maxSize, isPaste });
  const shelf = new Shelf(source, maxSize);
  const close = (): void => {
    shelf.close();
    input.text.close();
  };
  try {
    const selection = new Selection(input);
    const ledger = new Ledger(shelf);
    const tokens: TokenPlace[] = [];
    let placed: Taken | undefined;
    let isBroken = false;
    const listener: Selection['listener'] = {
      site(site: Site) {
        selection.listener.site(site);
        if (keys && site.isToken) checkItemCount(tokens.push(placeOf([site])));
        if (within && site.start >= within.start && site.end <= within.end && site.key === pick)
          placed ??= { site, key: pick ?? '' };
        if (isListed(site)) ledger.add(entryOf(site));
      },
      fault(error, mayHideValues) {
        isBroken = true;
        selection.listener.fault?.(error, mayHideValues);
      },
    };
    for await (const _ of input.scan(listener, await plainSiteOf(input)));
    const { segments } = selection;
    if (keys && segments.length > 0 && !isBroken) tokens.push(placeOf(segments));
    const only = pick === undefined && tokens.length === 1 ? tokens[0] : undefined;
    const { site, key } = only
      ? { site: only.sites[0], key: '' }
      : (placed ??
        (await choose(selection, pick, note).catch(async (error) => {
          if (!force) await checkFieldNotEncrypted(input, selection, error);
          throw error;
        })));
    const label = only ? 'the token' : (labelOf(site, key) ?? `value ${quoted(key)}`);
    const token = only ?? tokenAt(site, tokens);
    const host = hostOf(input);
    const old = await oldValueAt(host, site);
    if (!token) checkNotSigned(old, label);
    if (!force) checkNotEncrypted(host, old, label);
    if (!token) checkRewritable(site, label);
    return { site, key, label, host, old, token, input, settings, ledger, isBroken, shelf, close };
  } catch (error) {
    throw await input.locate(error).finally(close);
  }
}
