import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Marks } from '../editor/marks.js';
import type { Setup } from '../editor/setup.js';
import { type Draft, positionOf, startsLikeJson } from '../model/draft.js';
import { canUndo } from '../model/history.js';
import { countsOf, inputOf, isDraft, isEmpty, subjectOf } from '../model/input.js';
import { clear, edit, replaceInput, takeSample } from '../model/input-updates.js';
import { SIGNED } from '../model/menus.js';
import { samplesFor } from '../model/samples.js';
import type { Settings } from '../model/settings.js';
import { selectItem, set, type Update } from '../model/state.js';
import { isChanging } from '../model/value-change.js';
import type { ItemId, ItemList, Problem } from '../protocol.js';
import { ChangedBar } from './change-bars.js';
import { Button } from './controls.js';
import { Editor, type EditorHandle } from './editor.js';
import { FileButton } from './file-button.js';
import { FileStrip } from './file-card.js';
import { HeldInput } from './held-input.js';
import { Items } from './items.js';
import { KeyField } from './key-field.js';
import { Figures, Notice } from './notices.js';
import type { PartProps } from './props.js';
import { TextForm } from './text-form.js';

interface InputPaneProps extends PartProps {
  readonly editor: RefObject<EditorHandle | null>;
  readonly isDragging: boolean;
  /** Text that was pasted outside the editor, and has not been taken. */
  readonly strayPaste?: string;
  dropStrayPaste(): void;
  /** Why the last drop opened nothing. */
  readonly dropRefusal?: string;
  /** Moves the focus to the result. */
  onEnterResult(): void;
  onUndo(): void;
}

function placeholderOf({ mode, format, undo, as }: Settings): string {
  if (mode === 'decode') return 'Paste Base64, or any document that holds some, or drop a file…';
  if (mode === 'obfuscate')
    return undo ? 'Paste obfuscated text, or drop a file…' : 'Type or paste JSON, or drop a file…';
  if (as === SIGNED) return 'Type or paste the claims as JSON, such as {"sub": "ada"}…';
  return `Type or paste ${format === 'plain' ? 'text' : 'JSON'}, or drop any file…`;
}

function kindOf(draft: Draft, { mode, undo }: Settings, isDocument: boolean): Setup['kind'] {
  if (startsLikeJson(draft)) return 'json';
  return (mode === 'decode' && !isDocument) || (mode === 'obfuscate' && undo) ? 'encoded' : 'text';
}

function marksOf(draft: Draft, problem: Problem | undefined, list: ItemList | undefined): Marks {
  const values = list?.values.flatMap(({ key, place }) => {
    if (!place) return [];
    const [from, to] = [positionOf(draft, place.start), positionOf(draft, place.end)];
    return { key, from, to, isChosen: list.selected === `key ${key}` };
  });
  return { values, fault: problem?.offset === undefined ? undefined : positionOf(draft, problem.offset) };
}

function InputEditor({
  draft,
  state,
  apply,
  conversion,
  editor,
}: InputPaneProps & { draft: Draft }): JSX.Element {
  const { problem, list, isStale } = conversion;
  const isPending = isChanging(state);
  // A refused change leaves the document as the last accepted one made it, and its marks with it.
  const isKnown = !isStale && !isPending && !conversion.result?.refusal;
  const marks = useMemo(
    () => (isKnown ? marksOf(draft, problem, list) : undefined),
    [draft, problem, list, isKnown],
  );
  return (
    <>
      {draft.name && <FileStrip name={draft.name}>{draft.isEdited && 'edited here'}</FileStrip>}
      <Editor
        {...{ draft, marks }}
        id="input"
        label="Input"
        handle={editor}
        kind={kindOf(draft, state.settings, !!list)}
        claimDepth={state.settings.mode === 'encode' && state.settings.as === SIGNED ? 1 : undefined}
        placeholder={placeholderOf(state.settings)}
        onEdit={isPending ? undefined : (transaction) => apply(edit(transaction))}
        onEnterValue={(key) => `key ${key}` === list?.selected || apply(selectItem(`key ${key}`))}
      />
    </>
  );
}

export function InputPane(props: InputPaneProps): JSX.Element {
  const { state, apply, conversion, editor, isDragging, strayPaste, dropStrayPaste } = props;
  const { input, settings } = state;
  const { result, measure, list, isStale } = conversion;

  const reveal = (id: ItemId | undefined): void => {
    const place = list?.values.find(({ key }) => id === `key ${key}`)?.place;
    if (place && isDraft(input)) editor.current?.reveal(positionOf(input, place.start));
  };

  const select = (id: ItemId): void => {
    apply(selectItem(id));
    reveal(id);
  };
  // Scroll a new document to the chosen value, unless the user is typing in it.
  const opened = list && !isStale && subjectOf(input);
  const lastOpened = useRef<unknown>(undefined);
  useLayoutEffect(() => {
    if (!opened || opened === lastOpened.current) return;
    lastOpened.current = opened;
    if (isDraft(input) && !input.isEdited) reveal(list?.selected);
  });

  // After these buttons the next thing to do is in the editor.
  const [presses, setPresses] = useState(0);
  const press = (update: Update): void => {
    apply(update);
    setPresses(presses + 1);
  };
  useLayoutEffect(() => {
    // On a phone that would raise the keyboard over the result.
    if (matchMedia('(pointer: fine)').matches) editor.current?.focus();
  }, [presses, editor]);

  return (
    <section id="source" class={isDragging ? 'pane dragging' : 'pane'} aria-labelledby="source-title">
      <div class="pane-head">
        <h2 id="source-title">Input</h2>
        <Button icon="undo" isOff={!canUndo(state)} onClick={props.onUndo}>
          Undo
        </Button>
        <Button isOff={isEmpty(input)} onClick={() => press(clear)}>
          Clear
        </Button>
        <FileButton id="files" takesMany onFiles={(files) => apply(replaceInput(files))}>
          Open files
        </FileButton>
      </div>
      <div role="status">
        {props.dropRefusal && <Notice tone="caution" text={props.dropRefusal} />}
        {strayPaste !== undefined && (
          <Notice tone="offer" text="Replace the input with what you pasted?">
            <Button look="outlined" onClick={() => press(replaceInput(inputOf(strayPaste)))}>
              Replace it
            </Button>
            <Button icon="close" label="Keep the input" onClick={dropStrayPaste} />
          </Notice>
        )}
      </div>
      {isDraft(input) ? <InputEditor {...props} draft={input} /> : <HeldInput {...props} files={input} />}
      {result?.token && (
        <KeyField
          {...props}
          purpose="both"
          algorithm={result.token.algorithm}
          isFaulty={!!result.token.refusal}
        />
      )}
      {list && (
        <Items
          list={list}
          selected={(isStale && state.reading.item) || list.selected}
          onSelect={select}
          onEnter={props.onEnterResult}
        />
      )}
      {state.changed.length > 0 && <ChangedBar {...props} />}
      {result?.resemblesJson && settings.mode === 'encode' && (
        <Notice tone="offer" text="This looks like JSON.">
          <Button look="outlined" onClick={() => press(set({ format: 'json' }))}>
            Minify it
          </Button>
        </Notice>
      )}
      {isEmpty(input) ? (
        <div class="chips samples">
          <span>Try a sample</span>
          {samplesFor(settings).map((sample) => (
            <button key={sample.label} type="button" class="chip" onClick={() => press(takeSample(sample))}>
              {sample.label}
            </button>
          ))}
        </div>
      ) : (
        <Figures label="Input size" figures={countsOf(input, measure)}>
          {isDraft(input) && (
            <>
              <TextForm {...{ measure, apply }} draft={input} />
              <Button icon="search" label="Search the input" onClick={() => editor.current?.search()} />
            </>
          )}
        </Figures>
      )}
    </section>
  );
}
