// What the input of an encoding seems to be. These are guesses to offer the user, never to act on.

import { SextetError } from '../../core/errors.js';
import { formatSize, HEAD_SIZE, KIB } from '../../core/limits.js';
import { formatTitleOf } from '../../formats/list.js';
import { openInput } from '../../jobs/decode/decode-job.js';
import type { Opened, OpenedItem } from '../../jobs/decode/types.js';
import { sourceOf } from '../../jobs/feed.js';
import { findValues } from '../../jobs/find/find-job.js';
import { exactTextOf } from '../exact-text.js';
import { MOST_SHOWN } from '../limits.js';
import type { Glance, Payload } from '../protocol.js';
import { keySummaryOf } from './content-views.js';
import { isShownImage } from './media.js';
import { glimpseOf, identifySample, sampleOf } from './previews.js';
import { bytesFrom, labelOf } from './survey.js';
import { jsonView } from './text-views.js';

/** How much of the input is searched for values, and how much is read as JSON. */
const SEARCHED = HEAD_SIZE;
const READ_AS_JSON = 64 * KIB;

const MOST_GLANCED = 3;
const MOST_COUNTED = 100;

/** Text with a space in so many last characters does not end in a long value, and is not searched twice. */
const CUT_VALUE_END = 16;

/** About as much of a value as fills the lines that it is given. */
const GLANCED_BYTES = 400;

/** What a search passes over: padded Base64 of a few bytes, and a URI whose data is not in Base64. */
const UNSEARCHED = /^\s*(?:[\w+/]{2,7}={1,2}|data:[^\s,]*,\S+)\s*$/;

interface Start {
  readonly text: string;
  readonly isWhole: boolean;
}

/** Absent for several files, or one that is not text. */
async function startOf(input: Payload, length: number): Promise<Start | undefined> {
  if ('text' in input) {
    const isWhole = input.text.length <= length;
    return { isWhole, text: isWhole ? input.text : input.text.slice(0, length).replace(/\p{Cs}$/u, '') };
  }
  if (input.length > 1) return undefined;
  const { bytes, isWhole } = await sampleOf(input[0], length);
  const text = exactTextOf(bytes, isWhole)?.text;
  return text === undefined ? undefined : { text, isWhole };
}

export async function resemblesJson(input: Payload): Promise<boolean> {
  const start = await startOf(input, READ_AS_JSON);
  return !!start && !!jsonView(start.text.replace(/^\ufeff/, ''), start.isWhole);
}

function unlessFaulty(error: unknown): undefined {
  if (error instanceof SextetError) return undefined;
  throw error;
}

async function glanceAt(
  label: string,
  bytes: Uint8Array<ArrayBuffer>,
  isWhole: boolean,
): Promise<Glance['values'][0]> {
  const identity = await identifySample({ bytes, isWhole });
  const glimpse = await glimpseOf({ bytes, isWhole }, identity, GLANCED_BYTES);
  const isPictured = isWhole && isShownImage(identity.mediaType, bytes.length);
  return {
    label,
    glimpse:
      isWhole && glimpse === identity.description ? `${glimpse}, ${formatSize(bytes.length)}` : glimpse,
    thumbnail: isPictured ? new Blob([bytes], { type: identity.mediaType }) : undefined,
  };
}

async function searched({ text, isWhole }: Start): Promise<Pick<Glance, 'values' | 'count' | 'hasMore'>> {
  const values: Glance['values'][0][] = [];
  let count = 0;
  for await (const value of findValues(sourceOf(text), { skipsNames: true }, () => {})) {
    if (count === MOST_COUNTED) return { values, count, hasMore: true };
    if (count++ < MOST_GLANCED)
      values.push(
        await glanceAt(labelOf(value), await bytesFrom(value.write), isWhole || value.end < text.length),
      );
  }
  return { values, count, hasMore: !isWhole };
}

/** As Decode would show them. Layers come off an only item, so that a SAML request reads as XML. */
async function decoded(
  { items }: Opened,
  isWhole: boolean,
): Promise<Pick<Glance, 'values' | 'count' | 'peel'>> {
  const settings = {
    peel: items.length === 1 && isWhole ? Infinity : 0,
    keepsBadLayers: true,
    maxSize: MOST_SHOWN,
  };
  let peel = 0;
  const read = (item: OpenedItem): Promise<Uint8Array<ArrayBuffer>> =>
    bytesFrom(async (write) => {
      peel = (await item.write({ write, note() {} }, settings)).layers.length;
    });
  const values = [];
  for (const item of items.slice(0, MOST_GLANCED))
    values.push(await glanceAt(item.name ?? item.key, await read(item), isWhole));
  return { values, peel, count: items.length };
}

/** Absent unless the search is sure of a value: many words are Base64 too, and are meant for encoding. */
export async function glanceOf(input: Payload): Promise<Glance | undefined> {
  const start = await startOf(input, SEARCHED);
  if (!start) return undefined;
  const { text, isWhole } = start;
  const search = (part: string): ReturnType<typeof searched> => searched({ text: part, isWhole });
  let found = await search(text).catch(unlessFaulty);
  // A value that is cut one digit into a group does not decode.
  if (found?.count === 0 && !/ /.test(text.slice(-CUT_VALUE_END).trim()))
    found = await search(text.trimEnd().slice(0, -1)).catch(unlessFaulty);
  if (!found || (found.count === 0 && !UNSEARCHED.test(text))) return undefined;
  const opened = await openInput(sourceOf(text), {}, () => {}).catch(unlessFaulty);
  const title = (await keySummaryOf(input)) ?? (opened && formatTitleOf(opened.envelope));
  const isOwn = opened && (opened.document || opened.items.length >= found.count);
  const own = isOwn ? await decoded(opened, isWhole).catch(unlessFaulty) : undefined;
  const glance = { ...found, title, peel: 0, ...own };
  return glance.count > 0 ? glance : undefined;
}
