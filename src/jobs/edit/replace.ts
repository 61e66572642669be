import { ByteCollector } from '../../core/bytes.js';
import { checkMaxSize } from '../../core/limits.js';
import { noteSinkOf } from '../../core/notes.js';
import { checkBoolean, checkOption } from '../../core/options.js';
import { decodeUtf8 } from '../../text/utf8.js';
import { type CallOptions, consume, type Streamable } from '../stream-source.js';
import type { KeyOptions } from '../token/types.js';
import { setValue } from './set-job.js';

/** With `key` or `secret`, a token's header or payload can be replaced, and the token is signed again. */
export interface ReplaceOptions extends KeyOptions, CallOptions {
  /** Put the old value's layers back on: nested Base64, gzip, zlib and deflate. */
  readonly deep?: boolean;
  /** Add the key to a Kubernetes Secret or a file of variables, if it is not there. */
  readonly add?: boolean;
  /** Write even where the document says that the value is encrypted. */
  readonly force?: boolean;
  /** The most that is held of a stream or of the new value, or decompressed, in bytes; 256 MiB by default. */
  readonly maxSize?: number;
}

/**
 * The document with `data` as the value that `key` names, spelled as the old one was. Every other byte stays. A
 * string gives a string, and any other input bytes. `key` may be `undefined` where there is only one value.
 *
 * @throws {SextetError} `not-found` or `ambiguous` for the key; `refused` or `too-large` if the result would be broken.
 */
export function replace(
  input: string,
  key: string | undefined,
  data: Streamable,
  options?: ReplaceOptions,
): Promise<string>;
export function replace(
  input: Exclude<Streamable, string>,
  key: string | undefined,
  data: Streamable,
  options?: ReplaceOptions,
): Promise<Uint8Array<ArrayBuffer>>;
export function replace(
  input: Streamable,
  key: string | undefined,
  data: Streamable,
  options?: ReplaceOptions,
): Promise<string | Uint8Array<ArrayBuffer>>;
export async function replace(
  input: Streamable,
  key: string | undefined,
  data: Streamable,
  options: ReplaceOptions = {},
): Promise<string | Uint8Array<ArrayBuffer>> {
  const note = noteSinkOf(options);
  const { deep, add, force, maxSize, secret } = options;
  for (const [name, given] of Object.entries({ deep, add, force })) checkBoolean(given, name);
  const keys = options.key === undefined && secret === undefined ? undefined : { key: options.key, secret };
  checkMaxSize(maxSize);
  checkOption(key === undefined || typeof key === 'string', 'key', 'a string');
  checkOption(key !== undefined || !add, 'key', 'a string, where a key is added');
  checkOption(typeof data === 'string' || (typeof data === 'object' && !!data), 'data', 'a string or bytes');
  const result = new ByteCollector();
  const settings = { pick: key, deep, add, force, keys, maxSize };
  await consume([input, data], options, (document, value) =>
    setValue(document, value, settings, { write: result.add, note }),
  );
  return typeof input === 'string' ? decodeUtf8(result.view()) : result.bytes();
}
