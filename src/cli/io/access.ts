import { spawnSync } from 'node:child_process';
import { type BigIntStats, chmodSync, chownSync, existsSync } from 'node:fs';

// Node has no calls for ACLs or extended attributes, so the system's own `cp` and `ls` are asked.

const OWNER_ONLY = 0o700;
const OTHERS = 0o007;
const PERMISSIONS = 0o777;
const STICKY = 0o1000;
const SET_IDS = 0o6000;

/** A file that is about to be replaced. */
export interface OldFile {
  readonly path: string;
  readonly stats: BigIntStats;
}

/** What it printed; `undefined` if it failed. The system's own is preferred to one that PATH may hold or lack. */
function runTool(name: string, flags: readonly string[], ...paths: string[]): string | undefined {
  const tool = [`/bin/${name}`, `/usr/bin/${name}`].find((path) => existsSync(path)) ?? name;
  const { status, stdout } = spawnSync(tool, [...flags, '--', ...paths], {
    encoding: 'latin1',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return status === 0 ? stdout : undefined;
}

/** GNU's `cp` counts the ACL as part of the mode, and also takes off one that the new file inherited. */
function copyAttributes(what: string, from: string, to: string): boolean {
  return runTool('cp', ['--attributes-only', `--preserve=${what}`], from, to) !== undefined;
}

function giveTo(path: string, owner: number, group: number): boolean {
  try {
    chownSync(path, owner, group);
    return true;
  } catch {
    // The result is then its writer's, as any new file is.
    return false;
  }
}

/** The permissions that give nobody more than the old file did, where its ACL or its group could not be kept. */
function narrowed({ path, stats }: OldFile): { permissions: number; hasAcl: boolean } {
  const mode = Number(stats.mode);
  // An ACL may deny one user what the mode gives to all others. macOS shows it on further lines.
  const hasAcl = /^\S{10}\+|\n 0: /.test(
    runTool('ls', [process.platform === 'darwin' ? '-lde' : '-ld'], path) ?? '',
  );
  // With an ACL that cannot be seen, the group's bits are only the most that any of its entries allows.
  const shared = (mode >> 3) & mode & OTHERS;
  return { permissions: (mode & OWNER_ONLY) | (hasAcl ? 0 : (shared << 3) | shared), hasAcl };
}

/**
 * Gives the private file at `path` the owner, mode, ACL and extended attributes of the one that it will replace.
 * Returns what could not be kept, each as the end of a sentence about the file. Then nobody gains access.
 */
export function copyAccess(old: OldFile, path: string): { hasOwner: boolean; losses: string[] } {
  const [uid, gid, mode] = [old.stats.uid, old.stats.gid, old.stats.mode].map(Number);
  const hasOwner = giveTo(path, uid, gid);
  // Only root may give a file away, but any member of its group may keep that.
  const hasGroup = hasOwner || giveTo(path, -1, gid);
  // Set-user-ID and set-group-ID would lend the writer's rights in place of the owner's.
  const special = mode & (STICKY | (hasOwner ? SET_IDS : 0));
  const finish = (permissions: number, ...losses: string[]): ReturnType<typeof copyAccess> => {
    chmodSync(path, special | permissions);
    return { hasOwner, losses };
  };
  const permissions = mode & PERMISSIONS;
  if (process.platform === 'win32') return finish(permissions);
  if (hasGroup && copyAttributes('mode,xattr', old.path, path)) return finish(permissions);
  if (hasGroup && copyAttributes('mode', old.path, path))
    return finish(permissions, 'could not keep its extended attributes');
  const safe = narrowed(old);
  // Only Linux's ACLs hide behind the group's bits, and elsewhere `ls` shows every one.
  if (hasGroup && !safe.hasAcl && process.platform !== 'linux') return finish(permissions);
  if (!safe.hasAcl && safe.permissions === permissions) return finish(permissions);
  const lost = safe.hasAcl ? 'its ACL' : hasGroup ? 'any ACL that it had' : 'its group';
  const octal = safe.permissions.toString(8).padStart(3, '0');
  return finish(
    safe.permissions,
    `could not keep ${lost}, and has mode ${octal} now so that nobody gains access`,
  );
}
