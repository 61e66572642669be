import { discard } from '../../core/coder.js';
import { formatCount } from '../../core/limits.js';
import type { Opened, OpenedItem } from '../../jobs/decode/types.js';
import { MOST_LISTED } from '../limits.js';
import type { DecodeTask, ItemList, ListedItem } from '../protocol.js';
import { problemOf } from './problem.js';
import { textOf } from './text-views.js';

const GLIMPSE_BYTES = 160;

async function describe(item: OpenedItem, id: number): Promise<ListedItem> {
  const { key, name } = item;
  const listed = { id, key, label: name && !key.includes(name) ? name : key };
  try {
    const report = await item.write({ write: discard, note() {} });
    const { charset, description } = await report.identify();
    const text =
      charset && textOf({ bytes: report.head.subarray(0, GLIMPSE_BYTES), isWhole: false }, charset);
    return { ...listed, glimpse: text || description, size: report.outputBytes };
  } catch (error) {
    // One damaged item must not hide the others.
    return { ...listed, glimpse: problemOf(error).message, isFaulty: true };
  }
}

/** Absent when there is nothing to choose between. */
export async function listItems(
  opened: Opened,
  title: string,
  wanted: DecodeTask['item'],
): Promise<ItemList | undefined> {
  const { items, document } = opened;
  if (items.length === 1 && !document) return undefined;
  const listed: ListedItem[] = document
    ? [{ id: 'document', label: title, glimpse: 'as one decoded document' }]
    : [];
  for (const [index, item] of items.slice(0, MOST_LISTED).entries()) listed.push(await describe(item, index));
  if (items.length > 1)
    listed.push({
      id: 'all',
      label: `All ${formatCount(items.length)} items`,
      glimpse: 'as files in a ZIP archive',
    });
  const selected = wanted ?? (document && items.length > 1 ? 'document' : 0);
  return { items: listed, selected, total: items.length };
}
