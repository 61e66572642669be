import { describe, viewOf } from '../../contents/contents.js';
import { partsOf } from '../../contents/rows.js';
import { type Details, VIEW_NAMES, type ViewName } from '../../contents/types.js';
import { isPrivateKey } from '../../contents/wording.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import type { Identity } from '../../identify/identify.js';
import { type Preview, previewOf, previewOfText } from '../../identify/preview.js';
import type { ItemSettings, OpenedItem } from '../decode/types.js';
import type { InspectedItem } from './types.js';

export interface Looking extends Pick<ItemSettings, 'view' | 'maxSize' | 'inflater'> {
  /** The input is a private key, so a value that is not understood may be its secret. */
  readonly isInPrivateKey: boolean;
}

type Seen = Pick<InspectedItem, 'details'> & { readonly preview: Preview };

const WITHHELD: Preview = { kind: 'text', content: '', isCut: true };

/** Where a private key starts in the text of settings or a script. */
const PRIVATE_PART = /(?<=PRIVATE KEY(?: BLOCK)?-----).+/s;

async function seeAs(name: ViewName, bytes: Uint8Array, isWhole: boolean, found?: Details): Promise<Seen> {
  const { text = '', fault } = (await viewOf(bytes, name)) ?? {};
  const forced: Details = { kind: name, summary: `read as ${name}`, fault: isWhole ? fault : undefined };
  // Any other view would show the bytes of a private key.
  const isPrivate = name !== 'der' && partsOf(found).some(isPrivateKey);
  return {
    details: found?.kind === name ? found : forced,
    preview: isPrivate ? WITHHELD : { kind: 'text', content: text.trimEnd(), isCut: !isWhole },
  };
}

async function see(bytes: Uint8Array, isWhole: boolean, identity: Identity, looking: Looking): Promise<Seen> {
  const details = await describe(bytes, { isWhole });
  if (looking.view) return seeAs(looking.view, bytes, isWhole, details);
  const isKnown = details?.kind === 'key' || details?.kind === 'certificate';
  if (looking.isInPrivateKey && !isKnown) return { preview: WITHHELD };
  if (partsOf(details).some(isPrivateKey)) return { details, preview: WITHHELD };
  const view = VIEW_NAMES.some((name) => name === details?.kind) && (await viewOf(bytes));
  const preview = view ? previewOfText(view.text, !isWhole) : previewOf(bytes, identity, isWhole);
  const content = preview.content.includes('PRIVATE KEY')
    ? preview.content.replace(PRIVATE_PART, '')
    : preview.content;
  return { details, preview: content === preview.content ? preview : { ...preview, content, isCut: true } };
}

export async function inspectItem(
  item: OpenedItem,
  looking: Looking,
  note: NoteSink,
): Promise<InspectedItem> {
  // In UTF-16 a newline takes two bytes.
  let [lastButOne, last] = [-1, -1];
  const write = (chunk: Uint8Array): void => {
    [lastButOne, last] = [chunk.at(-2) ?? last, chunk[chunk.length - 1]];
  };
  const { maxSize, inflater } = looking;
  const report = await item.write(
    { write, note },
    { peel: Infinity, keepsBadLayers: true, maxSize, inflater },
  );
  const identity = await report.identify();
  const { mediaType, description, charset, hasBom } = identity;
  const endsInNewline =
    charset === 'utf-16le'
      ? lastButOne === 0x0a && last === 0
      : last === 0x0a && (charset === 'utf-8' || (!!charset && lastButOne === 0));
  const { details, preview } = await see(report.head, report.outputBytes <= HEAD_SIZE, identity, looking);
  return {
    key: item.key,
    name: item.name,
    declaredType: item.declaredType,
    base64: report.base64,
    size: report.decodedBytes,
    layers: report.layers,
    content: { size: report.outputBytes, mediaType, description, charset, hasBom, endsInNewline, preview },
    details,
  };
}
