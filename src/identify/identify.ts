import { readBom } from '../text/unicode-forms.js';
import { typeOfBinary } from './binary-content.js';
import {
  BINARY,
  isTextType,
  JSON_TEXT,
  type KnownType,
  PDF,
  PEM,
  PLAIN_TEXT,
  RTF,
  TEXT_TYPES,
  typeOf,
  XML,
} from './known-types.js';
import { couldBeLegacyText, looksLikeLegacyText, textCharsetOf } from './text.js';
import { typeOfText } from './text-content.js';
import { formatOf } from './type-aliases.js';

export interface Identity {
  readonly mediaType: string;
  /** For a person: "PNG image". */
  readonly description: string;
  /** No dot. */
  readonly extension: string;
  /** `utf-8`, `utf-16le` or `utf-16be`, when the bytes are text in it. */
  readonly charset?: string;
  readonly isAscii: boolean;
  readonly hasBom: boolean;
  /** The content itself shows the type, and not only the name. */
  readonly isCertain: boolean;
}

/** For a caller that has decided not to look. */
export const UNKNOWN_BYTES: Identity = {
  ...{ mediaType: BINARY.mediaType, description: BINARY.description, extension: BINARY.extensions[0] },
  ...{ isAscii: false, hasBom: false, isCertain: false },
};

/** Containers that many formats share, so that a name can say more than the signature. */
const CONTAINERS = ['application/zip', 'application/x-cfb'];

async function typeByName(name: string | undefined, isText: boolean): Promise<KnownType | undefined> {
  const extension = /\.([\w-]+)$/.exec(name ?? '')?.[1].toLowerCase();
  if (!extension) return undefined;
  const own = isText && TEXT_TYPES.find(({ extensions }) => extensions.includes(extension));
  if (own) return own;
  const mediaType = (await import('mime')).default.getType(extension);
  return mediaType && isTextType(mediaType) === isText ? typeOf(mediaType, extension) : undefined;
}

/** A text file is what its name says, unless that is as general as `.xml` or `.json` and the content says more. */
function chooseForText(
  byContent: KnownType | undefined,
  byName: KnownType | undefined,
): KnownType | undefined {
  const refines =
    (byName === XML || byName === JSON_TEXT) && byContent?.mediaType.endsWith(`+${byName.extensions[0]}`);
  return byContent === PDF || byContent === RTF || refines ? byContent : (byName ?? byContent);
}

/** Formats that are text or begin as text, and whose signature is long enough to be believed there. */
const SIGNED_TEXT = /^text\/|\/(?:eps|postscript|pgp-encrypted|stl|x-unix-archive|x-ms-regedit)$/;

/** Short text with little ASCII could be any bytes, so it takes a name or markup to tell. */
async function isTextInCodePage(
  head: Uint8Array,
  name: string | undefined,
  signed?: KnownType,
): Promise<boolean> {
  if (signed && SIGNED_TEXT.test(signed.mediaType)) return false;
  if (looksLikeLegacyText(head)) return true;
  if ((signed && signed !== XML) || !couldBeLegacyText(head)) return false;
  const byName = await typeByName(name, true);
  // A `.key` or `.cer` is as often binary.
  return !!typeOfText(head, undefined, false) || (!!byName && byName !== PEM);
}

function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] >= 0x80) return false;
  return true;
}

function identityOf(type: KnownType, isCertain: boolean, head: Uint8Array, charset?: string): Identity {
  return {
    mediaType: type.mediaType,
    description: type === PLAIN_TEXT && !charset ? 'text that is not UTF-8' : type.description,
    extension: type.extensions[0],
    charset,
    isAscii: charset === 'utf-8' && isAscii(head),
    hasBom: !!charset && !!readBom(head),
    isCertain,
  };
}

/** As `identify`, for Unicode text with no name, which needs no library and so no wait. `undefined` for other bytes. */
export function identifyText(head: Uint8Array, isWhole: boolean): Identity | undefined {
  const charset = textCharsetOf(head, isWhole)?.name;
  if (!charset) return undefined;
  const type = typeOfText(head, charset, isWhole);
  return identityOf(type ?? PLAIN_TEXT, !!type, head, charset);
}

/** What bytes are, from their first MiB and any name. A signature overrules the name. */
export async function identify(
  head: Uint8Array,
  { name, isWhole }: { name?: string; isWhole: boolean },
): Promise<Identity> {
  const charset = textCharsetOf(head, isWhole)?.name;
  // Text comes first, because much of it starts with what would pass for a signature: "BM", "MZ", "ID3".
  const signed = charset ? undefined : await typeOfBinary(head);
  const isLegacyText = !charset && (await isTextInCodePage(head, name, signed));
  const bySignature = isLegacyText ? undefined : signed;
  const isText = !!charset || isLegacyText;
  const byContent = isText ? typeOfText(head, charset, isWhole) : bySignature;
  const byName =
    !name || (bySignature && !CONTAINERS.includes(bySignature.mediaType))
      ? undefined
      : await typeByName(name, isText);
  const isContained = !bySignature || !/^(?:image|audio|video|font)\/|pdf$/.test(byName?.mediaType ?? '');
  const type = isText
    ? (chooseForText(byContent, byName) ?? PLAIN_TEXT)
    : (isContained && byName) || bySignature || BINARY;
  return identityOf(type, type === byContent, head, charset);
}

/** Formats that always have a signature, so that bytes without one cannot be in them. */
const ALWAYS_SIGNED =
  /^image\/(?:png|jpe?g|gif|webp|avif|bmp|tiff)$|\/(?:pdf|zip|gzip|woff2?)$|officedocument/;

/** Whether the bytes surely are not of the declared type. Other spellings and more general types agree. */
export function typesDisagree(declared: string, found: Identity): boolean {
  const type = declared.replace(/;.*/s, '').trim().toLowerCase();
  if (/octet-stream|download|unknown/.test(type) || formatOf(type) === formatOf(found.mediaType))
    return false;
  if (isTextType(found.mediaType) || !found.isCertain) return ALWAYS_SIGNED.test(type);
  if (CONTAINERS.includes(found.mediaType))
    return isTextType(type) || /^(?:image|audio|video|font)\/|pdf$/.test(type);
  const isZipped = /officedocument|opendocument|\+zip$|java-archive/.test(found.mediaType);
  return !(isZipped && formatOf(type) === 'zip');
}
