import type { Sink } from '../../core/coder.js';
import { hexDump } from '../../identify/preview.js';
import { startOfText } from '../../identify/text.js';
import type { Site } from '../../values/site.js';
import { storedItem } from '../decode/items.js';
import type { ItemReport } from '../decode/types.js';
import type { Reading } from '../reading/reading.js';
import type { DeepSettings } from './types.js';

/** Decodes a site for a job that only looks at it: repairs need no note, and a damaged layer stays on. */
export function decodeSite(
  reading: Reading,
  site: Site,
  key: string,
  write: Sink,
  { deep, maxSize, inflater }: DeepSettings,
): Promise<ItemReport> {
  const item = storedItem(reading, { ...site, declaredType: undefined }, key, false);
  return item.write(
    { write, note() {} },
    { peel: deep ? Infinity : 0, keepsBadLayers: true, maxSize, inflater },
  );
}

/** Values inside values are followed this deep. */
export const MOST_LEVELS = 8;

const PREVIEW_CHARACTERS = 60;
const PREVIEW_BYTES = 12;

export function previewOf(head: Uint8Array, charset: string | undefined): string {
  if (!charset)
    return (
      hexDump(head.subarray(0, PREVIEW_BYTES), PREVIEW_BYTES)
        .slice(10, 9 + 3 * PREVIEW_BYTES)
        .trimEnd() + (head.length > PREVIEW_BYTES ? ' …' : '')
    );
  const text = startOfText(head, charset, 8 * PREVIEW_CHARACTERS)
    .replace(/\s+/g, ' ')
    .trim();
  if (text.length <= PREVIEW_CHARACTERS && head.length <= 8 * PREVIEW_CHARACTERS) return text;
  return `${[...text].slice(0, PREVIEW_CHARACTERS - 1).join('')}…`;
}
