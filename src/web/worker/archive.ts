import { Zip, ZipPassThrough } from 'fflate';
import { SextetError } from '../../core/errors.js';
import { formatCount, formatSize, MIB } from '../../core/limits.js';
import { MOST_LISTED } from '../limits.js';
import type { Result } from '../protocol.js';
import { readBlob } from './read-blob.js';
import type { Run } from './run.js';

export type Member = Pick<Result, 'bytes' | 'fileName'>;

// ZIP counts bytes in 32 bits and files in 16. The size leaves room for the headers.
const MOST_BYTES = 4000 * MIB;
const MOST_MEMBERS = 65535;

/** `a.txt`, `a-2.txt` and so on. Case is ignored, as it is on most disks. */
function uniqueNames(members: readonly Member[]): string[] {
  const uses = new Map<string, number>();
  return members.map(({ fileName }) => {
    let name = fileName;
    let count = uses.get(fileName.toLowerCase()) ?? 0;
    while (uses.has(name.toLowerCase())) name = fileName.replace(/(?<=[^/])(\.[^./]*)?$/, `-${++count}$1`);
    uses.set(name.toLowerCase(), 1).set(fileName.toLowerCase(), count || 1);
    return name;
  });
}

/** Several results as one download, since a browser asks before it lets a page start many. */
export async function archive(members: readonly Member[], run: Run): Promise<Result> {
  const size = members.reduce((sum, { bytes }) => sum + bytes.size, 0);
  if (size > MOST_BYTES || members.length > MOST_MEMBERS) {
    const limits = `${formatSize(MOST_BYTES)} and ${formatCount(MOST_MEMBERS)} files`;
    throw new SextetError('too-large', `an archive holds at most ${limits}`, {
      hint: 'take them one at a time',
    });
  }
  const { blob } = run.capture();
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    blob.write(chunk);
  });
  const names = uniqueNames(members);
  for (const [index, name] of names.entries()) {
    const file = new ZipPassThrough(name);
    zip.add(file);
    for await (const chunk of readBlob(members[index].bytes)) {
      file.push(chunk);
      await blob.room();
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  const description = `ZIP archive of ${formatCount(members.length)} files`;
  return {
    trail: [description],
    bytes: await blob.finish(),
    fileName: 'results.zip',
    preview: {
      description,
      archive: {
        entries: names
          .slice(0, MOST_LISTED)
          .map((name, index) => ({ name, size: members[index].bytes.size })),
        total: members.length,
      },
    },
    notes: run.notes.list(),
    inputBytes: run.inputBytes,
  };
}
