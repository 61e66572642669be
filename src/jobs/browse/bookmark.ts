import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { type Change, openCopy, smallestChange } from './changing.js';
import { type IndexedValue, ValueIndex } from './value-index.js';

/**
 * Finds a value again in a document that may have changed. Each save starts from the value as it was first opened:
 * one that was saved short may have lost its wrapping, or no longer look like Base64.
 */
export interface Bookmark {
  /** Where the marked text starts. Its holder moves it with the edits before it, and sets -1 if one swallows it. */
  readonly offset: number;
  /** The marked text as it was first, and as it was last saved. A save may add a quote or a checksum to it. */
  readonly first: string;
  readonly last: string;
  /** The value starts `first`, and is this long. */
  readonly length: number;
  /** Present if the document has the marked text only once, so that it can be found without its offset. */
  readonly key?: string;
}

function isOnlyOnce(part: string, text: string): boolean {
  const at = text.indexOf(part);
  return at >= 0 && text.indexOf(part, at + 1) < 0 && part !== '';
}

export function bookmarkOf({ text }: ValueIndex, { start, end, key }: IndexedValue): Bookmark {
  const written = text.slice(start, end);
  return {
    ...{ offset: start, first: written, last: written, length: written.length },
    key: isOnlyOnce(written, text) ? key : undefined,
  };
}

function changedMeanwhile(): SextetError {
  return new SextetError('refused', 'the value has changed in its document since it was opened', {
    hint: 'open it again, and copy your changes over',
  });
}

/** The change that makes `bytes` the marked value, and the bookmark for the document once it is made. */
export async function saveAt(
  current: ValueIndex,
  bookmark: Bookmark,
  bytes: Uint8Array,
  note: NoteSink,
): Promise<{ change?: Change; bookmark: Bookmark }> {
  const { text, input } = current;
  const { first, last, length, key } = bookmark;
  const isInPlace = bookmark.offset >= 0 && text.startsWith(last, bookmark.offset);
  if (!isInPlace && (key === undefined || !isOnlyOnce(last, text))) throw changedMeanwhile();
  const offset = isInPlace ? bookmark.offset : text.indexOf(last);
  const base = text.slice(0, offset) + first + text.slice(offset + last.length);
  const index = first === last ? current : await ValueIndex.of(base, input.source.name);
  const value = index.values.find(({ start, end }) => start === offset && end === offset + length);
  if (!value || (!isInPlace && value.key !== key)) throw changedMeanwhile();

  const saved = await (await openCopy(index, value)).apply(bytes, note);
  const end = Math.max(offset + first.length, smallestChange(base, saved)?.end ?? 0);
  const written = saved.slice(offset, end + saved.length - base.length);
  return {
    change: smallestChange(text, saved),
    bookmark: {
      ...{ offset, first: base.slice(offset, end), last: written, length },
      key: isOnlyOnce(written, saved) ? value.key : undefined,
    },
  };
}
