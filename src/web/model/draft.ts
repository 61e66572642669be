import { history } from '@codemirror/commands';
import { Compartment, EditorState } from '@codemirror/state';
import { BOM, type ExactText, lineEndOf, type UnicodeForm } from '../exact-text.js';

/** Text in an editor, with what it takes to give its exact bytes back. */
export interface Draft {
  /**
   * The text and its undo history. Only one kind of line end parts its lines, so in mixed text each CR stays
   * a character of its own.
   */
  readonly editor: EditorState;
  /** Kept out of the editor, where typing at the start would move it into the text. */
  readonly hasBom: boolean;
  readonly charset: UnicodeForm;
  readonly name?: string;
  /** It differs from the file that it is named after. */
  readonly isEdited?: boolean;
  /** The same for every edit of one text. */
  readonly origin: object;
}

/** Filled by the view that shows the draft. */
export const VIEW_SETUP = new Compartment();

export function draftOf(given: string | ExactText): Draft {
  const { text, charset, name }: ExactText =
    typeof given === 'string' ? { text: given, charset: 'utf-8' } : given;
  const hasBom = text.startsWith(BOM);
  const lineEnd = lineEndOf(text);
  const editor = EditorState.create({
    doc: hasBom ? text.slice(1) : text,
    extensions: [
      EditorState.lineSeparator.of(!lineEnd || lineEnd === 'mixed' ? '\n' : lineEnd),
      history(),
      VIEW_SETUP.of([]),
    ],
  });
  return { editor, hasBom, charset, name, origin: {} };
}

export function exactOf({ editor, hasBom, charset, name }: Draft): ExactText {
  return { text: (hasBom ? BOM : '') + editor.sliceDoc(), charset, name };
}

/** The editor's position for an offset that a job gives. A job counts a BOM, and both characters of a CRLF. */
export function positionOf({ editor: { doc, lineBreak }, hasBom, charset }: Draft, offset: number): number {
  const index = Math.max(0, (charset === 'utf-8' ? offset : offset >> 1) - Number(hasBom));
  if (lineBreak.length === 1) return Math.min(index, doc.length);
  let [low, high] = [1, doc.lines];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (doc.line(middle).from + middle - 1 <= index) low = middle;
    else high = middle - 1;
  }
  return Math.min(index - (low - 1), doc.line(low).to);
}

/** Enough to choose colours by. */
export function startsLikeJson({ editor }: Draft): boolean {
  return /^\s*(?:\{|\[\s*(?:[[{"\d\]-]|true|false|null|$))/.test(editor.doc.sliceString(0, 200));
}
