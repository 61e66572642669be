import type { Problem } from '../protocol.js';
import type { Settings } from './settings.js';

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
