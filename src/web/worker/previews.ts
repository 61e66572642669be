import { describe as describeContent } from '../../contents/contents.js';
import { withoutPrivateKeys } from '../../contents/private-parts.js';
import type { ViewName } from '../../contents/types.js';
import { HEAD_SIZE, KIB } from '../../core/limits.js';
import { type Identity, identify } from '../../identify/identify.js';
import { BINARY, HTML, isTextType } from '../../identify/known-types.js';
import { hexDump } from '../../identify/preview.js';
import { hex } from '../../jobs/obfuscate/codec-steps.js';
import { minify } from '../../json/format.js';
import { readBom } from '../../text/unicode-forms.js';
import type { UnicodeForm } from '../exact-text.js';
import { MOST_SHOWN, START_SIZE } from '../limits.js';
import { type CharsetGuess, OUTLINE_LABELS, type Preview } from '../protocol.js';
import { guessCharset } from './charset-guess.js';
import { contentViews, hasCard } from './content-views.js';
import { listArchive, mediaOf } from './media.js';
import { readWhole } from './read-blob.js';
import { jsonView, type Sample, sampleText, textView } from './text-views.js';

/** Bytes that take no time to write in hex. */
const FEW_BYTES = 16 * KIB;

const GLIMPSE_BYTES = 160;

interface PreviewOptions {
  /** The charset that the user has named. */
  readonly charset?: string;
  /** Absent while the result is being written. */
  readonly whole?: Blob;
  readonly wantsHex?: boolean;
  /** The charset that the document names. */
  readonly declared?: string;
  /** The kind of tree that the user has named. */
  readonly outline?: ViewName;
}

/** All of a result that is small enough to show, and the start of any other. */
export async function sampleOf(blob: Blob, most = MOST_SHOWN): Promise<Sample> {
  const isWhole = blob.size <= most;
  const part = isWhole ? blob : blob.slice(0, Math.min(most, HEAD_SIZE));
  return { bytes: await readWhole(part), isWhole };
}

export function previewOfEncoded(sample: Sample): Preview {
  return { text: textView(sampleText(sample) ?? '', sample.isWhole) };
}

/** An identity comes from the first MiB alone, and knows nothing of a charset that the user names. */
function describe({ charset, description }: Identity, named: string | undefined, isText: boolean): string {
  if (named) return isText && !charset ? `${named} text` : description;
  return charset && !isText ? 'binary data' : description;
}

function hexView({ bytes, isWhole }: Sample, isWanted?: boolean): Preview['hex'] {
  if (!isWhole || !(isWanted || bytes.length <= FEW_BYTES))
    return { text: hexDump(bytes.subarray(0, START_SIZE / 4)), isCut: true };
  return { text: hexDump(bytes), isCut: false, digits: hex.apply(bytes, { maxSize: Infinity }) };
}

function textViews(text: string, isWhole: boolean): Preview {
  const json = jsonView(text, isWhole);
  return { json, text: textView(text, isWhole), isMinified: !!json && isWhole && minify(text) === text };
}

function formOf(bytes: Uint8Array, charset: string): Preview['form'] {
  if (!charset.startsWith('utf-')) return undefined;
  return { charset: charset as UnicodeForm, hasBom: readBom(bytes)?.charset.name === charset };
}

function guessOf(sample: Sample, { charset, mediaType }: Identity, declared?: string): Preview['guess'] {
  if (!charset && declared && sampleText(sample, declared) !== undefined)
    return { charset: declared, isCut: false, isDeclared: true };
  const isText = isTextType(mediaType);
  return !charset && (isText || mediaType === BINARY.mediaType) ? guessCharset(sample, isText) : undefined;
}

/** Each part of a character shows as U+FFFD. */
function guessedViews({ bytes, isWhole }: Sample, guess: CharsetGuess): Preview {
  const text = new TextDecoder(guess.charset).decode(bytes, { stream: !isWhole });
  return { ...textViews(text, isWhole), guess, description: `${guess.charset} text` };
}

/** Bytes are shown as text if they are or seem to be text, or the user has named their charset. */
export async function previewOfBytes(
  sample: Sample,
  identity: Identity,
  options: PreviewOptions,
): Promise<Preview> {
  const { bytes, isWhole } = sample;
  const { charset: named, whole, wantsHex } = options;
  const charset = named ?? identity.charset;
  const text = charset ? sampleText(sample, charset) : undefined;
  // HTML may pass for XML, but its whitespace has meaning and its tags need not close.
  const inside = identity.mediaType === HTML.mediaType ? {} : await contentViews(sample, options.outline);
  const tree = identity.mediaType === BINARY.mediaType && !options.outline && inside.outline;
  // A message in CBOR or protobuf may be nearly all text.
  const guess =
    named || (inside.outline && !isTextType(identity.mediaType))
      ? undefined
      : guessOf(sample, identity, options.declared);
  return {
    ...inside,
    description: tree ? `${OUTLINE_LABELS[tree.name]} data` : describe(identity, named, text !== undefined),
    media: whole && mediaOf(whole, identity.mediaType),
    archive: whole && (await listArchive(whole, identity.mediaType)),
    hex: hexView(sample, wantsHex),
    ...(charset && text !== undefined
      ? { ...textViews(text, isWhole), form: formOf(bytes, charset) }
      : { textFault: named && `these bytes are not ${named} text` }),
    ...(guess && guessedViews(sample, guess)),
  };
}

/** The start of a text, or else what the bytes are. A key in PEM is text, but its summary says more. */
export async function glimpseOf(sample: Sample, identity: Identity, most = GLIMPSE_BYTES): Promise<string> {
  const { bytes, isWhole } = sample;
  const details = await describeContent(bytes, { isWhole });
  const isProse =
    !identity.mediaType.startsWith('image/') && !(details && (hasCard(details) || !identity.charset));
  const charset = isProse && (identity.charset ?? guessOf(sample, identity)?.charset);
  const text = charset && new TextDecoder(charset).decode(bytes.subarray(0, most), { stream: true });
  if (!text) return details?.summary ?? identity.description;
  const shown = withoutPrivateKeys(text);
  return (bytes.length > most || !isWhole) && !shown.endsWith('…') ? `${shown}…` : shown;
}

export function identifySample({ bytes, isWhole }: Sample): Promise<Identity> {
  return identify(bytes.subarray(0, HEAD_SIZE), { isWhole: isWhole && bytes.length <= HEAD_SIZE });
}

export async function previewOfStart(bytes: Uint8Array, charset?: string): Promise<Preview> {
  const sample = { bytes, isWhole: false };
  return previewOfBytes(sample, await identifySample(sample), { charset });
}
