import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { KIB } from '../../core/limits.js';
import { isBinaryFile } from '../../identify/text.js';
import { mayHoldValues } from '../../jobs/find/sieve.js';
import type { Flags } from '../arguments.js';
import { attempt } from '../failure.js';

/** As much as git looks at to tell a binary file. */
const SNIFF = new Uint8Array(8 * KIB);

/** What a file in a folder turns out to be: not for searching, searched with nothing found, or worth a parser. */
export type Sifted = 'binary' | 'empty' | 'promising';

function fill(fd: number, buffer: Uint8Array, offset: number): number {
  let length = 0;
  for (let count = 1; count > 0 && length < buffer.length; length += count)
    count = readSync(fd, buffer, length, buffer.length - length, offset + length);
  return length;
}

/** A quick look at a regular file. `onRead` is told how many bytes each read gave. */
export function sift(path: string, { binary, all }: Flags, onRead?: (count: number) => void): Sifted {
  return attempt(`cannot read ${path}`, () => {
    const fd = openSync(path, 'r');
    let isBinary: boolean | undefined;
    const checkStart = (start: Uint8Array): boolean =>
      (isBinary ??=
        !binary &&
        isBinaryFile(Buffer.from(start.buffer, start.byteOffset, Math.min(start.length, SNIFF.length))));
    const readAt = (buffer: Uint8Array, offset: number): number => {
      const count = fill(fd, buffer, offset);
      onRead?.(count);
      return offset === 0 && checkStart(buffer.subarray(0, count)) ? 0 : count;
    };
    try {
      // Nearly any word may be a doubtful value.
      const isPromising = all || mayHoldValues(readAt, basename(path));
      if (isBinary ?? checkStart(SNIFF.subarray(0, fill(fd, SNIFF, 0)))) return 'binary';
      return isPromising ? 'promising' : 'empty';
    } finally {
      closeSync(fd);
    }
  });
}
