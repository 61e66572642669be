import { describe, viewOf } from '../../contents/contents.js';
import { withoutPrivateKeys } from '../../contents/private-parts.js';
import { partsOf } from '../../contents/rows.js';
import { type Details, VIEW_NAMES, type ViewName } from '../../contents/types.js';
import { isPrivateKey } from '../../contents/wording.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { type Identity, identify, identifyText, UNKNOWN_BYTES } from '../../identify/identify.js';
import { type Preview, previewOf, previewOfText } from '../../identify/preview.js';
import { looksLikeLegacyText, startOfText } from '../../identify/text.js';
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

function safely(preview: Preview, details?: Details): Seen {
  const content = withoutPrivateKeys(preview.content);
  return { details, preview: content === preview.content ? preview : { ...preview, content, isCut: true } };
}

function see(
  bytes: Uint8Array,
  isWhole: boolean,
  identity: Identity,
  looking: Looking,
  details?: Details,
): Seen | Promise<Seen> {
  if (looking.view) return seeAs(looking.view, bytes, isWhole, details);
  const isKnown = details?.kind === 'key' || details?.kind === 'certificate';
  if (looking.isInPrivateKey && !isKnown) return { preview: WITHHELD };
  if (partsOf(details).some(isPrivateKey)) return { details, preview: WITHHELD };
  if (looking.isBrief) {
    const content = identity.charset ? startOfText(bytes, identity.charset, BRIEF_LENGTH) : '';
    return safely({ kind: 'text', content, isCut: bytes.length > BRIEF_LENGTH }, details);
  }
  const viewing = VIEW_NAMES.some((name) => name === details?.kind) ? viewOf(bytes) : undefined;
  return Promise.resolve(viewing).then((view) =>
    safely(view ? previewOfText(view.text, !isWhole) : previewOf(bytes, identity, isWhole), details),
  );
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

function fromQuick({ bytes, base64 }: QuickValue, identity: Identity): Decoded {
  const size = bytes.length;
  return { base64, decodedBytes: size, outputBytes: size, layers: [], head: bytes, identity, end: bytes };
}

async function identifyOther(bytes: Uint8Array, { isBrief }: Looking): Promise<Identity> {
  // Trying every rare file type on each value of a long list would take most of the time.
  return isBrief && !looksLikeLegacyText(bytes) ? UNKNOWN_BYTES : identify(bytes, { isWhole: true });
}

export async function inspectItem(
  item: OpenedItem,
  looking: Looking,
  note: NoteSink,
): Promise<InspectedItem> {
  // A long list spends much of its time in waits, so there is one only where something has to be loaded.
  const read = looking.quickValues?.read(item);
  const quick = read instanceof Promise ? await read : read;
  const decoded = quick
    ? fromQuick(quick, identifyText(quick.bytes, true) ?? (await identifyOther(quick.bytes, looking)))
    : await decodeFully(item, looking, note);
  const { head, outputBytes: size, identity } = decoded;
  const { mediaType, description, charset, hasBom } = identity;
  const isWhole = size <= HEAD_SIZE;
  const described = describe(head, { isWhole });
  const found = described instanceof Promise ? await described : described;
  const seen = see(head, isWhole, identity, looking, found);
  const { details, preview } = seen instanceof Promise ? await seen : seen;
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
