import { describe, viewOf } from '../../contents/contents.js';
import { type Details, VIEW_NAMES, type ViewName } from '../../contents/types.js';
import { faultInWords } from '../../contents/wording.js';
import { KIB, MIB } from '../../core/limits.js';
import { utf8 } from '../../text/utf8.js';
import { MOST_SHOWN } from '../limits.js';
import type { Payload, Preview } from '../protocol.js';
import { readWhole } from './read-blob.js';
import type { Sample } from './text-views.js';

/** A view is made unasked, and can be many times the size of its bytes. */
const MOST_OUTLINED = 4 * MIB;

/** It has fields to show, where other content has a tree or a picture. */
export function hasCard({ kind }: Details): boolean {
  return kind !== 'image' && !VIEW_NAMES.some((name) => name === kind);
}

/** Enough for any set of keys. */
const MOST_SUMMED = 64 * KIB;

/** The summary of an input that is itself a key, as a JWK is: its values are numbers that say nothing alone. */
export async function keySummaryOf(input: Payload): Promise<string | undefined> {
  const isText = 'text' in input;
  if ((isText ? input.text.length : input[0].size) > MOST_SUMMED) return undefined;
  const details = await describe(isText ? utf8(input.text) : await readWhole(input[0]));
  return details?.kind === 'key' && details.format === 'JWK' ? details.summary : undefined;
}

/** The card or the tree of what is inside some bytes. `forced` reads them as that kind, whatever they seem to be. */
export async function contentViews(
  { bytes, isWhole }: Sample,
  forced?: ViewName,
): Promise<Pick<Preview, 'card' | 'outline'>> {
  if (!isWhole || bytes.length > MOST_OUTLINED) return {};
  const details = await describe(bytes);
  const card = details && hasCard(details) ? { details, text: (await viewOf(bytes))?.text ?? '' } : undefined;
  const name = forced ?? VIEW_NAMES.find((known) => known === details?.kind);
  const view = name && (await viewOf(bytes, name));
  if (!view || view.text.length > MOST_SHOWN) return { card };
  return {
    card,
    outline: { name, text: view.text, isCut: false, fault: view.fault && faultInWords(view.fault) },
  };
}
