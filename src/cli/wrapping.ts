import { cellWidth, PLAIN } from './io/printable.js';

/** Help and descriptions fit the narrowest terminal in common use. */
export const COLUMNS = 80;

/** The longest start of `text` that takes at most `width` cells. */
function startOf(text: string, width: number): string {
  if (PLAIN.test(text.slice(0, width + 1))) return text.slice(0, width);
  let start = '';
  let used = 0;
  for (const character of text) {
    used += cellWidth(character);
    if (used > width) break;
    start += character;
  }
  return start;
}

/** One line of printable text, broken at spaces. A word that is wider than a line gets a line of its own. */
export function brokenAtSpaces(text: string, width: number): string[] {
  if (cellWidth(text) <= width) return [text];
  const lines = [''];
  for (const [word] of text.trimEnd().matchAll(/ *[^ ]+/g)) {
    const line = lines[lines.length - 1];
    if (line && cellWidth(line + word) > width) lines.push(word.trimStart());
    else lines[lines.length - 1] += word;
  }
  return lines;
}

/** The same, but such a word is split, if possible at a mark such as "/". */
export function wrapped(text: string, width: number): string[] {
  return brokenAtSpaces(text, width).flatMap((whole) => {
    const pieces: string[] = [];
    let line = whole;
    for (let start = startOf(line, width); start !== line; start = startOf(line, width)) {
      const mark = start.search(/[^\p{L}\p{N}\s\\][\p{L}\p{N}]*$/u) + 1;
      const end = mark > start.length / 2 && start.charCodeAt(mark - 1) < 0x80 ? mark : start.length;
      pieces.push(line.slice(0, end));
      line = line.slice(end);
    }
    return [...pieces, line];
  });
}

/** The words that fit, and an ellipsis if there are more. */
export function shortened(text: string, width: number): string {
  if (cellWidth(text) <= width) return text;
  const start = startOf(text, width - 1);
  const space = text.lastIndexOf(' ', start.length);
  return `${space > width / 2 ? start.slice(0, space) : start}…`;
}

/** Printable text in at most `width` cells, with an ellipsis for its end if that does not fit. */
export function cutEnd(text: string, width: number): string {
  return cellWidth(text) <= width ? text : `${startOf(text, Math.max(0, width - 1))}…`;
}

/** The same, with the ellipsis for its start. */
export function cutStart(text: string, width: number): string {
  const reversed = (characters: string): string => [...characters].reverse().join('');
  return reversed(cutEnd(reversed(text), width));
}

/** `text` beside its label, in a column that starts at `indent`. A label that is too long gets its own line. */
export function beside(label: string, indent: number, lines: readonly string[]): string {
  const margin = `\n${' '.repeat(indent)}`;
  return `${label.length < Math.max(indent, 1) ? label.padEnd(indent) : label + margin}${lines.join(margin)}\n`;
}
