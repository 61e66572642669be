import { SextetError } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import { quoted } from '../../core/wording.js';
import { MOST_MATCHES } from '../reading/picker.js';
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
    return `\n  ${/^[\w./#@~-]+$/.test(key) ? key : quoted(key)}${about.length > 0 ? `  (${about.join(', ')})` : ''}`;
  });
  return (
    lines.join('') +
    (items.length > MOST_LISTED ? `\n  and ${formatCount(items.length - MOST_LISTED)} more` : '')
  );
}

export function severalItems(items: readonly Listed[], message: string, hint: string): SextetError {
  const choices = items.slice(0, MOST_LISTED).map(({ key }) => ({ label: key, options: { pick: key } }));
  return new SextetError('ambiguous', message, { hint: hint + listOf(items), choices });
}

/** `offered` are listed for the user to choose from. */
export function noSuchItem(pick: string, offered: readonly Listed[]): SextetError {
  const hint =
    offered.length > 0 ? `--pick takes one of:${listOf(offered)}` : 'sextet find --all lists the keys';
  return new SextetError('not-found', `there is no item ${quoted(pick)}`, { hint });
}

export function sharedName(pick: string, matches: readonly Listed[]): SextetError {
  const count = matches.length < MOST_MATCHES ? matches.length : `at least ${formatCount(MOST_MATCHES)}`;
  return severalItems(matches, `${count} items are called ${quoted(pick)}`, '--pick takes one of:');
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
