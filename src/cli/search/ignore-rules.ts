import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { pathIn } from '../io/paths.js';

/** Where rules conflict, the later file wins. */
const RULE_FILES = ['.git/info/exclude', '.gitignore', '.ignore'];

/** The rules of one folder, and the path from there to the current folder: empty, or ending in "/". */
interface Level {
  readonly rules: Ignore;
  readonly prefix: string;
}

/** An unreadable rule file counts as empty, so that no value is missed because of it. */
function textOf(path: string): string {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** The folders above this one, from its repository's root down; none outside a repository. */
function parentsOf(folder: string): string[] {
  const parents: string[] = [];
  for (let at = folder; !existsSync(join(at, '.git')); at = dirname(at)) {
    if (dirname(at) === at) return [];
    parents.unshift(dirname(at));
  }
  return parents;
}

async function rulesIn(folder: string): Promise<Ignore | undefined> {
  const texts = RULE_FILES.map((name) => textOf(pathIn(folder, name))).filter(Boolean);
  if (texts.length === 0) return undefined;
  const { default: ignore } = await import('ignore');
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(
    texts.map((text) => text.replace(/^\ufeff/, '')).join('\n'),
  );
}

/**
 * `ignore` matches everything under an ignored folder. So when such a folder is searched anyway, because the user
 * named it or a deeper rule allows it, a "!" rule is added for it.
 */
function entered({ rules, prefix }: Level, name: string): Level {
  const path = `${prefix}${name}/`;
  if (rules.ignores(path)) rules.add(`!/${path.replace(/[\\*?[\]]/g, '\\$&')}`);
  return { rules, prefix: path };
}

/** What `.gitignore` and `.ignore` files say of the entries of one folder. */
export class IgnoreRules {
  /** The nearest first. */
  private constructor(private readonly levels: readonly Level[]) {}

  /** For a folder that the user named. */
  static async of(folder: string): Promise<IgnoreRules> {
    const real = realpathSync(folder);
    const [root = real] = parentsOf(real);
    let rules = await new IgnoreRules([]).#withOwn(root);
    let path = root;
    for (const name of relative(root, real).split(sep).filter(Boolean)) {
      path = join(path, name);
      rules = await rules.inside(path, name);
    }
    return rules;
  }

  /** For the folder `name` in this one. A repository inside another starts afresh. */
  inside(path: string, name: string): Promise<IgnoreRules> {
    const inherited = existsSync(pathIn(path, '.git')) ? [] : this.levels;
    return new IgnoreRules(inherited.map((level) => entered(level, name))).#withOwn(path);
  }

  ignores(name: string, isFolder: boolean): boolean {
    for (const { rules, prefix } of this.levels) {
      const { ignored, unignored } = rules.test(prefix + name + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  async #withOwn(folder: string): Promise<IgnoreRules> {
    const rules = await rulesIn(folder);
    return rules ? new IgnoreRules([{ rules, prefix: '' }, ...this.levels]) : this;
  }
}
