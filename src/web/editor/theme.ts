import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

// The page's style sheet does not reach into an editor's shadow root, but its variables do.

const CONTROL = {
  height: '1.75rem',
  margin: '0',
  padding: '0 0.5rem',
  border: '1px solid var(--edge)',
  borderRadius: '0.375rem',
  background: 'var(--surface)',
  boxSizing: 'border-box',
  color: 'var(--ink)',
  font: 'inherit',
};

const FAULT = { borderRadius: '2px', background: 'var(--danger-wash)', boxShadow: '0 2px 0 var(--danger)' };

const LOOK = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-size)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    fontFamily: 'var(--mono)',
    fontVariantLigatures: 'none',
    lineHeight: '1.65',
    scrollbarColor: 'var(--edge) transparent',
    scrollbarWidth: 'thin',
  },
  '.cm-content': { padding: '0.875rem 0', caretColor: 'var(--ink)' },
  '.cm-line': { padding: '0 var(--gutter) 0 0.375rem' },
  // Otherwise lines of Base64 would break early, at each + or / or -.
  '&.encoded .cm-line, .value': { lineBreak: 'anywhere' },
  '&.hex': { fontSize: '0.75rem' },
  '&.hex .cm-line': { paddingLeft: 'var(--gutter)' },
  '.cm-gutters': { border: 'none', background: 'var(--surface)', color: 'var(--faint)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '2.375rem', padding: '0 0.5rem', fontSize: '0.85em' },
  '.cm-gutterElement': { lineHeight: 'calc(1.65 * var(--text-size))' },
  '.cm-placeholder': { color: 'var(--soft)', fontFamily: 'var(--sans)', lineBreak: 'auto' },
  '.gloss': {
    marginLeft: '1.5ch',
    color: 'var(--soft)',
    font: 'italic 0.75rem var(--sans)',
    userSelect: 'none',
  },
  '.cm-foldGutter .cm-gutterElement': { width: '1.75rem', cursor: 'pointer', textAlign: 'right' },
  '.cm-foldPlaceholder': {
    border: 'none',
    background: 'var(--sunken)',
    color: 'var(--ink)',
    padding: '0 0.375rem',
  },
  '.cm-specialChar': { color: 'var(--caution)' },

  '.fault, .fault *': { ...FAULT, color: 'var(--ink)' },
  '.fault:empty': { display: 'inline-block', width: '1ch', height: '1.2em', verticalAlign: 'text-bottom' },
  '.value': { padding: '0.1em 0', borderRadius: '3px', background: 'var(--found)', cursor: 'pointer' },
  '.value.chosen': { background: 'var(--chosen)', boxShadow: '0 2px 0 var(--accent)', cursor: 'text' },
  '.value, .value *': { color: 'var(--ink)' },

  '.cm-searchMatch': { background: 'var(--match)' },
  '.cm-searchMatch-selected': { outline: '2px solid var(--caution)' },
  '.cm-panels': { zIndex: '1', background: 'var(--wash)', color: 'var(--ink)' },
  '.cm-panels.cm-panels-top': { borderBottom: '1px solid var(--line)' },
  '.cm-panel.cm-search': { padding: '0.5rem 2.25rem 0.25rem var(--gutter)', font: '0.8125rem var(--sans)' },
  '.cm-textfield': { ...CONTROL, width: '8.5rem' },
  '.cm-panel :focus-visible': { outline: '2px solid var(--accent)', outlineOffset: '-1px' },
  '.cm-button, .cm-button:active': { ...CONTROL, cursor: 'pointer' },
  '.cm-panel.cm-search label': { display: 'inline-flex', alignItems: 'center', fontSize: 'inherit' },
  '.cm-panel.cm-search input, .cm-panel.cm-search button': { margin: '0 0.25rem 0.25rem 0' },
  '.cm-panel.cm-search [type=checkbox]': { margin: '0 0.25rem', accentColor: 'var(--accent)' },
  '.cm-panel.cm-search [name=select], .cm-panel.cm-search label:has([name=word])': { display: 'none' },
  '.cm-panel.cm-search [name=close]': {
    top: '0.5rem',
    width: '1.75rem',
    height: '1.75rem',
    color: 'var(--soft)',
    fontSize: '1.125rem',
    cursor: 'pointer',
  },
});

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--key)' },
  { tag: tags.string, color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--literal)' },
  { tag: tags.punctuation, color: 'var(--soft)' },
]);

export const THEME: Extension = [LOOK, syntaxHighlighting(COLOURS)];
