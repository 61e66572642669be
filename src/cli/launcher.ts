import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachePathOf, scriptOf } from './chunk-script.js';

// Compiling the command takes longer than a small job does, and Node 20 keeps no compile cache. This loads the
// bundle's files with the bytecode that the build saved, if it was built by this version of Node.

const loaded = new Map<string, object>();

function load(id: string): unknown {
  if (!id.startsWith('./')) return require(id);
  const known = loaded.get(id);
  if (known) return known;
  const chunk = {};
  loaded.set(id, chunk);
  const path = join(__dirname, id);
  const cache = cachePathOf(path);
  scriptOf(path, existsSync(cache) ? readFileSync(cache) : undefined).runInThisContext()(
    chunk,
    load,
    path,
    __dirname,
  );
  return chunk;
}

load('./main.cjs');
