// What an input holds: the items that `decode` gives, and the values that `find` lists, as one list.

import { SextetError } from '../../core/errors.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { Opened, OpenedItem, OpenSettings } from '../../jobs/decode/types.js';
import { findValues } from '../../jobs/find/find-job.js';
import type { Hasher } from '../../jobs/find/types.js';
import type { Source } from '../../jobs/types.js';
import { MOST_LISTED } from '../limits.js';
import type { ListedValue, Listing } from '../protocol.js';
import { glimpseOf } from './previews.js';
import { problemOf } from './problem.js';

/** With a digest of its bytes, by which an item and a found value are known to be the same. */
interface Digested extends ListedValue {
  readonly digest?: string;
}

/** The size, and FNV-1a of the first MiB. It need only tell apart the values of one document. */
function createHasher(): Hasher {
  let [hash, size] = [0x811c9dc5, 0];
  return {
    update(chunk) {
      const end = Math.min(chunk.length, HEAD_SIZE - size);
      for (let at = 0; at < end; at++) hash = Math.imul(hash ^ chunk[at], 0x01000193);
      size += chunk.length;
    },
    digest: () => `${size} ${hash}`,
  };
}

async function describe(item: OpenedItem): Promise<Digested> {
  const { key, name } = item;
  const listed = { key, label: name && !key.includes(name) ? name : key };
  const hasher = createHasher();
  try {
    const report = await item.write({ write: hasher.update, note() {} });
    const glimpse = glimpseOf(report.head, await report.identify());
    return { ...listed, glimpse, size: report.outputBytes, digest: hasher.digest() };
  } catch (error) {
    // One damaged item must not hide the others.
    return { ...listed, glimpse: problemOf(error).message, isFaulty: true };
  }
}

/** One more than is listed, if there are more. */
async function findFirst(source: Source): Promise<Digested[]> {
  const found: Digested[] = [];
  try {
    for await (const value of findValues(source, { createHasher }, () => {})) {
      const { key, start, end, size, isSigned, charset, mediaType } = value;
      const isProse = charset && !mediaType.startsWith('image/');
      const glimpse = isProse ? value.preview : value.description;
      const label = /^#?\d+$/.test(key) ? `Line ${value.line}` : key;
      if (
        found.push({ key, label, glimpse, size, isSigned, place: { start, end }, digest: value.sha256 }) >
        MOST_LISTED
      )
        break;
    }
  } catch (error) {
    // Decoding meets the same fault, and reports it.
    if (!(error instanceof SextetError)) throw error;
  }
  return found;
}

/** The search knows none of these settings, and so would read the input in another way. */
export function isSearched({ from, strict, lines, codec, digits, ignoreGarbage }: OpenSettings): boolean {
  return !(from || strict || lines || codec || digits || ignoreGarbage);
}

/** `opened` is absent where decoding found nothing, or failed. `source` is absent where it is not to be searched. */
export async function survey(opened: Opened | undefined, source: Source | undefined): Promise<Listing> {
  const found = source ? await findFirst(source) : [];
  const unpaired = new Set(found);
  const items: ListedValue[] = [];
  for (const item of opened?.items.slice(0, MOST_LISTED + 1) ?? []) {
    const described = await describe(item);
    const alike = [...unpaired].filter(({ digest }) => digest === described.digest);
    const twin = alike.find(({ key }) => key === item.key) ?? alike[0];
    unpaired.delete(twin);
    // An item's number says less than a found value's key, and a file's name says more.
    items.push(
      twin
        ? { ...twin, label: item.name && !twin.key.includes(item.name) ? item.name : twin.label }
        : described,
    );
  }
  // An item with no place stays behind the item before it.
  let lastStart = -1;
  const ordered = [...items, ...unpaired].map((value) => {
    lastStart = value.place?.start ?? lastStart;
    return { value, start: lastStart };
  });
  const values = ordered.sort((a, b) => a.start - b.start).map(({ value }) => value);
  return {
    values: values.slice(0, MOST_LISTED),
    hasMore: values.length > MOST_LISTED,
    firstKey: (items[0] ?? found[0])?.key,
    isAllDecoded: unpaired.size === 0,
  };
}
