import { ByteCollector } from '../../core/bytes.js';
import { formatSize, MIB } from '../../core/limits.js';
import type { KeyOptions } from '../../jobs/token/types.js';
import type { Flags } from '../arguments.js';
import { Failure } from '../failure.js';
import { openFile } from '../io/input.js';

const LARGEST_KEY = MIB;

async function readKeyFile(path: string): Promise<Uint8Array> {
  const input = openFile(path, {}, 'this flag takes the path of a file');
  const bytes = new ByteCollector();
  try {
    for await (const chunk of input.source.chunks) {
      bytes.add(chunk);
      if (bytes.length > LARGEST_KEY)
        throw new Failure(`${input.label} is over ${formatSize(LARGEST_KEY)}, too large for a key`);
    }
  } finally {
    input.close();
  }
  return bytes.view();
}

/** Reads `--key` or `--secret-file` at the first call only, because it may be a pipe. */
export function keyReaderFor({ key, 'secret-file': secret }: Flags): () => Promise<KeyOptions> {
  const read = async (): Promise<KeyOptions> =>
    key !== undefined
      ? { key: await readKeyFile(key) }
      : { secret: secret === undefined ? undefined : await readKeyFile(secret) };
  let keys: Promise<KeyOptions> | undefined;
  return () => {
    keys ??= read();
    return keys;
  };
}

/** `undefined` if neither flag was given. */
export function keysIn(flags: Flags): Promise<KeyOptions> | undefined {
  return (flags.key ?? flags['secret-file']) === undefined ? undefined : keyReaderFor(flags)();
}
