import { MODES, type Mode } from '../model/settings.js';

/** The mode that the address asks for, as `#decode` does. The page never writes to the address. */
export function modeInAddress(): Mode | undefined {
  return MODES.find((mode) => location.hash.toLowerCase() === `#${mode}`);
}
