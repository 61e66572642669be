import { type BigIntStats, type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { Failure, systemFailure } from '../failure.js';
import { pathIn } from '../io/paths.js';
import { IgnoreRules } from './ignore-rules.js';

export interface WalkSettings {
  readonly hidden?: boolean;
  readonly noIgnore?: boolean;
  /** Whether this run writes into a folder, which is then left out. */
  isOutput(folder: BigIntStats): boolean;
  /** A folder cannot be read. The walk goes on. */
  onFailure(failure: unknown): Promise<void>;
}

async function* filesIn(
  folder: string,
  rules: IgnoreRules | undefined,
  settings: WalkSettings,
  isNamed = false,
): AsyncGenerator<string> {
  let entries: Dirent[];
  try {
    if (!isNamed && settings.isOutput(statSync(folder, { bigint: true }))) return;
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    return await settings.onFailure(systemFailure(`cannot read ${folder}`, error));
  }
  // By code unit, so that the order is the same in every locale.
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name } = entry;
    if ((name.startsWith('.') && !settings.hidden) || rules?.ignores(name, entry.isDirectory())) continue;
    const path = folder === '.' ? (name === '-' ? './-' : name) : pathIn(folder, name);
    if (name.includes('\ufffd') && !existsSync(path))
      await settings.onFailure(
        new Failure(`cannot read ${path}: its name is not UTF-8`, 'rename it, or give it as standard input'),
      );
    else if (entry.isFile()) yield path;
    else if (entry.isDirectory()) yield* filesIn(path, await rules?.inside(path, name), settings);
  }
}

/** The regular files under a folder, in a stable order. Links are not followed. */
export async function* walk(folder: string, settings: WalkSettings): AsyncGenerator<string> {
  yield* filesIn(folder, settings.noIgnore ? undefined : await IgnoreRules.of(folder), settings, true);
}
