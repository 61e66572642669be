import type { Site } from '../../values/site.js';

/** A site with the text around it. The texts are byte strings of some KiB at most. */
export interface Surroundings {
  readonly site: Site;
  readonly before: string;
  readonly after: string;
  /** The syntax of the document, where that decides how a string is written. */
  readonly syntax?: 'yaml' | 'json';
}

/** The part of the value's first line that comes before it. */
export function lineBefore({ before }: Pick<Surroundings, 'before'>): string {
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

export function lineEndingOf({ before, after }: Pick<Surroundings, 'before' | 'after'>): string {
  return /\r\n?|\n/.exec(after)?.[0] ?? /\r\n?|\n/.exec(before.slice(1))?.[0] ?? '\n';
}
