import { isGzip } from '../../codecs/signatures.js';
import { ByteCollector } from '../../core/bytes.js';
import type { Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, MIB, overMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { type Layer, nextLayer, peelLayers } from '../../values/layers.js';
import { Feed } from '../feed.js';
import type { ItemSettings } from './types.js';

/** The room that is reserved for a layered value of unknown size. */
const LIKELY_ROOM = 64 * MIB;

/** Passes on what gzip holds as it is inflated, if that is large and shows no further layer. */
async function streamGzip(
  outer: Uint8Array,
  settings: ItemSettings,
  emit: Sink,
): Promise<Layer[] | undefined> {
  const { inflater, keepsBadLayers, budget, maxSize = DEFAULT_MAX_SIZE } = settings;
  if (!inflater?.gunzipInParts || keepsBadLayers || budget || !isGzip(outer)) return undefined;
  const inner = new Feed(inflater.gunzipInParts(outer));
  const { head, isWhole } = await inner.peek();
  if (isWhole || (await nextLayer(head, false))) return undefined;
  await inner.drain((part) => {
    if (inner.bytesRead > maxSize) throw overMaxSize('the decompressed data', maxSize);
    emit(part);
  });
  return [{ name: 'gzip', size: inner.bytesRead }];
}

/** Passes the feed on with its nested layers peeled. Only an item that shows a layer is held whole. */
export async function drainPeeled(
  feed: Feed,
  settings: ItemSettings,
  emit: Sink,
  note: NoteSink,
): Promise<{ size?: number; layers: Layer[] }> {
  const { peel: most = 0, maxSize = DEFAULT_MAX_SIZE, budget, inflater } = settings;
  const { head, isWhole } = await feed.peek();
  const giveUp = (error: unknown): void => {
    if (!settings.keepsBadLayers || !(error instanceof SextetError)) throw error;
    note({ code: 'caution', message: `a layer was left on: ${error.message}` });
  };
  let held =
    isWhole || (await nextLayer(head, isWhole)) ? new ByteCollector(isWhole ? 0 : LIKELY_ROOM) : undefined;
  await feed.drain((chunk) => {
    if (held && !isWhole && held.length + chunk.length > maxSize) {
      giveUp(overMaxSize('the layered value', maxSize));
      emit(held.view());
      held = undefined;
    }
    (held?.add ?? emit)(chunk);
  });
  if (!held) return { layers: [] };
  const outer = held.view();
  const peelWhole = async (): Promise<Layer[]> => {
    const { bytes, layers } = await peelLayers(outer, { most, maxSize, budget, inflater }).catch((error) => {
      giveUp(error);
      return { bytes: outer, layers: [] };
    });
    emit(bytes);
    return layers.map(({ name, size }) => ({ name, size }));
  };
  const layers = (!isWhole && (await streamGzip(outer, settings, emit))) || (await peelWhole());
  if (layers.length > 0)
    note({ code: 'layers', message: `peeled ${layers.map(({ name }) => name).join(', then ')}` });
  return { size: outer.length, layers };
}
