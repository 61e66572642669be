import { cellWidth } from '../io/printable.js';

/** As many of the characters as leave one cell of `width` free. */
function fitting(characters: readonly string[], width: number): string[] {
  let used = 0;
  const count = characters.findIndex((character) => {
    used += cellWidth(character);
    return used >= width;
  });
  return characters.slice(0, count);
}

/** Printable text in at most `width` cells, with "…" for its end if that does not fit. */
export function cutEnd(text: string, width: number): string {
  return cellWidth(text) <= width ? text : `${fitting([...text], width).join('')}…`;
}

/** The same, with "…" for its start. */
export function cutStart(text: string, width: number): string {
  return cellWidth(text) <= width
    ? text
    : `…${fitting([...text].reverse(), width)
        .reverse()
        .join('')}`;
}
