import { type ExactText, exactTextOf, unicodeFormOf } from '../exact-text.js';
import { START_SIZE } from '../limits.js';

async function bytesOf(blob: Blob): Promise<Uint8Array | undefined> {
  // The job reads the same file, and says why it cannot.
  const buffer = await blob.arrayBuffer().catch(() => undefined);
  return buffer && new Uint8Array(buffer);
}

/** Absent unless the file is text. */
export async function readText(file: File): Promise<ExactText | undefined> {
  const bytes = await bytesOf(file);
  const exact = bytes && exactTextOf(bytes);
  return exact && { ...exact, name: file.name || undefined };
}

export async function readStart(file: Blob): Promise<string | undefined> {
  const bytes = await bytesOf(file.slice(0, START_SIZE));
  return bytes && exactTextOf(bytes, false)?.text;
}

/** The text on either side of an offset. */
export async function readAround(file: Blob, offset: number): Promise<{ before: string; after: string }> {
  const reach = START_SIZE / 4;
  const [start, before, after] = await Promise.all(
    [
      file.slice(0, 3),
      file.slice(Math.max(0, offset - reach), offset),
      file.slice(offset, offset + reach),
    ].map(bytesOf),
  );
  const decoder = new TextDecoder(start && unicodeFormOf(start));
  return { before: decoder.decode(before), after: decoder.decode(after) };
}
