import { CERTIFICATE, EXCEL, type KnownType, POWERPOINT, typeOf, WORD } from './known-types.js';

const ZIP_ENTRY = 0x04034b50;
const HAS_DESCRIPTOR = 8;

// Offsets in the header of a zip file's entry.
const FLAGS = 6;
const COMPRESSED_SIZE = 18;
const NAME_LENGTH = 26;
const EXTRA_LENGTH = 28;
const NAME = 30;

/** The names of a zip file's first entries, as far as `head` reaches. */
function* zipEntryNames(head: Uint8Array): Generator<string> {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const isEntry = (at: number): boolean => at + NAME <= head.length && view.getUint32(at, true) === ZIP_ENTRY;
  for (let at = 0; isEntry(at); ) {
    const nameEnd = at + NAME + view.getUint16(at + NAME_LENGTH, true);
    yield new TextDecoder().decode(head.subarray(at + NAME, nameEnd));
    const isStreamed = view.getUint16(at + FLAGS, true) & HAS_DESCRIPTOR;
    at = nameEnd + view.getUint16(at + EXTRA_LENGTH, true) + view.getUint32(at + COMPRESSED_SIZE, true);
    // A streamed entry gives its size only after its data.
    while (isStreamed && at < head.length && !isEntry(at)) at++;
  }
}

/** file-type wants `[Content_Types].xml`, which some writers put last, and so past the start of a large file. */
function officeType(head: Uint8Array): KnownType | undefined {
  for (const name of zipEntryNames(head)) {
    const folder =
      /^(word|xl|ppt)\/(?:document|workbook|presentation|_rels|media|theme|styles|worksheets|slides|header|footer)/.exec(
        name,
      )?.[1];
    if (folder) return folder === 'word' ? WORD : folder === 'xl' ? EXCEL : POWERPOINT;
  }
  return undefined;
}

/** Two nested DER sequences, then the tag of X.509's version. */
function isCertificate(head: Uint8Array): boolean {
  const versionAt = head[5] === 0x82 ? 8 : 7;
  return (
    head[0] === 0x30 &&
    head[1] === 0x82 &&
    head[4] === 0x30 &&
    head[versionAt] === 0xa0 &&
    head[versionAt + 1] === 3
  );
}

/** Formats that file-type knows by two bytes or fewer, which one key or digest in some thousands starts with. */
const WEAKLY_SIGNED = /^(?:mp[123]|aac|ac3|exe|Z|cpio|arj|jxl|ps)$/;
const LONGEST_DIGEST = 64;

/** The lengths of the header that follows a bitmap's first 14 bytes, in each of its versions. */
const BITMAP_HEADERS = [12, 16, 40, 52, 56, 64, 108, 124];

/** The longest signature that ends in zeros. */
const SIGNATURE_LENGTH = 20;

/** Kept, because importing it again costs more than using it. */
let fileType: Promise<typeof import('file-type/core')> | undefined;

async function signatureOf(head: Uint8Array): Promise<{ ext: string; mime: string } | undefined> {
  fileType ??= import('file-type/core');
  const { fileTypeFromBuffer } = await fileType;
  // It throws when a structure runs past the end of a head, which only means that it cannot tell.
  const detect = (bytes: Uint8Array): ReturnType<typeof fileTypeFromBuffer> =>
    fileTypeFromBuffer(bytes).catch(() => undefined);
  const found = await detect(head);
  // file-type's signature for a disk image is also how zlib data at a low level starts.
  if (!found || found.ext === 'dmg') return undefined;
  if (found.ext === 'bmp') return BITMAP_HEADERS.includes(head[14]) && head[15] === 0 ? found : undefined;
  if (WEAKLY_SIGNED.test(found.ext) && head.length <= LONGEST_DIGEST) return undefined;
  // No MPEG frame has this bit rate, and erased flash memory is all ones.
  if (/^mp[123]$/.test(found.ext) && head[0] === 0xff && head[2] >= 0xf0) return undefined;
  if (head.length >= SIGNATURE_LENGTH || found.ext === 'png') return found;
  // file-type reads zeros past the end, so `00 01` would be a font. A true signature also matches with other filling.
  const filled = new Uint8Array(SIGNATURE_LENGTH).fill(0xa5);
  filled.set(head);
  // A small integer, such as `00 00 01 00`, is no icon either.
  const isInteger = head.length <= 8 && head[0] === 0 && found.ext !== 'wasm';
  return !isInteger && (await detect(filled))?.ext === found.ext ? found : undefined;
}

/** What binary data is by its signature. */
export async function typeOfBinary(head: Uint8Array): Promise<KnownType | undefined> {
  if (isCertificate(head)) return CERTIFICATE;
  const found = await signatureOf(head);
  if (found && found.ext !== 'zip') return typeOf(found.mime.replace(/;.*/, ''), found.ext);
  const isZip = !!found || !zipEntryNames(head).next().done;
  return isZip ? (officeType(head) ?? typeOf('application/zip', 'zip')) : undefined;
}
