import { checkDecodeOptions } from '../../codecs/base64/decoder.js';
import { checkMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { checkOption } from '../../core/options.js';
import { formatNamed, isPlain } from '../../formats/list.js';
import { raw } from '../../formats/paste/raw.js';
import { text as freeText } from '../../formats/text/text.js';
import { isUnlocated } from '../../text/position.js';
import type { Site } from '../../values/site.js';
import { OpenedInput } from '../reading/opened-input.js';
import { isShortPlainInput, plainSiteOf } from '../reading/search.js';
import type { Source } from '../types.js';
import { documentItem, locateInHead, storedItem, streamedItem, tokenIn, withPlaces } from './items.js';
import { Selection, type Taken } from './selection.js';
import type { Opened, OpenSettings } from './types.js';

export function checkOpenSettings(settings: OpenSettings): void {
  checkDecodeOptions(settings);
  checkMaxSize(settings.maxSize);
  checkOption(settings.pick === undefined || typeof settings.pick === 'string', 'pick', 'a string');
  if (settings.from !== undefined) formatNamed(settings.from);
}

/** The site of an input that is one value, unless `--pick` asks for one of several in it. */
async function onlySiteOf(input: OpenedInput): Promise<Site | undefined> {
  const { format, settings, detected } = input;
  const { pick, isNamed, strict } = settings;
  // `find` searches even a broken input as text, and `--pick` must accept every key that it prints.
  const isFoundKey = pick !== undefined && pick !== '1' && !isNamed && !strict;
  if (detected.fault && !isFoundKey) throw detected.fault;
  if (!format.reader.open) return undefined;
  if (pick === undefined || isNamed || strict) return input.openOnlySite();
  if (format.reader.mayHold?.(input.head, pick, isFoundKey)) return undefined;
  // It must be a list here exactly when it is one to `find`, whose keys `--pick` takes.
  const isList = isShortPlainInput(input)
    ? !(await plainSiteOf(input))
    : (await input.countValuesInHead()) > 1;
  if (isList) return undefined;
  const site = input.openOnlySite();
  return site.end < Infinity || pick === site.key || pick === site.name ? site : undefined;
}

/** For text with no value in it. Decoding all of it then fails at the first character that is not Base64. */
function asBase64(input: OpenedInput): Taken {
  const site = input.openOnlySite(raw);
  return { key: '1', site: { ...site, end: Math.min(site.end, input.text.length) } };
}

function envelopeOf({ format }: OpenedInput, { site }: Taken): string {
  const { offer, open } = format.reader;
  if (offer?.keepsName && site.format === offer.itemsOf) return format.name;
  return site.format ?? (open ? freeText : format).name;
}

async function openScanned(
  input: OpenedInput,
  onlySite: Site | undefined,
  settings: OpenSettings,
  note: NoteSink,
): Promise<Omit<Opened, 'charset' | 'hasBom'>> {
  const selection = new Selection(input, settings.prefersTokens);
  for await (const _ of input.scan(selection.listener, onlySite));
  const found = await selection.take(note);
  const taken = found.length > 0 ? found : [asBase64(input)];
  const { document, segments } = selection;
  const offersDocument = document && input.settings.pick === undefined && taken[0].site.standing === 'item';
  return {
    envelope: envelopeOf(input, taken[0]),
    items: taken.map(({ site, key }) =>
      withPlaces(input, storedItem(input, site, key, taken.length === 1), settings),
    ),
    document: offersDocument ? withPlaces(input, documentItem(input, document)) : undefined,
    token: segments.length === 3 ? () => tokenIn(input, segments) : undefined,
  };
}

/** Reads one input as far as it takes to know its envelope and its items. */
export async function openValue(source: Source, settings: OpenSettings, note: NoteSink): Promise<Opened> {
  const input = await OpenedInput.open(source, { ...settings, reportsAllFields: true });
  const saved = { charset: input.charset.name, hasBom: input.hasBom };
  try {
    const site = await onlySiteOf(input);
    input.detected.notes.forEach(note);
    if (site?.end === Infinity)
      return { ...saved, envelope: input.format.name, items: [streamedItem(input, site)] };
    // Plain Base64 is the commonest input, and leaves nothing to choose or to judge.
    if (site && isPlain(input.format) && settings.pick === undefined) {
      for await (const _ of input.scan({ site() {} }, site));
      return {
        ...saved,
        envelope: input.format.name,
        items: [withPlaces(input, storedItem(input, site, '1', true))],
      };
    }
    return { ...saved, ...(await openScanned(input, site, settings, note)) };
  } catch (error) {
    if (!isUnlocated(error)) throw error;
    throw input.text.length > 0 ? await input.locate(error) : locateInHead(error, input);
  }
}
