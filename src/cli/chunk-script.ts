import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** Bytecode fits only the engine that made it. */
export function cachePathOf(chunkPath: string): string {
  return `${chunkPath}.${process.platform}-${process.arch}-${process.versions.v8}.cache`;
}

/** Every file is read into this one buffer, because touching fresh memory costs more than the read does. */
let buffer = Buffer.allocUnsafeSlow(512 * 1024);

/** A file's bytes, until the next call. */
function borrowFile(path: string): Buffer {
  const fd = openSync(path, 'r');
  try {
    for (let length = 0; ; ) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], 2 * length);
      const count = readSync(fd, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
  } finally {
    closeSync(fd);
  }
}

/** One file of the bundled command, which is a CommonJS function in ASCII. V8 ignores a cache that does not fit. */
export function scriptOf(chunkPath: string, cachePath?: string): Script {
  const code = borrowFile(chunkPath).toString('latin1');
  const cachedData = cachePath && existsSync(cachePath) ? borrowFile(cachePath) : undefined;
  return new Script(code, { filename: chunkPath, cachedData });
}

/** Starts the command in `folder`. `scripts` gets each of its files that is loaded, by path. */
export function launch(
  folder: string,
  require: (id: string) => unknown,
  scripts?: Map<string, Script>,
): void {
  const loaded = new Map<string, object>();
  const load = (id: string): unknown => {
    if (!id.startsWith('./')) return require(id);
    const known = loaded.get(id);
    if (known) return known;
    const chunk = {};
    loaded.set(id, chunk);
    const path = join(folder, id);
    const script = scriptOf(path, cachePathOf(path));
    scripts?.set(path, script);
    script.runInThisContext()(chunk, load, path, folder);
    return chunk;
  };
  load('./main.cjs');
}
