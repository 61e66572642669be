import { KIB } from '../../core/limits.js';
import { loadKernel } from '../../kernel/load.js';
import type { Stops } from '../../text/stops.js';

/** The most that the kernel takes at once. */
const WINDOW = 64 * KIB;

/** A mark or a run that starts this near a window's end may be cut by it, so every offset there is a stop. */
const EDGE = 8;

/**
 * Adds the stops in `text`, which starts at the offset `at`; with `isLoose`, also the runs that count only as a whole
 * field. Where the kernel declines, every offset is one.
 */
export function addStops(stops: Stops, text: Uint8Array, at: number, isLoose: boolean): void {
  for (let start = 0; start < text.length; start += WINDOW) {
    const window = text.subarray(start, start + WINDOW);
    const found = loadKernel()?.findStops(window, isLoose);
    const edge = found ? window.length - EDGE : 0;
    for (const index of found ?? []) if (index < edge) stops.add(at + start + index);
    for (let index = edge; index < window.length; index++) stops.add(at + start + index);
  }
}
