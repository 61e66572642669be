import { CERTIFICATE, EXCEL, type KnownType, POWERPOINT, typeOf, WORD } from './known-types.js';

const ZIP_ENTRY = 0x04034b50;
const HAS_DESCRIPTOR = 8;

/** The names of a zip file's first entries, as far as `head` reaches. */
function* zipEntryNames(head: Uint8Array): Generator<string> {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const isEntry = (at: number): boolean => at + 30 <= head.length && view.getUint32(at, true) === ZIP_ENTRY;
  for (let at = 0; isEntry(at); ) {
    const nameEnd = at + 30 + view.getUint16(at + 26, true);
    yield new TextDecoder().decode(head.subarray(at + 30, nameEnd));
    const isStreamed = view.getUint16(at + 6, true) & HAS_DESCRIPTOR;
    at = nameEnd + view.getUint16(at + 28, true) + view.getUint32(at + 18, true);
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

/** What binary data is by its signature. */
export async function typeOfBinary(head: Uint8Array): Promise<KnownType | undefined> {
  if (isCertificate(head)) return CERTIFICATE;
  const { fileTypeFromBuffer } = await import('file-type/core');
  // It throws when a structure runs past the end of a head, which only means that it cannot tell.
  const found = await fileTypeFromBuffer(head).catch(() => undefined);
  if (found && found.ext !== 'zip') return typeOf(found.mime.replace(/;.*/, ''), found.ext);
  const isZip = !!found || !zipEntryNames(head).next().done;
  return isZip ? (officeType(head) ?? typeOf('application/zip', 'zip')) : undefined;
}
