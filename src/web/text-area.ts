// A text area lays out all of its text on the main thread, so only so much is put in one.

/** In plain characters. */
export const MOST_SHOWN = 32 * 1024;

/** Latin, Greek and Cyrillic end here. Later scripts need other fonts, and emoji one of their own. */
const END_OF_PLAIN = 0x530;

/** Roughly what Chromium spends on a code unit, in plain characters. New lines and changes of font are dear. */
function costOf(unit: number, previous: number): number {
  if (unit === 0x0a) return 16;
  if (unit >= 0xd800 && unit <= 0xdfff) return 24;
  if (unit < END_OF_PLAIN) return 1;
  return previous < END_OF_PLAIN ? 40 : 3;
}

/** As much of the text as can be shown without a stutter. */
export function shownStartOf(text: string): string {
  for (let end = 0, cost = 0; end < text.length; end++) {
    cost += costOf(text.charCodeAt(end), text.charCodeAt(end - 1));
    if (cost > MOST_SHOWN) return text.slice(0, end).replace(/\p{Cs}$/u, '');
  }
  return text;
}

export function fitsTextArea(text: string): boolean {
  return text.length <= MOST_SHOWN && shownStartOf(text).length === text.length;
}
