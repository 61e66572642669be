import { HEAD_SIZE, KIB, MIB } from '../../core/limits.js';
import { type Identity, identify } from '../../identify/identify.js';
import { hexDump } from '../../identify/preview.js';
import { MOST_COPIED, type Preview } from '../protocol.js';
import { jsonView, type Sample, textOf, textView } from './text-views.js';

const MOST_IN_HEX = 4 * KIB;

/** The images that browsers draw, and the largest of each that is shown. SVG is drawn on the main thread. */
function mostShownOf(mediaType: string): number {
  if (mediaType === 'image/svg+xml') return 256 * KIB;
  return /^image\/(?:a?png|jpeg|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)$/.test(mediaType)
    ? 64 * MIB
    : 0;
}

/** All of a result that is small enough to copy, and the start of any other. */
export async function sampleOf(blob: Blob, most = MOST_COPIED): Promise<Sample> {
  const isWhole = blob.size <= most;
  const part = isWhole ? blob : blob.slice(0, Math.min(most, HEAD_SIZE));
  return { bytes: new Uint8Array(await part.arrayBuffer()), isWhole };
}

export function previewOfEncoded(sample: Sample): Preview {
  return { text: textView(textOf(sample) ?? '', sample.isWhole) };
}

/** An identity comes from the first MiB alone, and knows nothing of a charset that the user names. */
function describe({ charset, description }: Identity, named: string | undefined, isText: boolean): string {
  if (named) return isText && !charset ? `${named} text` : description;
  return charset && !isText ? 'binary data' : description;
}

/** Bytes are shown as text only if they were found to be text, or the user has named their charset. */
export function previewOfBytes(sample: Sample, identity: Identity, named?: string, whole?: Blob): Preview {
  const { bytes, isWhole } = sample;
  const { mediaType } = identity;
  const charset = named ?? identity.charset;
  const text = charset ? textOf(sample, charset) : undefined;
  return {
    description: describe(identity, named, text !== undefined),
    image:
      whole?.size && whole.size <= mostShownOf(mediaType) ? whole.slice(0, whole.size, mediaType) : undefined,
    json: text === undefined ? undefined : jsonView(text, isWhole),
    text: text === undefined ? undefined : textView(text, isWhole),
    hex: { shown: hexDump(bytes.subarray(0, MOST_IN_HEX)), isCut: !isWhole || bytes.length > MOST_IN_HEX },
    textFault: named && text === undefined ? `these bytes are not ${named} text` : undefined,
  };
}

export function identifySample({ bytes, isWhole }: Sample): Promise<Identity> {
  return identify(bytes.subarray(0, HEAD_SIZE), { isWhole: isWhole && bytes.length <= HEAD_SIZE });
}

export async function previewOfStart(bytes: Uint8Array, charset?: string): Promise<Preview> {
  const sample = { bytes, isWhole: false };
  return previewOfBytes(sample, await identifySample(sample), charset);
}
