// What is inside some bytes. `describe` gives a kind, a summary and fields; `viewOf` gives the whole as text.
//
//   (await describe(der))?.summary   // "certificate for shop.test, expires in 12 days"

import { textCharsetOf } from '../identify/text.js';
import { readBom } from '../text/unicode-forms.js';
import { utf8 } from '../text/utf8.js';
import { KINDS, type ListedKind } from './list.js';
import { mayBeXml } from './sniffs.js';
import {
  type Circumstances,
  type Details,
  type Kind,
  VIEW_NAMES,
  type View,
  type ViewName,
} from './types.js';

type Described = Details | undefined | Promise<Details | undefined>;

const loaded = new Map<ListedKind, Kind>();

async function load(listed: ListedKind): Promise<Kind> {
  const kind = await listed.load();
  loaded.set(listed, kind);
  return kind;
}

/** A description is only ever an addition, so a flaw in one reader must not end a search of a whole folder. */
function attempt(
  kind: Kind,
  bytes: Uint8Array,
  { isWhole = true, now = Date.now() }: Partial<Circumstances>,
): Described {
  try {
    const details = kind.describe(bytes, { isWhole, now });
    return details instanceof Promise ? details.catch(() => undefined) : details;
  } catch {
    return undefined;
  }
}

function describeFrom(first: number, bytes: Uint8Array, given: Partial<Circumstances>): Described {
  for (let index = first; index < KINDS.length; index++) {
    if (!KINDS[index].sniff(bytes)) continue;
    const kind = loaded.get(KINDS[index]);
    if (!kind) return load(KINDS[index]).then(() => describeFrom(index, bytes, given));
    const details = attempt(kind, bytes, given);
    if (details instanceof Promise)
      return details.then((late) => late ?? describeFrom(index + 1, bytes, given));
    if (details) return details;
  }
  return undefined;
}

async function describeUtf16(
  bytes: Uint8Array,
  charset: string,
  given: Partial<Circumstances>,
): Promise<Details | undefined> {
  if (!textCharsetOf(bytes, false)) return undefined;
  // These formats are ASCII, so each character took two bytes, as the BOM did.
  const placed = ({ fault, following, ...rest }: Details): Details => ({
    ...rest,
    fault: fault && { ...fault, offset: Math.min(bytes.length, 2 * fault.offset + 2) },
    following: following?.map(placed),
  });
  const details = await describeFrom(0, utf8(new TextDecoder(charset).decode(bytes)), given);
  return details && (holdsKind(details, 'key') || holdsKind(details, 'certificate'))
    ? placed(details)
    : undefined;
}

/**
 * What the bytes are, if they are understood. It never fails. Most bytes are answered at once, with no promise;
 * until a promise settles, the bytes must not change.
 */
export function describe(bytes: Uint8Array, circumstances: Partial<Circumstances> = {}): Described {
  const charset = readBom(bytes)?.charset.name;
  // Windows saves a PEM file or a JWK in UTF-16 as readily as XML, whose reader knows charsets itself.
  if (charset?.startsWith('utf-16') && !mayBeXml(bytes)) return describeUtf16(bytes, charset, circumstances);
  return describeFrom(0, bytes, circumstances);
}

/** Whether some bytes could have a view, by a look at their start. */
export function mayHaveView(start: Uint8Array): boolean {
  return !!readBom(start) || KINDS.some(({ sniff }) => sniff(start));
}

/** Whether the content, or anything that follows it, is of this kind. A request counts as a certificate. */
export function holdsKind(details: Details, kind: string): boolean {
  return details.kind.split('-')[0] === kind || !!details.following?.some((part) => holdsKind(part, kind));
}

/** The readable view of whatever has one. With `name`, any bytes are read as that kind, as far as they go. */
export async function viewOf(bytes: Uint8Array, name?: ViewName): Promise<View | undefined> {
  const details = name ? undefined : await describe(bytes);
  const isSvg = details?.kind === 'image' && details.format === 'SVG';
  const chosen = name ?? (isSvg ? 'xml' : VIEW_NAMES.find((view) => view === details?.kind));
  const listed = KINDS.find((kind) => kind.name === chosen);
  const view = listed && (await load(listed)).view?.(bytes);
  if (view || !details) return view && { ...view, name: chosen };
  const { partsOf, rowsOf, TRUST_CAUTION } = await import('./rows.js');
  const cards = partsOf(details).map((part) => {
    const rows = rowsOf(part).map(([label, text]) => `  ${label.padEnd(12)} ${text}\n`);
    return `${part.summary}\n${rows.join('')}`;
  });
  if (holdsKind(details, 'certificate')) cards.push(`${TRUST_CAUTION}\n`);
  return { text: cards.join('\n'), fault: partsOf(details).find(({ fault }) => fault)?.fault };
}
