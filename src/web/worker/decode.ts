import { otherCodecOf } from '../../codecs/choice.js';
import { SextetError } from '../../core/errors.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { formatTitleOf, hasSyntax } from '../../formats/list.js';
import { openInput } from '../../jobs/decode/decode-job.js';
import type { Opened, OpenedItem } from '../../jobs/decode/types.js';
import { editManifest } from '../../jobs/edit/edit-job.js';
import { findValues } from '../../jobs/find/find-job.js';
import type { Source } from '../../jobs/types.js';
import { nextLayer } from '../../values/layers.js';
import {
  type DecodeTask,
  type ItemId,
  type ItemList,
  keyOf,
  type Listing,
  type Payload,
  type Result,
} from '../protocol.js';
import { archive, type Member } from './archive.js';
import { fragmentInside } from './fragment.js';
import { previewOfBytes, previewOfStart, sampleOf } from './previews.js';
import type { Run } from './run.js';
import { sourcesOf } from './sources.js';
import { bytesFrom, isSearched, survey } from './survey.js';
import { sampleText } from './text-views.js';
import { reportOn } from './token.js';

/** Gives the input from its start, as often as it is needed. */
export type Reopen = () => Source;

/** The last input that was searched, so that choosing another of its values is quick. */
let searched: { readonly revision?: number; readonly list: ItemList } | undefined;

function layerTitle(name: string): string {
  return name.replace(/^base64/, 'Base64');
}

async function writeItems({ items }: Opened, run: Run): Promise<Member[]> {
  const members: Member[] = [];
  for (const item of items) {
    const output = run.capture();
    const { fileName } = await (await item.write(output)).identify();
    members.push({ bytes: await output.blob.finish(), fileName });
  }
  return members;
}

async function writeFound(source: Source, run: Run): Promise<Member[]> {
  const members: Member[] = [];
  for await (const { write, fileName } of findValues(source, {}, run.notes.add)) {
    const output = run.capture();
    await write(output.write);
    members.push({ bytes: await output.blob.finish(), fileName });
  }
  return members;
}

/** A layer that is cut short may still give its start. */
async function keepFragment(item: OpenedItem, { peel, charset }: DecodeTask, run: Run): Promise<void> {
  const packed = await bytesFrom((write) => item.write({ write, note() {} }, { peel: peel - 1 }));
  run.fragment = await fragmentInside(packed, charset);
}

async function showItem(item: OpenedItem, opened: Opened, task: DecodeTask, run: Run): Promise<Result> {
  const { peel, charset, outline, key, settings } = task;
  const output = run.capture((start) => previewOfStart(start, charset));
  const report = await item.write(output, { peel }).catch(async (error) => {
    const isInLayer = peel > 0 && error instanceof SextetError && error.code === 'invalid-compression';
    if (isInLayer && run.inputBytes <= HEAD_SIZE) await keepFragment(item, task, run);
    throw error;
  });
  const [bytes, identity] = await Promise.all([output.blob.finish(), report.identify()]);
  const preview = await previewOfBytes(await sampleOf(bytes), identity, {
    ...{ charset, outline },
    declared: run.list?.values.find(({ key }) => key === keyOf(run.list?.selected))?.charset,
    whole: bytes,
    wantsHex: run.wantsHex,
  });
  const isDocument = item === opened.document;
  const next = isDocument ? undefined : await nextLayer(report.head, report.outputBytes <= HEAD_SIZE);
  const token = await (opened.token ?? item.token)?.();
  const isBase64 = report.base64 || isDocument || settings.ignoreGarbage;
  return {
    // Signing drops all whitespace, so a token's JSON can always be edited laid out.
    preview: token ? { ...preview, isMinified: true } : preview,
    bytes: bytes.slice(0, bytes.size, identity.mediaType),
    fileName: identity.fileName,
    hasOwnName: !!item.name && !isDocument,
    peeled: report.layers.map(({ name }) => name),
    token: token ? await reportOn(token, key) : undefined,
    // The report on the token says this itself.
    notes: run.notes.list().filter(({ code }) => !token || code !== 'unverified'),
    inputBytes: run.inputBytes,
    padding: report.base64?.padding,
    trail: [
      formatTitleOf(opened.envelope) ?? [],
      otherCodecOf(settings)?.title ?? (isBase64 ? 'Base64' : []),
      ...report.layers.map(({ name }) => layerTitle(name)),
      next ? layerTitle(next) : (preview.description ?? ''),
    ].flat(),
    nextLayer: next && layerTitle(next),
  };
}

/** A decoded document, with the text in which it can be edited if it has one. */
async function withEditable(result: Result, source: Source): Promise<Result> {
  const editing = await editManifest(source);
  if (!editing) return result;
  const text = sampleText({ bytes: await bytesFrom(editing.writeCopy), isWhole: true });
  editing.close();
  if (text === undefined) return result;
  const editable = text === result.preview.text?.text ? undefined : { text, isCut: false };
  return { ...result, isEditable: true, preview: { ...result.preview, editable } };
}

/** Every item of one input, for an archive. */
export async function decodeAll(source: Source, { settings }: DecodeTask, run: Run): Promise<Member[]> {
  return writeItems(await openInput(source, settings, run.notes.add), run);
}

function selectionIn(
  listing: Listing,
  wanted: ItemId | undefined,
  usual: ItemId | undefined,
): ItemId | undefined {
  const isThere =
    wanted === 'document'
      ? listing.documentTitle
      : wanted === 'all'
        ? listing.values.length > 1
        : listing.values.some(({ key }) => wanted === `key ${key}`);
  return isThere ? wanted : usual;
}

/** What decoding alone makes of the input. A fault is kept, since the input may hold values all the same. */
async function tryOpening(source: Source, task: DecodeTask, note: NoteSink): Promise<Opened | SextetError> {
  try {
    return await openInput(source, task.settings, note);
  } catch (error) {
    if (error instanceof SextetError) return error;
    throw error;
  }
}

async function listOf(
  input: Payload,
  reopen: Reopen,
  opened: Opened | SextetError,
  task: DecodeTask,
): Promise<ItemList | undefined> {
  const source = reopen();
  const known = opened instanceof SextetError ? undefined : opened;
  const isOne = known?.items.length === 1 && !known.document;
  const isSearchable = isSearched(task.settings) && task.settings.pick === undefined;
  // A value that is not stored can be read only once, and the result needs that reading.
  const isBare = isOne && (!formatTitleOf(known.envelope) || !known.items[0].stored);
  if (isBare || (!isSearchable && (isOne || !known))) return undefined;
  const listing = {
    ...(await survey(input, known, isSearchable ? source : undefined)),
    documentTitle: known?.document && formatTitleOf(known.envelope),
  };
  if (listing.values.length === 0) return undefined;
  const isDamaged = opened instanceof SextetError && opened.code !== 'not-found';
  const first: ItemId = known?.document && known.items.length > 1 ? 'document' : `key ${listing.firstKey}`;
  return { ...listing, selected: selectionIn(listing, task.item, isDamaged ? undefined : first) };
}

/** The list of a document that a change has just made. */
export async function listAnew(input: Payload, task: DecodeTask): Promise<ItemList | undefined> {
  const reopen = (): Source => sourcesOf(input)[0];
  return listOf(input, reopen, await tryOpening(reopen(), task, () => {}), task);
}

/** The token that the task's item is, or is a segment of. */
export async function tokenAt(input: Payload, { settings, item }: DecodeTask): Promise<string | undefined> {
  const opened = await openInput(sourcesOf(input)[0], { ...settings, pick: keyOf(item) }, () => {});
  return (opened.token ?? opened.items[0].token)?.();
}

async function showValue(reopen: Reopen, list: ItemList, task: DecodeTask, run: Run): Promise<Result> {
  const pick = keyOf(list.selected);
  // The notes so far were about the whole input, not this value.
  run.notes.clear();
  const opened = await openInput(reopen(), { ...task.settings, pick }, run.notes.add);
  return showItem(opened.items[0], opened, task, run);
}

/** Whether a note only says how to reach values that the list has. */
function isAnsweredBy({ values, isAllDecoded }: Listing, { code, message }: Note): boolean {
  if (code !== 'selection' || isAllDecoded || !message.includes('--pick')) return false;
  const listed = new Set(values.map(({ key }) => quoted(key)));
  return (message.match(/"(?:[^"\\]|\\.)*"/g) ?? []).every((named) => listed.has(named));
}

export async function decode(reopen: Reopen, task: DecodeTask, run: Run): Promise<Result> {
  const known = run.revision === searched?.revision ? searched?.list : undefined;
  if (
    known &&
    known.values.length > 1 &&
    task.item?.startsWith('key ') &&
    selectionIn(known, task.item, undefined)
  ) {
    run.list = { ...known, selected: task.item };
    run.hasEnvelope = true;
    return showValue(reopen, run.list, task, run);
  }
  const opened = await tryOpening(reopen(), task, run.notes.add);
  const list = await listOf(run.input, reopen, opened, task);
  run.list = list;
  searched = list && { list, revision: run.revision };
  if (list && list.values.length > 1) run.notes.drop((note) => isAnsweredBy(list, note));
  const isFramed = !(opened instanceof SextetError) && hasSyntax(opened.envelope);
  run.hasEnvelope = isFramed || !!list?.values.some(({ place }) => place);
  const isOnlyItem = !(opened instanceof SextetError) && list?.values.length === 1 && !opened.document;
  if (list?.selected?.startsWith('key ') && !isOnlyItem) return showValue(reopen, list, task, run);
  if (list?.selected === 'all' && !list.isAllDecoded) {
    run.notes.clear();
    return archive(await writeFound(reopen(), run), run);
  }
  if (opened instanceof SextetError) throw opened;
  if (list?.selected === 'all') return archive(await writeItems(opened, run), run);
  if (list?.selected !== 'document' || !opened.document) return showItem(opened.items[0], opened, task, run);
  const result = await showItem(opened.document, opened, task, run);
  return result.token || !isSearched(task.settings) ? result : withEditable(result, reopen());
}
