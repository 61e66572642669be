import { KIB, MIB } from '../core/limits.js';

/** The most text that goes into the input's editor. More is held like a file. */
export const MOST_EDITED = 10 * MIB;

/** The largest result that is shown and copied, always whole. The Base64 of any edited file fits. */
export const MOST_SHOWN = 16 * MIB;

/** How much is shown of anything larger. */
export const START_SIZE = 4 * KIB;

/** The most files, values or entries of an archive that are listed. */
export const MOST_LISTED = 500;
