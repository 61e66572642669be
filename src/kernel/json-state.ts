// Where a JSON scan stands. The TypeScript scanner and the kernel both compile this file, and hand these
// numbers back and forth.

/** At the start, or after a colon. */
export const VALUE = 0;
/** After `[`. */
export const FIRST_ELEMENT = 1;
/** After a comma in an array. */
export const NEXT_ELEMENT = 2;
/** After `{`. */
export const FIRST_KEY = 3;
/** After a comma in an object. */
export const NEXT_KEY = 4;
export const AFTER_KEY = 5;
export const AFTER_VALUE = 6;
/** Inside a string, between characters. */
export const IN_KEY = 7;
export const IN_STRING = 8;
