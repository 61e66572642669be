import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { textCharsetOf } from '../../identify/text.js';
import { decodeUtf8, encodeUtf8 } from '../../text/utf8.js';
import { storedItem } from '../decode/items.js';
import { editValue } from '../edit/edit-job.js';
import { sourceOf } from '../feed.js';
import { lookAt, PEELING, unlessBadData } from './look.js';
import type { IndexedValue, Span, ValueIndex } from './value-index.js';

/** A span, and what takes its place. */
export interface Change extends Span {
  readonly text: string;
}

/** A value as `edit` gives it to an editor. */
export interface Copy {
  readonly bytes: Uint8Array;
  /** Safe as a path, with an extension that fits the content. */
  readonly fileName: string;
  /** The document with these bytes as the value. It throws what `set` would. */
  apply(bytes: Uint8Array, note: NoteSink): Promise<string>;
}

/** An editor cannot put its cursor inside a surrogate pair or a CRLF. */
function isInsidePair(text: string, offset: number): boolean {
  return offset > 0 && /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(text.slice(offset - 1, offset + 1));
}

/** Half of a surrogate pair has no UTF-8, and so comes back from a job as U+FFFD. */
function isSame(old: number, now: number): boolean {
  return old === now || (now === 0xfffd && old >= 0xd800 && old <= 0xdfff);
}

function sharedStart(old: string, now: string): number {
  let length = 0;
  while (isSame(old.charCodeAt(length), now.charCodeAt(length))) length++;
  return length;
}

function sharedEnd(old: string, now: string): number {
  let length = 0;
  while (isSame(old.charCodeAt(old.length - length - 1), now.charCodeAt(now.length - length - 1))) length++;
  return length;
}

/** The one shortest change that turns `old` into `now`; `undefined` if they are the same. */
export function smallestChange(old: string, now: string): Change | undefined {
  let start = sharedStart(old, now);
  if (start === old.length && start === now.length) return undefined;
  if (isInsidePair(old, start) || isInsidePair(now, start)) start--;
  let kept = sharedEnd(old.slice(start), now.slice(start));
  if (isInsidePair(old, old.length - kept) || isInsidePair(now, now.length - kept)) kept--;
  return { start, end: old.length - kept, text: now.slice(start, now.length - kept) };
}

/** `set` finds its value by the key. This makes sure that it found the one at the cursor. */
function checkPlace(old: string, now: string, { start, end }: Span): void {
  const earliest = Math.min(old.length, now.length) - sharedEnd(old, now);
  if (sharedStart(old, now) < start || earliest > end)
    throw new SextetError('refused', 'this value was not changed, because its key also names another');
}

/** Opens what lies under the value's layers. It throws if `set` would refuse any change to it. */
export async function openCopy(index: ValueIndex, value: IndexedValue): Promise<Copy> {
  const look = await lookAt(index, value).catch(unlessBadData);
  const deep = !!look?.layers.length;
  // All of its sources can be read again, so the editing holds nothing that would need closing.
  const editing = await editValue(index.source, { pick: value.key, deep }, () => {});
  const copy = new ByteCollector();
  const name = await editing.writeCopy(copy.add);
  // A name that the document gives, such as `.dockerconfigjson`, need not show the type.
  const ending = look?.identity.isCertain && !look.token ? `.${look.identity.extension}` : '';
  return {
    bytes: copy.view(),
    fileName: name.endsWith(ending) ? name : name + ending,
    async apply(bytes, note) {
      const result = await editing.apply(sourceOf(bytes), note);
      if (!result) return index.text;
      const written = new ByteCollector();
      await result(written.add);
      const text = decodeUtf8(written.view());
      checkPlace(index.text, text, value);
      return text;
    },
  };
}

/** The same for a value that can only be read, such as a signed one. */
export async function readCopy(
  { input }: ValueIndex,
  { site, key }: IndexedValue,
): Promise<Omit<Copy, 'apply'>> {
  const copy = new ByteCollector();
  const report = await storedItem(input, site, key, false).write({ write: copy.add, note() {} }, PEELING);
  return { bytes: copy.view(), fileName: (await report.identify()).fileName };
}

/** A value that is one line of text. */
export interface Line {
  /** Without any BOM or last newline, which a box of one line cannot show. */
  readonly text: string;
  /** The BOM stays. So does the newline, unless it is to be dropped. */
  change(text: string, note: NoteSink, dropsNewline?: boolean): Promise<Change | undefined>;
}

export async function openLine(index: ValueIndex, value: IndexedValue): Promise<Line> {
  const copy = await openCopy(index, value);
  const hint = 'sextet edit opens any value, and so does "Edit decoded value" in VS Code';
  if (copy.bytes.length > 0 && textCharsetOf(copy.bytes, true)?.name !== 'utf-8')
    throw new SextetError('refused', 'this value is not UTF-8 text', { hint });
  const parts = /^(\ufeff?)([^\r\n]*)(\r?\n|)$/.exec(decodeUtf8(copy.bytes));
  if (!parts) throw new SextetError('refused', 'this value has more than one line', { hint });
  const [, bom, text, newline] = parts;
  return {
    text,
    change: async (given, note, dropsNewline) =>
      smallestChange(
        index.text,
        await copy.apply(encodeUtf8(bom + given + (dropsNewline ? '' : newline)), note),
      ),
  };
}
