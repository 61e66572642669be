import { SextetError } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import { isPickedBy, quoted } from '../../formats/input-text.js';
import type { Entry } from '../../formats/types.js';
import type { ItemSettings, Opened, OpenedItem } from './types.js';

const MOST_LISTED = 50;

interface Listed {
  readonly key: string;
  readonly name?: string;
  readonly declaredType?: string;
}

/** One item a line, for a hint. */
function listOf(items: readonly Listed[]): string {
  const lines = items.slice(0, MOST_LISTED).map(({ key, name, declaredType }) => {
    const about = [
      name && !key.endsWith(name) && quoted(name),
      declaredType && quoted(declaredType).slice(1, -1),
    ].filter(Boolean);
    return `\n  ${/^[\w./#-]+$/.test(key) ? key : quoted(key)}${about.length > 0 ? `  (${about.join(', ')})` : ''}`;
  });
  return (
    lines.join('') +
    (items.length > MOST_LISTED ? `\n  and ${formatCount(items.length - MOST_LISTED)} more` : '')
  );
}

function severalItems(items: readonly Listed[], message: string, hint: string): SextetError {
  const choices = items.slice(0, MOST_LISTED).map(({ key }) => ({ label: key, options: { pick: key } }));
  return new SextetError('ambiguous', message, { hint: hint + listOf(items), choices });
}

/** Entries that share a key become `KEY#1`, `KEY#2` and so on. */
function withUniqueKeys(entries: readonly Entry[]): (Entry & { sharedKey: string })[] {
  const totals = new Map<string, number>();
  for (const { key } of entries) totals.set(key, (totals.get(key) ?? 0) + 1);
  const counts = new Map<string, number>();
  return entries.map((entry) => {
    const sharedKey = entry.key;
    if (totals.get(sharedKey) === 1) return { ...entry, sharedKey };
    let count = counts.get(sharedKey) ?? 0;
    do count++;
    while (totals.has(`${sharedKey}#${count}`));
    counts.set(sharedKey, count);
    return { ...entry, key: `${sharedKey}#${count}`, sharedKey };
  });
}

/** The entries to offer: the one picked by key, name or number, or else all that are not hidden. */
export function pickEntries(all: readonly Entry[], pick: string | undefined): Entry[] {
  const entries = withUniqueKeys(all);
  if (pick === undefined) return entries.filter(({ isHidden }) => !isHidden);
  const matches = [
    entries.filter(({ key }) => key === pick),
    entries.filter(({ sharedKey }) => isPickedBy(pick, sharedKey)),
    entries.filter(({ name }) => name === pick),
    entries.filter((_, index) => String(index + 1) === pick),
  ].find((found) => found.length > 0);
  if (!matches)
    throw new SextetError('not-found', `there is no item ${quoted(pick)}`, {
      hint: `--pick takes one of:${listOf(entries)}`,
    });
  if (matches.length > 1)
    throw severalItems(matches, `${matches.length} items are called ${quoted(pick)}`, '--pick takes one of:');
  return matches;
}

/** What to write where there is room for one result. Throws if the user has to choose. */
export function soleItem({ items, document }: Opened, { peel }: ItemSettings = {}): OpenedItem {
  // Peeling a Secret of one key, such as a Helm release, asks for what is inside that key.
  if (document && !(peel && items.length === 1)) return document;
  if (items.length === 1) return items[0];
  throw severalItems(
    items,
    `the input holds ${formatCount(items.length)} items`,
    'choose one with --pick, or write them all with --out-dir:',
  );
}
