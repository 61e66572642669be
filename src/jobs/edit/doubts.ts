import { SextetError } from '../../core/errors.js';
import { HEAD_SIZE, KIB } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { noteCautions, type Samples } from '../../formats/changing.js';
import { otherCompressionOf } from '../../identify/signatures.js';
import { nextLayer, peelLayers } from '../../values/layers.js';
import { noteTypeMismatch } from '../decode/write-item.js';
import type { FirstBytes } from '../feed.js';
import { collect, type Stored } from './bytes.js';
import type { Draft } from './proof.js';
import type { Target } from './target.js';

// A change that was made as asked, and may not do what the user wants.

export async function headOf(value: Stored): Promise<FirstBytes> {
  const head = await collect(value.slices(0, Math.min(value.length, HEAD_SIZE)));
  return { head, isWhole: value.length <= HEAD_SIZE };
}

/** Enough of a long value's nested Base64 to show a signature inside it. */
const NESTED_SAMPLE = 4 * KIB;

const isBase64 = (name?: string): boolean => name === 'base64' || name === 'base64url';

/** How a value is compressed, perhaps inside one more layer of Base64, as a Helm release is. */
async function compressionOf({ head, isWhole }: FirstBytes): Promise<string | undefined> {
  const outer = otherCompressionOf(head) ?? (await nextLayer(head, isWhole));
  if (!isBase64(outer)) return outer;
  const digits = isWhole ? head : head.filter((byte) => byte > 0x20).subarray(0, NESTED_SAMPLE);
  try {
    const inner = await nextLayer((await peelLayers(digits, { most: 1 })).bytes, isWhole);
    return isBase64(inner) ? undefined : inner;
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
}

export async function noteDoubts(
  { host, old, site, key, label }: Target,
  { value, place }: Draft,
  samples: Samples,
  note: NoteSink,
): Promise<void> {
  const stored = await headOf(value);
  const lost = samples.was && (await compressionOf(samples.was));
  const remedy =
    samples.was && otherCompressionOf(samples.was.head)
      ? `pipe it through ${lost} first`
      : '--deep compresses it the same way';
  if (lost && !(await compressionOf(samples.given)))
    note({
      code: 'layers',
      message: `the old value of ${label} was compressed with ${lost}, and the new one is not; ${remedy}`,
    });
  if (site.declaredType) await noteTypeMismatch(site.declaredType, stored, { note });
  await noteCautions(
    host,
    old,
    { ...samples, key, label, stored, writtenLength: place.end - place.start },
    note,
  );
}
