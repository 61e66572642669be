import { unzipSync } from 'fflate';
import { KIB, MIB } from '../../core/limits.js';
import { MOST_LISTED } from '../limits.js';
import type { ArchiveListing, Media } from '../protocol.js';

/** What browsers show, and the largest of each that is shown. SVG is drawn on the main thread. */
const SHOWN: readonly [type: RegExp, kind: Media['kind'], most: number][] = [
  [/^image\/svg\+xml$/, 'image', 256 * KIB],
  [/^image\/(?:a?png|jpeg|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)$/, 'image', 64 * MIB],
  [/^audio\//, 'audio', Infinity],
  [/^video\//, 'video', Infinity],
  [/^application\/pdf$/, 'pdf', Infinity],
];

const ZIPPED = /[/+]zip$|officedocument|opendocument|macroenabled|java-archive|package-archive/i;

/** An archive is read whole to be listed. */
const MOST_ZIPPED = 256 * MIB;

function shownKindOf(mediaType: string, size: number): Media['kind'] | undefined {
  const [, kind, most = 0] = SHOWN.find(([type]) => type.test(mediaType)) ?? [];
  return size > 0 && size <= most ? kind : undefined;
}

export function isShownImage(mediaType: string, size: number): boolean {
  return shownKindOf(mediaType, size) === 'image';
}

export function mediaOf(bytes: Blob, mediaType: string): Media | undefined {
  const kind = shownKindOf(mediaType, bytes.size);
  return kind && { kind, blob: bytes.slice(0, bytes.size, mediaType) };
}

/** Reads only the archive's directory: nothing is inflated. */
export async function listArchive(bytes: Blob, mediaType: string): Promise<ArchiveListing | undefined> {
  if (!ZIPPED.test(mediaType) || bytes.size > MOST_ZIPPED) return undefined;
  const listing = { entries: [] as { name: string; size: number }[], total: 0 };
  try {
    unzipSync(new Uint8Array(await bytes.arrayBuffer()), {
      filter({ name, originalSize }) {
        // A forged count would keep the reader going past the end, where every name is empty.
        if (!name) throw new Error('an entry has no name');
        if (!name.endsWith('/') && listing.total++ < MOST_LISTED)
          listing.entries.push({ name, size: originalSize });
        return false;
      },
    });
  } catch {
    // A damaged archive is still the right bytes, and is shown like any other file.
    return undefined;
  }
  return listing;
}
