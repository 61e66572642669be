import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** Bytecode fits only the engine that made it. */
export function cachePathOf(chunkPath: string): string {
  return `${chunkPath}.${process.platform}-${process.arch}-${process.versions.v8}.cache`;
}

/** One file of the bundled command as a CommonJS function. V8 ignores `cachedData` that does not fit. */
export function scriptOf(chunkPath: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, __filename, __dirname) {${readFileSync(chunkPath, 'utf8')}\n})`;
  return new Script(source, { filename: chunkPath, cachedData });
}
