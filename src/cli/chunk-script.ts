import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** Bytecode fits only the engine that made it. */
export function cachePathOf(chunkPath: string): string {
  return `${chunkPath}.${process.platform}-${process.arch}-${process.versions.v8}.cache`;
}

/** One file of the bundled command, which is a CommonJS function in ASCII. V8 ignores `cachedData` that does not fit. */
export function scriptOf(chunkPath: string, cachedData?: Buffer): Script {
  return new Script(readFileSync(chunkPath, 'latin1'), { filename: chunkPath, cachedData });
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
    const cache = cachePathOf(path);
    const script = scriptOf(path, existsSync(cache) ? readFileSync(cache) : undefined);
    scripts?.set(path, script);
    script.runInThisContext()(chunk, load, path, folder);
    return chunk;
  };
  load('./main.cjs');
}
