import { HEAD_SIZE } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import type { EnvelopeName } from '../../formats/list.js';
import { type Preview, previewOf } from '../../identify/preview.js';
import type { Layer } from '../../values/layers.js';
import type { Base64Facts } from '../../values/site.js';
import { openInput } from '../decode/decode-job.js';
import type { OpenedItem, OpenSettings } from '../decode/types.js';
import { counting } from '../feed.js';
import { describeToken, type JwtFacts } from '../token/claims.js';
import type { Source } from '../types.js';

/** What an input is. `sextet inspect --json` prints the same. */
export interface Inspection {
  readonly envelope: EnvelopeName;
  /** The input itself, as it was saved. */
  readonly input: { readonly size: number; readonly charset: string; readonly hasBom: boolean };
  readonly items: readonly InspectedItem[];
  /** When the input is one token. A token inside a document has these with its item. */
  readonly jwt?: JwtFacts;
  /** Repairs among them. */
  readonly notes: readonly Note[];
}

export interface InspectedItem {
  readonly key: string;
  readonly name?: string;
  readonly declaredType?: string;
  /** When the item is a token. */
  readonly jwt?: JwtFacts;
  /** Absent when the item was not in Base64. */
  readonly base64?: Base64Facts;
  /** Bytes after decoding, before any layer is peeled. */
  readonly size: number;
  /** Nested layers, outermost first, each with the size of what it held. */
  readonly layers: readonly Layer[];
  /** What lies under the last layer. */
  readonly content: {
    readonly size: number;
    readonly mediaType: string;
    readonly description: string;
    /** Present for text. */
    readonly charset?: string;
    readonly hasBom: boolean;
    readonly endsInNewline: boolean;
    readonly preview: Preview;
  };
}

async function inspectItem(
  item: OpenedItem,
  maxSize: number | undefined,
  note: NoteSink,
): Promise<InspectedItem> {
  // In UTF-16 a newline takes two bytes.
  let lastTwo: number[] = [];
  const write = (chunk: Uint8Array): void => {
    lastTwo = [...lastTwo, ...chunk.subarray(-2)].slice(-2);
  };
  const report = await item.write({ write, note }, { peel: Infinity, keepsBadLayers: true, maxSize });
  const identity = await report.identify();
  const { mediaType, description, charset, hasBom } = identity;
  const newline = charset === 'utf-16le' ? [0x0a, 0] : charset === 'utf-16be' ? [0, 0x0a] : [0x0a];
  const endsInNewline = !!charset && String(lastTwo.slice(-newline.length)) === String(newline);
  const preview = previewOf(report.head, identity, report.outputBytes <= HEAD_SIZE);
  const content = {
    size: report.outputBytes,
    mediaType,
    description,
    charset,
    hasBom,
    endsInNewline,
    preview,
  };
  const { key, name, declaredType } = item;
  return {
    key,
    name,
    declaredType,
    base64: report.base64,
    size: report.decodedBytes,
    layers: report.layers,
    content,
  };
}

/** Decodes all of an input, to say what it is. With `open`, a token can be verified first. */
export async function inspectSource(
  source: Source,
  settings: OpenSettings,
  open: typeof openInput = openInput,
): Promise<Inspection> {
  const counted = counting(source);
  const notes: Note[] = [];
  // Peeled layers are listed with their item.
  const note: NoteSink = (given) => given.code === 'layers' || notes.push(given);
  const opened = await open(counted, settings, note);
  const factsOf = (token: string): JwtFacts => ({
    ...describeToken(token),
    ...('isVerified' in opened && { isVerified: true }),
  });
  const items: InspectedItem[] = [];
  for (const item of opened.items) {
    const found = await inspectItem(item, settings.maxSize, note);
    items.push(item.token && !opened.token ? { ...found, jwt: factsOf(await item.token()) } : found);
  }
  return {
    envelope: opened.envelope as EnvelopeName,
    input: { size: counted.bytesRead, charset: opened.charset, hasBom: opened.hasBom },
    items,
    jwt: opened.token && factsOf(await opened.token()),
    notes,
  };
}
