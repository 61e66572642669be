import { type BigIntStats, statSync } from 'node:fs';

/** Unlike `path.join`, leaves `..` alone: after a symlink, only the system knows where it leads. */
export function pathIn(directory: string, name: string): string {
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

export function temporaryPathIn(directory: string): string {
  return pathIn(directory, `.sextet-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** The same for every path to one file. Windows numbers files with 64 bits, which a `number` would round. */
export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** `undefined` on any error, which is reported later, when the path is opened. */
export function tryStat(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** The identities of those paths that lead to a file. The others fail when their turn comes. */
export function identitiesOf(paths: readonly string[]): Set<string> {
  const files = paths.flatMap((path) => (path !== '-' && tryStat(path)) || []);
  return new Set(files.map(identityOf));
}
