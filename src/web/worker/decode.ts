import { HEAD_SIZE } from '../../core/limits.js';
import { envelopeNamed } from '../../formats/list.js';
import { raw } from '../../formats/raw.js';
import { openInput } from '../../jobs/decode/decode-job.js';
import type { ItemReport, Opened, OpenedItem } from '../../jobs/decode/types.js';
import type { Source } from '../../jobs/types.js';
import { nextLayer } from '../../values/layers.js';
import type { DecodeTask, Result } from '../protocol.js';
import { archive, type Member } from './archive.js';
import { listItems } from './item-list.js';
import { previewOfBytes, previewOfStart, sampleOf } from './previews.js';
import type { Run } from './run.js';

function layerTitle(name: string): string {
  return name.replace(/^base64/, 'Base64');
}

async function writeAll({ items }: Opened, run: Run): Promise<Member[]> {
  const members: Member[] = [];
  for (const item of items) {
    const output = run.capture();
    const { fileName } = await (await item.write(output)).identify();
    members.push({ bytes: await output.blob.finish(), fileName });
  }
  return members;
}

function stagesOf({ base64, layers }: ItemReport, isDocument: boolean): string[] {
  return [...(base64 || isDocument ? ['Base64'] : []), ...layers.map(({ name }) => layerTitle(name))];
}

async function showItem(
  item: OpenedItem,
  opened: Opened,
  { peel, charset }: DecodeTask,
  run: Run,
): Promise<Result> {
  const output = run.capture((start) => previewOfStart(start, charset));
  const report = await item.write(output, { peel });
  const [bytes, identity] = await Promise.all([output.blob.finish(), report.identify()]);
  const sample = await sampleOf(bytes);
  const preview = await previewOfBytes(sample, identity, { charset, whole: bytes, wantsHex: run.wantsHex });
  const isDocument = item === opened.document;
  const next = isDocument ? undefined : await nextLayer(report.head, report.outputBytes <= HEAD_SIZE);
  const around = opened.envelope === raw.name ? [] : [envelopeNamed(opened.envelope, 'from').title];
  return {
    preview,
    bytes: bytes.slice(0, bytes.size, identity.mediaType),
    fileName: identity.fileName,
    hasOwnName: !!item.name && !isDocument,
    peeled: report.layers.map(({ name }) => name),
    notes: run.notes.list(),
    inputBytes: run.inputBytes,
    padding: report.base64?.padding,
    trail: [
      ...around,
      ...stagesOf(report, isDocument),
      next ? layerTitle(next) : (preview.description ?? ''),
    ],
    nextLayer: next && layerTitle(next),
  };
}

/** Every item of one input, for an archive. */
export async function decodeAll(source: Source, { settings }: DecodeTask, run: Run): Promise<Member[]> {
  return writeAll(await openInput(source, settings, run.notes.add), run);
}

export async function decode(source: Source, task: DecodeTask, run: Run): Promise<Result> {
  const opened = await openInput(source, task.settings, run.notes.add);
  const list = await listItems(opened, envelopeNamed(opened.envelope, 'from').title, task.item);
  run.list = list;
  const selected = list?.selected ?? 0;
  if (selected === 'all') return archive(await writeAll(opened, run), run);
  const item = selected === 'document' ? opened.document : opened.items[selected];
  return showItem(item ?? opened.items[0], opened, task, run);
}
