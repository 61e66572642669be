// What an input holds: the items that `decode` gives, and the values that `find` lists, as one list.

import { describe as describeContent } from '../../contents/contents.js';
import type { Details } from '../../contents/types.js';
import { ByteCollector } from '../../core/bytes.js';
import type { Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { HEAD_SIZE, MIB } from '../../core/limits.js';
import { captionsIn } from '../../formats/captions.js';
import type { Opened, OpenedItem, OpenSettings } from '../../jobs/decode/types.js';
import { findValues } from '../../jobs/find/find-job.js';
import type { ListedValue as FoundValue, Hasher } from '../../jobs/find/types.js';
import { keyMatchesAmong } from '../../jobs/inspect/key-matches.js';
import type { Source } from '../../jobs/types.js';
import { MOST_LISTED } from '../limits.js';
import type { ListedValue, Listing, Payload } from '../protocol.js';
import { keySummaryOf } from './content-views.js';
import { isShownImage } from './media.js';
import { glimpseOf } from './previews.js';
import { problemOf } from './problem.js';
import { readWhole } from './read-blob.js';

/** With a digest of its bytes, by which an item and a found value are known to be the same. */
interface Digested extends ListedValue {
  readonly digest?: string;
  readonly isImage?: boolean;
  readonly details?: Details;
}

/** All of a list's thumbnails together, which the page holds as they are. */
const MOST_PICTURED = 64 * MIB;

/** A file is read whole for its captions. */
const MOST_CAPTIONED = 128 * MIB;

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
    const { head, outputBytes, identify } = await item.write({ write: hasher.update, note() {} });
    const isWhole = head.length === outputBytes;
    const glimpse = await glimpseOf({ bytes: head, isWhole }, await identify());
    const details = await describeContent(head, { isWhole });
    return { ...listed, glimpse, details, size: outputBytes, digest: hasher.digest() };
  } catch (error) {
    // One damaged item must not hide the others.
    return { ...listed, glimpse: problemOf(error).message, isFaulty: true };
  }
}

export async function bytesFrom(write: (emit: Sink) => Promise<unknown>): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new ByteCollector();
  await write(bytes.add);
  return bytes.bytes();
}

export function labelOf({ key, line }: FoundValue): string {
  return /^#?\d+$/.test(key) ? `Line ${line}` : key;
}

/** One more than is listed, if there are more. */
async function findFirst(source: Source): Promise<Digested[]> {
  const found: Digested[] = [];
  let room = MOST_PICTURED;
  try {
    for await (const value of findValues(source, { createHasher }, () => {})) {
      const { key, start, end, size, isSigned, charset, mediaType } = value;
      const isImage = mediaType.startsWith('image/');
      const isPictured = isShownImage(mediaType, size) && size <= room;
      if (isPictured) room -= size;
      found.push({
        ...{ key, size, isSigned, isImage, charset },
        label: labelOf(value),
        glimpse: charset && !isImage ? value.preview : (value.summary ?? value.description),
        thumbnail: isPictured ? new Blob([await bytesFrom(value.write)], { type: mediaType }) : undefined,
        place: { start, end },
        digest: value.sha256,
      });
      if (found.length > MOST_LISTED) break;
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

/** The same values, under the names that their document gives them. */
async function captioned(values: readonly Digested[], input: Payload): Promise<readonly ListedValue[]> {
  const isText = 'text' in input;
  // Of a file's values only those with a JSON pointer can have a caption.
  if (!isText && (input[0].size > MOST_CAPTIONED || !values.some(({ key }) => key.startsWith('/'))))
    return values;
  const captionOf = captionsIn(isText ? input.text : new TextDecoder().decode(await readWhole(input[0])));
  // Other places are counted in bytes.
  const hasIndexes = isText && input.charset === 'utf-8';
  return values.map((value) => {
    const { key, isImage = false, place } = value;
    return { ...value, label: captionOf({ key, isImage, ...(hasIndexes && place) }) ?? value.label };
  });
}

/** An item with no place stays behind the item before it. */
function inTextOrder(values: readonly Digested[]): Digested[] {
  let lastStart = -1;
  const placed = values.map((value) => {
    lastStart = value.place?.start ?? lastStart;
    return { value, start: lastStart };
  });
  return placed.sort((a, b) => a.start - b.start).map(({ value }) => value);
}

/** `opened` is absent where decoding found nothing, or failed. `source` is absent where it is not to be searched. */
export async function survey(
  input: Payload,
  opened: Opened | undefined,
  source: Source | undefined,
): Promise<Listing> {
  const found = source ? await findFirst(source) : [];
  const unpaired = new Set(found);
  const items: Digested[] = [];
  for (const item of opened?.items.slice(0, MOST_LISTED + 1) ?? []) {
    const described = await describe(item);
    const alike = [...unpaired].filter(({ digest }) => digest === described.digest);
    const twin = alike.find(({ key }) => key === item.key) ?? alike[0];
    unpaired.delete(twin);
    // An item's number says less than a found value's key, and a file's name says more.
    const label = twin && item.name && !twin.key.includes(item.name) ? item.name : twin?.label;
    items.push(twin ? { ...twin, label, glimpse: described.glimpse, details: described.details } : described);
  }
  // A document's own items come before whatever else is in it, such as copies of them in an annotation.
  const values = opened?.document
    ? [...inTextOrder(items), ...unpaired]
    : inTextOrder([...items, ...unpaired]);
  return {
    values: values.length > 1 ? await captioned(values.slice(0, MOST_LISTED), input) : values,
    hasMore: values.length > MOST_LISTED,
    firstKey: (items[0] ?? found[0])?.key,
    keySummary: await keySummaryOf(input),
    keyMatches: keyMatchesAmong(items),
    isAllDecoded: unpaired.size === 0,
  };
}
