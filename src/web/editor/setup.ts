import { insertNewline, standardKeymap } from '@codemirror/commands';
import { jsonLanguage } from '@codemirror/lang-json';
import {
  closeSearchPanel,
  findNext,
  findPrevious,
  gotoLine,
  openSearchPanel,
  search,
} from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { withLineEnd } from '../exact-text.js';
import { FOLDING } from './folding.js';
import { claimGlosses } from './glosses.js';
import { MARKS } from './marks.js';
import { THEME } from './theme.js';

export interface Setup {
  readonly id: string;
  readonly label: string;
  readonly kind: 'text' | 'json' | 'encoded' | 'hex' | 'tree';
  /** How deep a token's claims lie in this JSON, if it has any. */
  readonly claimDepth?: number;
  readonly isReadOnly: boolean;
  readonly placeholder?: string;
}

/** Spelling checkers and writing aids may send what is typed to a server. */
const PRIVATE = { spellcheck: 'false', autocorrect: 'off', autocapitalize: 'off', 'data-gramm': 'false' };

const SEARCH_KEYS = keymap.of([
  { key: 'Mod-f', run: openSearchPanel, scope: 'editor search-panel' },
  { key: 'Escape', run: closeSearchPanel, scope: 'editor search-panel' },
  { key: 'F3', run: findNext, shift: findPrevious, scope: 'editor search-panel', preventDefault: true },
  { key: 'Mod-g', run: findNext, shift: findPrevious, scope: 'editor search-panel', preventDefault: true },
  { key: 'Mod-Alt-g', run: gotoLine },
]);

const PHRASES = EditorState.phrases.of({
  next: 'Next',
  previous: 'Previous',
  'match case': 'Match case',
  regexp: 'Pattern',
  replace: 'Replace',
  'replace all': 'Replace all',
  close: 'Close the search',
});

/** Lines pasted among other lines take their ends. Text that is pasted alone keeps its own. */
const PASTED_LINE_ENDS = EditorView.clipboardInputFilter.of((text, { doc, selection, lineBreak }) => {
  const isAlone = doc.lines === 1 || selection.main.to - selection.main.from === doc.length;
  return isAlone ? text : withLineEnd(text, lineBreak);
});

/** Left to replace a selection itself, Chromium copies its colour into an inline style, against the policy. */
const TYPING_OVER = EditorView.domEventHandlers({
  beforeinput({ inputType, data, isComposing }, view) {
    const { state } = view;
    if (state.readOnly) return true;
    if (inputType !== 'insertText' || !data || isComposing || state.selection.main.empty) return false;
    view.dispatch(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

// Outside JSON, Enter adds no indent: every space would be encoded.
const PLAIN_ENTER = keymap.of([{ key: 'Enter', run: insertNewline, shift: insertNewline }]);

const GUTTER = lineNumbers();

const ALWAYS: Extension = [
  keymap.of(standardKeymap),
  SEARCH_KEYS,
  search({ top: true, literal: true }),
  PHRASES,
  PASTED_LINE_ENDS,
  TYPING_OVER,
  highlightSpecialChars(),
  MARKS,
  THEME,
];

export function extensionsOf({
  id,
  label,
  kind,
  claimDepth,
  isReadOnly,
  placeholder: hint,
}: Setup): Extension {
  return [
    kind === 'json' ? jsonLanguage : PLAIN_ENTER,
    kind === 'hex' ? [] : [kind === 'tree' ? FOLDING : GUTTER, EditorView.lineWrapping],
    claimDepth ? claimGlosses(claimDepth) : [],
    hint ? placeholder(hint) : [],
    EditorState.readOnly.of(isReadOnly),
    EditorView.editorAttributes.of({ ...PRIVATE, class: kind }),
    EditorView.contentAttributes.of({
      ...PRIVATE,
      id,
      'aria-label': label,
      tabindex: '0',
      // A phone raises no keyboard over text that cannot be changed.
      ...(isReadOnly && { inputmode: 'none' }),
    }),
    ALWAYS,
  ];
}
