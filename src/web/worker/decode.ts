import { otherCodecOf } from '../../codecs/choice.js';
import { HEAD_SIZE } from '../../core/limits.js';
import { envelopeNamed } from '../../formats/list.js';
import { raw } from '../../formats/paste/raw.js';
import { openInput } from '../../jobs/decode/decode-job.js';
import type { Opened, OpenedItem } from '../../jobs/decode/types.js';
import type { Source } from '../../jobs/types.js';
import { nextLayer } from '../../values/layers.js';
import type { DecodeTask, Result } from '../protocol.js';
import { archive, type Member } from './archive.js';
import { listItems } from './item-list.js';
import { previewOfBytes, previewOfStart, sampleOf } from './previews.js';
import type { Run } from './run.js';
import { reportOn } from './token.js';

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

async function showItem(
  item: OpenedItem,
  opened: Opened,
  { peel, charset, key, settings }: DecodeTask,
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
  const token = await (opened.token ?? item.token)?.();
  const codec =
    otherCodecOf(settings)?.title ?? (report.base64 || isDocument || settings.ignoreGarbage ? 'Base64' : []);
  return {
    preview,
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
      ...around,
      codec,
      ...report.layers.map(({ name }) => layerTitle(name)),
      next ? layerTitle(next) : (preview.description ?? ''),
    ].flat(),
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
  run.hasEnvelope = opened.envelope !== raw.name;
  const selected = list?.selected ?? 0;
  if (selected === 'all') return archive(await writeAll(opened, run), run);
  const item = selected === 'document' ? opened.document : opened.items[selected];
  return showItem(item ?? opened.items[0], opened, task, run);
}
