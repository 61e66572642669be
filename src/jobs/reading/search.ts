import { isPlain } from '../../formats/list.js';
import { rivalOfLines } from '../../values/segmenter/whole.js';
import type { Site } from '../../values/site.js';
import type { Source } from '../types.js';
import { OpenedInput } from './opened-input.js';

/** Opens an input for `find` or `reveal`, which take any file, binary or not. */
export function openForSearch(
  source: Source,
  maxSize: number | undefined,
  isLive: boolean,
): Promise<OpenedInput> {
  return OpenedInput.open(source, { maxSize, isLive, isLenient: true });
}

/** Whether the input reads as plain Base64, is not blank, and lies whole in the head. */
export function isShortPlainInput({ format, head }: OpenedInput): boolean {
  return isPlain(format) && head.isWhole && head.start < head.text.length;
}

/**
 * For a job that lists or changes values: the site of an input that is plain Base64 and nothing else. A list of
 * values, which `decode` would join, is left to the text scanner, as is all that is longer than the head.
 */
export async function plainSiteOf(input: OpenedInput): Promise<Site | undefined> {
  if (!isShortPlainInput(input)) return undefined;
  const count = await input.countValuesInHead();
  if (count > 1) return undefined;
  const site = input.openOnlySite();
  if (count === 1 && !site.evidence.basis) return undefined;
  // An indent is no part of the value, unless it is a lost "+".
  const isIndented = input.head.text.slice(site.start, input.head.start) !== ' ';
  const rival = site.notes?.length ? rivalOfLines(input.head.text) : undefined;
  return { ...site, start: isIndented ? input.head.start : site.start, notes: [], rival };
}
