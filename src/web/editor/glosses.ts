import type { Extension } from '@codemirror/state';
import {
  Decoration,
  type EditorView,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
  WidgetType,
} from '@codemirror/view';
import { meaningOf } from '../model/claim-words.js';

class Gloss extends WidgetType {
  constructor(readonly text: string) {
    super();
  }

  override eq({ text }: Gloss): boolean {
    return text === this.text;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { className: 'gloss', textContent: this.text });
  }
}

/** Explains each standard member of a token at the end of its line. Only members at `depth` are the token's own. */
export function claimGlosses(depth: number): Extension {
  const matcher = new MatchDecorator({
    regexp: new RegExp(`^ {${2 * depth}}"(\\w+)": *(.*)$`, 'g'),
    decorate(add, _, to, [, name, value]) {
      const meaning = meaningOf(name, value);
      if (meaning) add(to, to, Decoration.widget({ widget: new Gloss(meaning), side: 1 }));
    },
  });
  return ViewPlugin.define(
    (view: EditorView) => ({
      glosses: matcher.createDeco(view),
      update({ docChanged, viewportChanged }: ViewUpdate) {
        if (docChanged || viewportChanged) this.glosses = matcher.createDeco(view);
      },
    }),
    { decorations: ({ glosses }) => glosses },
  );
}
