import { foldGutter, foldKeymap, foldService } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { keymap } from '@codemirror/view';

const indentOf = (text: string): number => text.search(/\S|$/);

/** A line holds the lines after it that are indented further. */
const BY_INDENT = foldService.of(({ doc }, start, from) => {
  const { number, text } = doc.lineAt(start);
  const indent = indentOf(text);
  let to = from;
  for (const line of number < doc.lines ? doc.iterLines(number + 1) : []) {
    if (indentOf(line) <= indent) break;
    to += line.length + 1;
  }
  return to > from ? { from, to } : null;
});

/** Lets each branch of a tree be folded away. */
export const FOLDING: Extension = [
  BY_INDENT,
  foldGutter({ openText: '▾', closedText: '▸' }),
  keymap.of(foldKeymap),
];
