import { discard } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, HEAD_SIZE, KIB } from '../../core/limits.js';
import { GLANCE, type OldValue } from '../../formats/writing/rewrite.js';
import { nextLayer, type PeeledLayer, peelLayers } from '../../values/layers.js';
import { storedItem } from '../decode/items.js';
import type { ItemReport } from '../decode/types.js';
import type { Reading } from '../reading/reading.js';
import { collect, decodedChunks, textOf } from './bytes.js';
import type { Target } from './target.js';

/** So much of the text on each side of a value says where it stands. */
const CONTEXT = 2 * KIB;

export function syntaxOf({ envelope, head, source }: Reading): OldValue['syntax'] {
  if (envelope.name === 'k8s-secret')
    return /^(?:\{\s*"|\[)/.test(head.text.slice(head.start, head.start + KIB)) ? 'json' : 'yaml';
  return envelope.name === 'yaml' || /\.ya?ml$/i.test(source.name ?? '') ? 'yaml' : undefined;
}

/** Decodes the old value. `undefined` for a placeholder: a field that should be Base64, and is not. */
export async function readOld({ reading, site, key }: Target): Promise<ItemReport | undefined> {
  try {
    const item = storedItem(reading, { ...site, declaredType: undefined }, key, false);
    return await item.write({ write: discard, note() {} });
  } catch (error) {
    const isField = site.standing === 'field' || site.envelope === 'k8s-secret';
    if (error instanceof SextetError && isField && !site.fault && site.evidence.basis === 'declared')
      return undefined;
    throw await reading.locate(error);
  }
}

export async function describeOld({ reading, site }: Target, report?: ItemReport): Promise<OldValue> {
  const { text } = reading;
  const { start, end } = site;
  return {
    ...{ site, syntax: syntaxOf(reading), facts: report?.base64, isUnreadable: !report },
    before: await textOf(text, start - CONTEXT, start),
    head: await textOf(text, start, Math.min(end, start + GLANCE)),
    tail: await textOf(text, Math.max(start, end - GLANCE), end),
    after: await textOf(text, end, end + CONTEXT),
  };
}

/** What is inside the old value's layers, if `deep` is on and it has any. Only such a value is held whole. */
export async function peelOld(
  { reading, site, settings }: Target,
  report?: ItemReport,
): Promise<{ bytes: Uint8Array; layers: PeeledLayer[] } | undefined> {
  const { deep, maxSize = DEFAULT_MAX_SIZE, inflater } = settings;
  if (!deep || !report) return undefined;
  const isWhole = report.outputBytes <= HEAD_SIZE;
  if (!isWhole && !(await nextLayer(report.head, false))) return undefined;
  const outer = isWhole
    ? report.head
    : await collect(decodedChunks(reading, site), 'the layered value', maxSize);
  const peeled = await peelLayers(outer, { most: Infinity, maxSize, inflater });
  return peeled.layers.length > 0 ? peeled : undefined;
}
