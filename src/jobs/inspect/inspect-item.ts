import { describe, viewOf } from '../../contents/contents.js';
import { withoutPrivateKeys } from '../../contents/private-parts.js';
import { partsOf } from '../../contents/rows.js';
import { type Details, VIEW_NAMES, type ViewName } from '../../contents/types.js';
import { isPrivateKey } from '../../contents/wording.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { type Identity, identify, UNKNOWN_BYTES } from '../../identify/identify.js';
import { type Preview, previewOf, previewOfText } from '../../identify/preview.js';
import { looksLikeLegacyText, startOfText, textCharsetOf } from '../../identify/text.js';
import type { ItemReport, ItemSettings, OpenedItem } from '../decode/types.js';
import type { QuickValue, QuickValues } from './quick-values.js';
import type { InspectedItem } from './types.js';

export interface Looking extends Pick<ItemSettings, 'view' | 'maxSize'> {
  /** The input is a private key, so a value that is not understood may be its secret. */
  readonly isInPrivateKey: boolean;
  /** Each item is to get one line, so a preview is only the start of its text. */
  readonly isBrief: boolean;
  readonly quickValues?: QuickValues;
}

type Seen = Pick<InspectedItem, 'details'> & { readonly preview: Preview };

/** In bytes: more than one line can show. */
const BRIEF_LENGTH = 240;

const WITHHELD: Preview = { kind: 'text', content: '', isCut: true };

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
  const { charset } = identity;
  const view = !looking.isBrief && VIEW_NAMES.some((name) => name === details?.kind) && (await viewOf(bytes));
  const preview: Preview = looking.isBrief
    ? {
        kind: 'text',
        content: charset ? startOfText(bytes, charset, BRIEF_LENGTH) : '',
        isCut: bytes.length > BRIEF_LENGTH,
      }
    : view
      ? previewOfText(view.text, !isWhole)
      : previewOf(bytes, identity, isWhole);
  const content = withoutPrivateKeys(preview.content);
  return { details, preview: content === preview.content ? preview : { ...preview, content, isCut: true } };
}

function endsInNewline(end: Uint8Array, charset: string | undefined): boolean {
  const [lastButOne, last] = [end.at(-2), end.at(-1)];
  if (charset === 'utf-16le') return lastButOne === 0x0a && last === 0;
  return last === 0x0a && (charset === 'utf-16be' ? lastButOne === 0 : !!charset);
}

type Decoded = Pick<ItemReport, 'base64' | 'decodedBytes' | 'outputBytes' | 'layers' | 'head'> & {
  readonly identity: Identity;
  /** At least its last two bytes. */
  readonly end: Uint8Array;
};

async function decodeFully(item: OpenedItem, { maxSize }: Looking, note: NoteSink): Promise<Decoded> {
  let end = new Uint8Array();
  const write = (chunk: Uint8Array): void => {
    end = Uint8Array.of(...end.subarray(-1), ...chunk.subarray(-2));
  };
  const report = await item.write({ write, note }, { peel: Infinity, keepsBadLayers: true, maxSize });
  return { ...report, identity: await report.identify(), end };
}

async function fromQuick({ bytes, base64 }: QuickValue, { isBrief }: Looking): Promise<Decoded> {
  // Trying every rare file type on each value of a long list would take most of the time.
  const identity =
    isBrief && !textCharsetOf(bytes, true) && !looksLikeLegacyText(bytes)
      ? UNKNOWN_BYTES
      : await identify(bytes, { isWhole: true });
  return {
    base64,
    decodedBytes: bytes.length,
    outputBytes: bytes.length,
    layers: [],
    head: bytes,
    identity,
    end: bytes,
  };
}

export async function inspectItem(
  item: OpenedItem,
  looking: Looking,
  note: NoteSink,
): Promise<InspectedItem> {
  const quick = await looking.quickValues?.read(item);
  const decoded = await (quick ? fromQuick(quick, looking) : decodeFully(item, looking, note));
  const { head, outputBytes: size, identity } = decoded;
  const { mediaType, description, charset, hasBom } = identity;
  const { details, preview } = await see(head, size <= HEAD_SIZE, identity, looking);
  return {
    key: item.key,
    name: item.name,
    declaredType: item.declaredType,
    base64: decoded.base64,
    size: decoded.decodedBytes,
    layers: decoded.layers,
    content: {
      size,
      mediaType,
      description,
      charset,
      hasBom,
      endsInNewline: endsInNewline(decoded.end, charset),
      preview,
    },
    details,
  };
}
