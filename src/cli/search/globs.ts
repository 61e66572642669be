import { isAbsolute, relative, sep } from 'node:path';
import { quoted } from '../../core/wording.js';
import { wrongUsage } from '../failure.js';
import { entered, type Level, leavesOut, type RuleMaker } from './ignore-rules.js';

/** An escaped character, a class, or in the group one of the signs of `{a,b}`. */
const PIECE = /\\.|\[!?\]?[^\]]*\]|([{,}[])/g;

/** The globs that `*.{js,ts}` stands for. */
function alternativesOf(glob: string, given = glob): string[] {
  const cuts: number[] = [];
  let depth = 0;
  for (const { 1: sign, index } of glob.matchAll(PIECE)) {
    if (sign === '[')
      throw wrongUsage(`the glob ${quoted(given)} has a [ that is not closed`, 'write \\[ for the sign');
    if (sign === '{') depth++;
    if (sign && depth === 1) cuts.push(index);
    if (sign !== '}' || depth === 0 || --depth > 0) continue;
    const [before, after] = [glob.slice(0, cuts[0]), glob.slice(index + 1)];
    return cuts
      .slice(1)
      .flatMap((cut, at) => alternativesOf(before + glob.slice(cuts[at] + 1, cut) + after, given));
  }
  if (depth > 0)
    throw wrongUsage(`the glob ${quoted(given)} has a { that is not closed`, 'write \\{ for the sign');
  return [glob];
}

/** What `--glob` says of the entries of one folder. As in ripgrep, the last glob that matches decides. */
export class Globs {
  private constructor(
    private readonly level: Level,
    private readonly hasChoice: boolean,
  ) {}

  /** For a folder that the user named. Globs are matched against paths from the working folder. */
  static of(globs: readonly string[], folder: string, makeRules: RuleMaker): Globs {
    // A glob chooses what the same line in an ignore file would leave out, so each is turned round.
    const lines = globs
      .flatMap((glob) => alternativesOf(glob))
      .map((glob) => glob.replace(/^(!?)\.\//, '$1/'))
      .map((glob) => (glob.startsWith('!') ? glob.slice(1).replace(/^[#!]/, '\\$&') : `!${glob}`));
    const fromHere = relative('.', folder);
    const names = (isAbsolute(folder) && fromHere.startsWith('..') ? folder : fromHere).split(sep);
    const level = names
      .filter((name) => name !== '' && name !== '..')
      .reduce(entered, { rules: makeRules(lines), prefix: '' });
    return new Globs(
      level,
      globs.some((glob) => !glob.startsWith('!')),
    );
  }

  inside(name: string): Globs {
    return new Globs(entered(this.level, name), this.hasChoice);
  }

  /** `undefined` if the globs leave it to the other rules. Once a glob chooses some files, the rest are left out. */
  leavesOut(name: string, isFolder: boolean): boolean | undefined {
    return leavesOut(this.level, name, isFolder) ?? (this.hasChoice && !isFolder ? true : undefined);
  }
}
