import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { Failure, systemFailure } from '../failure.js';
import { pathIn, tryStat } from '../io/paths.js';
import { Globs } from './globs.js';
import { IgnoreRules, loadRuleMaker } from './ignore-rules.js';

export interface WalkSettings {
  readonly hidden?: boolean;
  readonly noIgnore?: boolean;
  readonly globs?: readonly string[];
  /** Whether this run writes into a folder, which is then left out. */
  isOutput(folder: string): boolean;
}

/** One thing to search, or to report in its turn. */
export interface Entry {
  readonly path: string;
  /** The user named it, so it is searched whatever it is. */
  readonly isNamed?: boolean;
  /** Why it cannot be read. */
  readonly failure?: unknown;
}

interface Filters {
  readonly rules?: IgnoreRules;
  readonly globs?: Globs;
}

function* filesIn(folder: string, inherited: Filters, settings: WalkSettings): Generator<Entry> {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    return yield { path: folder, failure: systemFailure(`cannot read ${folder}`, error) };
  }
  const { globs } = inherited;
  const rules = inherited.rules?.withOwn(folder, (name) => entries.some((entry) => entry.name === name));
  // By code unit, so that the order is the same in every locale.
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name } = entry;
    const isFolder = entry.isDirectory();
    const isHidden = name.startsWith('.') && !settings.hidden;
    if (globs?.leavesOut(name, isFolder) ?? rules?.leavesOut(name, isFolder) ?? isHidden) continue;
    const path = folder === '.' ? (name === '-' ? './-' : name) : pathIn(folder, name);
    if (name.includes('\ufffd') && !existsSync(path)) {
      const hint = 'rename it, or give it as standard input';
      yield { path, failure: new Failure(`cannot read ${path}: its name is not UTF-8`, hint) };
    } else if (entry.isFile()) yield { path };
    else if (isFolder && !settings.isOutput(path))
      yield* filesIn(path, { rules: rules?.inside(name), globs: globs?.inside(name) }, settings);
  }
}

/** The paths, with each folder replaced by the regular files under it, in a stable order. Links are not followed. */
export async function walk(paths: readonly string[], settings: WalkSettings): Promise<Iterator<Entry>> {
  const { noIgnore, globs } = settings;
  const folders = new Set(paths.filter((path) => path !== '-' && tryStat(path)?.isDirectory()));
  const makeRules = folders.size > 0 && (globs || !noIgnore) ? await loadRuleMaker() : undefined;
  const filtersOf = (folder: string): Filters => ({
    rules: makeRules && !noIgnore ? IgnoreRules.above(folder, makeRules) : undefined,
    globs: makeRules && globs && Globs.of(globs, folder, makeRules),
  });
  return (function* () {
    for (const path of paths) {
      if (folders.has(path)) yield* filesIn(path, filtersOf(path), settings);
      else yield { path, isNamed: true };
    }
  })();
}
