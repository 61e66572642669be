import type { Problem } from '../protocol.js';
import { MENUS } from './menus.js';
import type { Settings } from './settings.js';

const MINIFY = 'minify';

/**
 * The index of a step that failed on what an earlier step wrote. Only the first step reads the input, and only
 * its faults have a place.
 */
export function misplacedStepOf(
  problem: Problem | undefined,
  { mode, steps, undo }: Settings,
): number | undefined {
  const { step = '', offset, code } = problem ?? {};
  const index = steps.indexOf(step, 1);
  const isAboutContent = offset === undefined && code !== 'too-large';
  return mode === 'obfuscate' && !undo && index > 0 && isAboutContent ? index : undefined;
}

/** The same list, with the entry at `from` moved to `to`. */
export function moved<T>(list: readonly T[], from: number, to: number): T[] {
  return list.toSpliced(from, 1).toSpliced(to, 0, list[from]);
}

/**
 * Where a new step goes. Minifying reads the input, and so comes first. Compression goes before the steps at the
 * end that write text, or the result would be binary.
 */
export function placeFor(name: string, steps: readonly string[]): number {
  const writesText = (step: string): boolean =>
    !!MENUS.steps.find((entry) => entry.name === step)?.writesText;
  if (name === MINIFY) return 0;
  if (writesText(name)) return steps.length;
  return steps.findLastIndex((step) => step === MINIFY || !writesText(step)) + 1;
}
