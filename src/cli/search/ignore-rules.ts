import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Ignore } from 'ignore';
import { pathIn } from '../io/paths.js';

/** Makes the rules of some lines in the syntax of `.gitignore`. */
export type RuleMaker = (lines: string | readonly string[]) => Ignore;

export async function loadRuleMaker(): Promise<RuleMaker> {
  const { default: ignore } = await import('ignore');
  return (lines) => ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);
}

/** One set of rules, and the path from their folder to the current one: empty, or ending in "/". */
export interface Level {
  readonly rules: Ignore;
  readonly prefix: string;
}

/**
 * `ignore` matches everything under an ignored folder. So when such a folder is searched anyway, because the user
 * named it or another rule allows it, a "!" rule is added for it.
 */
export function entered({ rules, prefix }: Level, name: string): Level {
  const path = `${prefix}${name}/`;
  if (rules.ignores(path)) rules.add(`!/${path.replace(/[\\*?[\]]/g, '\\$&')}`);
  return { rules, prefix: path };
}

/** Whether the rules leave out an entry, or allow it with a "!"; `undefined` if none matches. */
export function leavesOut({ rules, prefix }: Level, name: string, isFolder: boolean): boolean | undefined {
  const { ignored, unignored } = rules.test(prefix + name + (isFolder ? '/' : ''));
  return ignored || (unignored ? false : undefined);
}

/** An unreadable file counts as empty, so that no value is missed because of it. */
function readIfPresent(path: string): string {
  try {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return isFile ? readFileSync(path, 'utf8').replace(/^\ufeff/, '') : '';
  } catch {
    return '';
  }
}

/** In a worktree or a submodule, `.git` is a file that names git's folder. A worktree shares its main one's rules. */
function excludeFileOf(root: string): string {
  const own = resolve(root, /^gitdir: (.+)/.exec(readIfPresent(pathIn(root, '.git')))?.[1] ?? '.git');
  return resolve(own, readIfPresent(pathIn(own, 'commondir')).trim(), 'info/exclude');
}

/** What the ignore files say of the entries of one folder. */
export class IgnoreRules {
  /** Each list has the nearest first. As in ripgrep, any `.ignore` outranks all of git's files. */
  private constructor(
    private readonly makeRules: RuleMaker,
    private readonly general: readonly Level[],
    private readonly git: readonly Level[],
  ) {}

  /** What a folder that the user named inherits from those above it. Git's files count only in a repository. */
  static above(folder: string, makeRules: RuleMaker): IgnoreRules {
    const path: string[] = [realpathSync(folder)];
    while (dirname(path[0]) !== path[0]) path.unshift(dirname(path[0]));
    let rules = new IgnoreRules(makeRules, [], []);
    let isInRepository = false;
    for (const [index, parent] of path.slice(0, -1).entries()) {
      isInRepository ||= existsSync(pathIn(parent, '.git'));
      const has = (name: string): boolean =>
        (isInRepository || name === '.ignore') && existsSync(pathIn(parent, name));
      rules = rules.withOwn(parent, has).inside(basename(path[index + 1]));
    }
    return rules;
  }

  /** With the rules of the current folder, which `has` some entries. Git's rules start afresh in each repository. */
  withOwn(folder: string, has: (name: string) => boolean): IgnoreRules {
    const read = (path: string): Level[] => {
      const text = readIfPresent(path);
      return text ? [{ rules: this.makeRules(text), prefix: '' }] : [];
    };
    const own = (name: string): Level[] => (has(name) ? read(pathIn(folder, name)) : []);
    return new IgnoreRules(
      this.makeRules,
      [...own('.ignore'), ...this.general],
      [...own('.gitignore'), ...(has('.git') ? read(excludeFileOf(folder)) : this.git)],
    );
  }

  /** What the folder `name` in this one inherits. */
  inside(name: string): IgnoreRules {
    const enter = (level: Level): Level => entered(level, name);
    return new IgnoreRules(this.makeRules, this.general.map(enter), this.git.map(enter));
  }

  /** `undefined` if no rule matches. */
  leavesOut(name: string, isFolder: boolean): boolean | undefined {
    let verdict: boolean | undefined;
    for (const level of this.general) verdict ??= leavesOut(level, name, isFolder);
    for (const level of this.git) verdict ??= leavesOut(level, name, isFolder);
    return verdict;
  }
}
