import { redoDepth, undoDepth } from '@codemirror/commands';
import { openSearchPanel } from '@codemirror/search';
import type { EditorState, Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { JSX, Ref } from 'preact';
import { useImperativeHandle, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { characterAt, keyAt, type Marks, setMarks } from '../editor/marks.js';
import { extensionsOf, type Setup } from '../editor/setup.js';
import { type Draft, VIEW_SETUP } from '../model/draft.js';

export interface EditorHandle {
  focus(): void;
  search(): void;
  selectAll(): void;
  /** Selects the character at a position, and takes the focus. */
  goTo(position: number): void;
  /** Scrolls a position into view, and leaves the focus where it is. */
  reveal(position: number): void;
}

interface EditorProps extends Omit<Setup, 'isReadOnly'> {
  readonly draft: Draft;
  /** Absent while they are not known, which leaves the earlier ones up. */
  readonly marks?: Marks;
  readonly handle?: Ref<EditorHandle>;
  /** Absent when the text cannot be changed. */
  onEdit?(transaction: Transaction): void;
  /** The user has tried to change text that cannot be changed. */
  onRefuse?(): void;
  /** The cursor has been put into a marked value. */
  onEnterValue?(key: string): void;
}

const EDITING_KEYS = ['Backspace', 'Delete', 'Enter'];

function createView(
  host: HTMLElement,
  latest: () => EditorProps,
  onEdited: (state: EditorState) => void,
): EditorView {
  // In a shadow root CodeMirror adopts its style sheet. Elsewhere it adds an element, which the policy forbids.
  const root = host.attachShadow({ mode: 'open' });
  const refuse = (): void => void (latest().onEdit || latest().onRefuse?.());
  root.addEventListener('beforeinput', refuse);
  root.addEventListener('cut', refuse);
  // The editor takes these keys itself, so they cause no input event.
  root.addEventListener(
    'keydown',
    (event) => EDITING_KEYS.includes((event as KeyboardEvent).key) && refuse(),
  );
  return new EditorView({
    root,
    parent: root,
    dispatchTransactions(transactions, view) {
      // Not every command asks whether the text may be changed.
      if (view.state.readOnly && transactions.some(({ docChanged }) => docChanged)) return;
      view.update(transactions);
      for (const transaction of transactions) {
        const { docChanged, state } = transaction;
        const { empty, head } = state.selection.main;
        if (docChanged) {
          onEdited(state);
          latest().onEdit?.(transaction);
        } else if (transaction.isUserEvent('select') && empty) {
          const key = keyAt(state, head);
          if (key !== undefined) latest().onEnterValue?.(key);
        }
      }
    },
  });
}

function handleOf(view: EditorView): EditorHandle {
  return {
    focus: () => view.focus(),
    search: () => openSearchPanel(view),
    selectAll() {
      view.dispatch({ selection: { anchor: 0, head: view.state.doc.length } });
      view.focus();
    },
    goTo(position) {
      const { from, to } = characterAt(view.state, position);
      view.dispatch({
        selection: { anchor: from, head: to },
        effects: EditorView.scrollIntoView(from, { y: 'center' }),
      });
      view.focus();
    },
    reveal: (position) => view.dispatch({ effects: EditorView.scrollIntoView(position, { yMargin: 48 }) }),
  };
}

/** Shows a draft in CodeMirror, which draws only the lines that are in view. */
export function Editor(props: EditorProps): JSX.Element {
  const { id, label, kind, claimDepth, placeholder, draft, marks, handle } = props;
  const isReadOnly = !props.onEdit;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const latest = useRef(props);
  latest.current = props;
  /** The draft's state that the view has. Its own differs by selection and marks. */
  const shown = useRef<Partial<Pick<Draft, 'editor' | 'origin'>>>({});
  const extensions = useMemo(
    () => extensionsOf({ id, label, kind, claimDepth, placeholder, isReadOnly }),
    [id, label, kind, claimDepth, placeholder, isReadOnly],
  );

  useLayoutEffect(() => {
    const created = createView(
      host.current as HTMLElement,
      () => latest.current,
      (editor) => Object.assign(shown.current, { editor }),
    );
    view.current = created;
    return () => created.destroy();
  }, []);

  useLayoutEffect(() => {
    const current = view.current as EditorView;
    const effects = VIEW_SETUP.reconfigure(extensions);
    if (draft.editor === shown.current.editor) {
      if (VIEW_SETUP.get(current.state) !== extensions) current.dispatch({ effects });
      return;
    }
    const place = draft.origin === shown.current.origin && current.scrollSnapshot();
    current.setState(draft.editor.update({ effects }).state);
    // A draft with a history has come by Undo or Redo, whose place should be seen.
    if (undoDepth(draft.editor) + redoDepth(draft.editor) > 0) current.dispatch({ scrollIntoView: true });
    else if (place) current.dispatch({ effects: place });
    else current.scrollDOM.scrollTo(0, 0);
    shown.current = { editor: draft.editor, origin: draft.origin };
  }, [draft, extensions]);

  useLayoutEffect(() => {
    if (marks) view.current?.dispatch({ effects: setMarks.of(marks) });
  }, [marks]);

  useImperativeHandle(handle ?? null, () => handleOf(view.current as EditorView), []);

  return <div ref={host} class="editor" data-editor={isReadOnly ? 'read-only' : id} />;
}
