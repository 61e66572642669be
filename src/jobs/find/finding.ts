import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { ByteCollector } from '../../core/bytes.js';
import { checkMaxSize } from '../../core/limits.js';
import { type Note, noteSinkOf } from '../../core/notes.js';
import { checkBoolean, checkOption, checkOptionsObject } from '../../core/options.js';
import { type CallOptions, consume, consumeEach, type Streamable } from '../stream-source.js';
import { findValues } from './find-job.js';
import { revealSource } from './reveal-job.js';
import type { Hasher, ListedValue } from './types.js';

interface DeepOptions extends CallOptions {
  /** Look through nested Base64, gzip, zlib and deflate, and into values inside values. */
  readonly deep?: boolean;
  /** The most that is held or decompressed, in bytes; 256 MiB by default. */
  readonly maxSize?: number;
}

export interface FindOptions extends DeepOptions {
  /** Also the doubtful values. */
  readonly all?: boolean;
  /** Only values of at least so many decoded bytes. */
  readonly minSize?: number;
  /** Only values whose decoded bytes match, read as text. */
  readonly match?: RegExp;
  /** Give values as soon as a stream pauses, as for a log that is still being written. */
  readonly live?: boolean;
  /** Told of each declared value that does not decode, and each close call on a value's bounds, with its place. */
  readonly onNote?: (note: Note) => void;
}

export interface RevealOptions extends DeepOptions {
  /** Add the start of its SHA-256 to each binary value, so that a diff shows any change. */
  readonly hash?: boolean;
  /** Told of each value whose bounds are a close call, with its line and column. */
  readonly onNote?: (note: Note) => void;
}

export interface FoundValue extends Omit<ListedValue, 'write'> {
  /** Its decoded bytes. Of a stream, a value over 64 KiB must be read before the next is asked for. */
  bytes(): Promise<Uint8Array<ArrayBuffer>>;
}

function createHasher(): Hasher {
  const hash = sha256.create();
  return { update: (chunk) => void hash.update(chunk), digest: () => bytesToHex(hash.digest()) };
}

function checkDeepOptions(options: DeepOptions): void {
  checkOptionsObject(options);
  checkBoolean(options.deep, 'deep');
  checkMaxSize(options.maxSize);
}

/**
 * Every Base64 value in a document, in order. A damaged value or a broken document does not stop it. Leaving the
 * loop early cancels a stream.
 */
export function find(input: Streamable, options: FindOptions = {}): AsyncGenerator<FoundValue, void> {
  checkDeepOptions(options);
  const { deep, maxSize, all, minSize, match, live } = options;
  const onNote = noteSinkOf(options);
  checkBoolean(all, 'all');
  checkBoolean(live, 'live');
  checkOption(
    minSize === undefined || (typeof minSize === 'number' && minSize >= 0),
    'minSize',
    'a number of bytes',
  );
  checkOption(match === undefined || typeof match?.exec === 'function', 'match', 'a RegExp');
  const settings = { deep, maxSize, all, minSize, match, createHasher, isLive: live };
  return consumeEach(input, options, async function* (source) {
    let reads: Promise<unknown> | undefined;
    for await (const { write, ...facts } of findValues(source, settings, onNote)) {
      const bytes: FoundValue['bytes'] = () => {
        const collector = new ByteCollector();
        const read = write(collector.add).then(() => collector.bytes());
        reads = Promise.allSettled([reads, read]).then(() => {});
        return read;
      };
      yield { ...facts, bytes };
      // A read that was begun and not awaited still needs its part of the stream.
      await reads;
    }
  });
}

/**
 * The document with `«the text»` or `«PNG image, 6 × 6, 182 bytes»` where each value was. It is for reading: bytes that
 * are not UTF-8 come out as U+FFFD.
 */
export async function reveal(input: Streamable, options: RevealOptions = {}): Promise<string> {
  checkDeepOptions(options);
  const { deep, maxSize, hash } = options;
  checkBoolean(hash, 'hash');
  const text = new ByteCollector();
  const settings = {
    deep,
    maxSize,
    createHasher: hash ? createHasher : undefined,
    note: noteSinkOf(options),
  };
  await consume([input], options, (source) => revealSource(source, settings, text.add));
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(text.view());
}
