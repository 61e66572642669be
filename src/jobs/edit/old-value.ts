import { discard } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, HEAD_SIZE } from '../../core/limits.js';
import { mayBePlaceholder } from '../../formats/changing.js';
import { nextLayer, type PeeledLayer, peelLayers } from '../../values/layers.js';
import { storedItem } from '../decode/items.js';
import type { ItemReport } from '../decode/types.js';
import { collect, decodedChunks } from './bytes.js';
import type { Target } from './target.js';

/** Decodes the old value. `undefined` for a placeholder. */
export async function readOld({ input, site, key }: Target): Promise<ItemReport | undefined> {
  try {
    const item = storedItem(input, { ...site, declaredType: undefined }, key, false);
    return await item.write({ write: discard, note() {} });
  } catch (error) {
    if (error instanceof SextetError && mayBePlaceholder(site)) return undefined;
    throw await input.locate(error);
  }
}

/** What is inside the old value's layers, if `deep` is on and it has any. Only such a value is held whole. */
export async function peelOld(
  { input, site, settings }: Target,
  report?: ItemReport,
): Promise<{ bytes: Uint8Array; layers: PeeledLayer[] } | undefined> {
  const { deep, maxSize = DEFAULT_MAX_SIZE, inflater } = settings;
  if (!deep || !report) return undefined;
  const isWhole = report.outputBytes <= HEAD_SIZE;
  if (!isWhole && !(await nextLayer(report.head, false))) return undefined;
  const outer = isWhole
    ? report.head
    : await collect(decodedChunks(input, site), 'the layered value', maxSize);
  const peeled = await peelLayers(outer, { most: Infinity, maxSize, inflater });
  return peeled.layers.length > 0 ? peeled : undefined;
}
