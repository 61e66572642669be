import { describe, holdsKind } from '../../contents/contents.js';
import { partsOf } from '../../contents/rows.js';
import { isPrivateKey } from '../../contents/wording.js';
import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import type { EnvelopeName } from '../../formats/list.js';
import { openInput } from '../decode/decode-job.js';
import type { ItemSettings, OpenSettings } from '../decode/types.js';
import type { FirstBytes } from '../feed.js';
import type { JwtFacts } from '../token/claims.js';
import type { Source } from '../types.js';
import { inspectItem, type Looking } from './inspect-item.js';
import { keyMatchesAmong } from './key-matches.js';
import { asOtherFile, ENCODE_HINT, otherFileIn } from './not-base64.js';
import type { InspectedItem, Inspection } from './types.js';

export type { InspectedItem, Inspection };

export interface InspectSettings extends OpenSettings, Pick<ItemSettings, 'view'> {
  /** With more items than this, only what one line can say of each is worked out. */
  readonly mostInFull?: number;
}

/** What is known once the first item has been read. */
export type Overview = Pick<Inspection, 'envelope' | 'input'> & { readonly itemCount: number };

/** Enough for any set of keys, and for the header of any file. */
const KEPT_START = 64 * KIB;

/** In bytes. The longest run of digits in a gigabyte of noise decodes to about a dozen. */
const LONGEST_BY_CHANCE = 16;

/** So few are read in less time than it takes to load the quicker way. */
const FEW_ITEMS = 16;

/** Decodes all of an input, and hands each item over as it is understood. With `open`, a token can be verified first. */
export async function inspectEach(
  source: Source,
  settings: InspectSettings,
  onItem: (item: InspectedItem, overview: Overview) => void,
  open: typeof openInput = openInput,
): Promise<Omit<Inspection, 'items'>> {
  const start = new ByteCollector();
  let size = 0;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.chunks) {
      start.add(chunk.subarray(0, KEPT_START - start.length));
      size += chunk.length;
      yield chunk;
    }
  }
  const firstBytes = (): FirstBytes => ({ head: start.view(), isWhole: size < KEPT_START });
  const explain = async (error: unknown): Promise<never> => {
    throw await asOtherFile(error, firstBytes());
  };
  const notes: Note[] = [];
  // Peeled layers are listed with their item.
  const note: NoteSink = (given) => given.code === 'layers' || notes.push(given);
  const opened = await open({ ...source, chunks: chunks() }, settings, note).catch(explain);
  const factsOf = async (token: () => Promise<string>): Promise<JwtFacts> => ({
    ...(await (await import('../token/claims.js')).factsOfToken(await token(), settings.maxSize)),
    ...('isVerified' in opened && { isVerified: true }),
  });
  const whole = size < KEPT_START ? await describe(start.view()) : undefined;
  const details = whole && holdsKind(whole, 'key') ? whole : undefined;
  const itemCount = opened.items.length;
  const looking: Looking = {
    ...settings,
    isInPrivateKey: partsOf(details).some(isPrivateKey),
    isBrief: itemCount > (settings.mostInFull ?? Infinity),
    quickValues: itemCount > FEW_ITEMS ? new (await import('./quick-values.js')).QuickValues() : undefined,
  };
  const envelope = opened.envelope as EnvelopeName;
  const input = (): Inspection['input'] => ({ size, charset: opened.charset, hasBom: opened.hasBom });
  const isSought = settings.pick !== undefined || settings.from !== undefined || settings.ignoreGarbage;
  const otherFile = isSought ? undefined : await otherFileIn(firstBytes());
  if (otherFile)
    notes.unshift({
      code: 'caution',
      message: `the input is not Base64, but has some in it: ${otherFile}; ${ENCODE_HINT}`,
    });
  const credentials: Pick<InspectedItem, 'key' | 'details'>[] = [];
  for (const item of opened.items) {
    const found = await inspectItem(item, looking, note).catch(explain);
    if (otherFile && itemCount === 1 && found.size <= LONGEST_BY_CHANCE)
      throw new SextetError('not-found', `this is not Base64: ${otherFile}`, { hint: ENCODE_HINT });
    if (found.details && (holdsKind(found.details, 'key') || holdsKind(found.details, 'certificate')))
      credentials.push({ key: found.key, details: found.details });
    onItem(item.token && !opened.token ? { ...found, jwt: await factsOf(item.token) } : found, {
      envelope,
      input: input(),
      itemCount,
    });
  }
  const keyMatches = keyMatchesAmong(credentials);
  return {
    ...{ envelope, input: input(), jwt: opened.token && (await factsOf(opened.token)), details },
    keyMatches: keyMatches.length > 0 ? keyMatches : undefined,
    notes,
  };
}

export async function inspectSource(
  source: Source,
  settings: InspectSettings,
  open?: typeof openInput,
): Promise<Inspection> {
  const items: InspectedItem[] = [];
  const { envelope, input, ...rest } = await inspectEach(source, settings, (item) => items.push(item), open);
  return { envelope, input, items, ...rest };
}
