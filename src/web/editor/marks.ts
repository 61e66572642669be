import { type EditorState, type Range, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export interface MarkedValue extends Stretch {
  readonly key: string;
  readonly isChosen: boolean;
}

/** What a job has found in the text, by the editor's positions. */
export interface Marks {
  readonly fault?: number;
  readonly values?: readonly MarkedValue[];
}

/** A fault at the end of a line has no character to mark. */
class MissingCharacter extends WidgetType {
  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { className: 'fault' });
  }
}

/** The character at `from`, which may be two code units, or nothing at the end of a line. */
export function characterAt({ doc }: EditorState, from: number): Stretch {
  return { from, to: from + (/^[^\n]/u.exec(doc.sliceString(from, from + 2))?.[0].length ?? 0) };
}

function decorationsOf(state: EditorState, { fault, values = [] }: Marks): DecorationSet {
  const ranges: Range<Decoration>[] = values
    .filter(({ from, to }) => to > from)
    .map(({ from, to, key, isChosen }) =>
      Decoration.mark({ class: isChosen ? 'value chosen' : 'value', key }).range(from, to),
    );
  if (fault !== undefined) {
    const { from, to } = characterAt(state, fault);
    const look =
      to > from
        ? Decoration.mark({ class: 'fault' })
        : Decoration.widget({ widget: new MissingCharacter(), side: 1 });
    ranges.push(look.range(from, to));
  }
  return Decoration.set(ranges, true);
}

export const setMarks = StateEffect.define<Marks>();

/** Marks move with the text until the next job sets them again, so that typing does not make them blink. */
export const MARKS = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, state }) {
    const given = effects.findLast((effect) => effect.is(setMarks));
    return given ? decorationsOf(state, given.value) : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The key of the marked value that a position lies in. */
export function keyAt(state: EditorState, position: number): string | undefined {
  let key: string | undefined;
  state.field(MARKS).between(position, position, (_, __, { spec }) => {
    key ??= spec.key;
  });
  return key;
}
