import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { countsOf, isEditable } from '../model/input.js';
import { samplesFor } from '../model/samples.js';
import type { Settings } from '../model/settings.js';
import { type Change, replaceInput, set, setInput } from '../model/state.js';
import { Button } from './controls.js';
import { Editor, type EditorHandle } from './editor.js';
import { HeldInput } from './held-input.js';
import { Items } from './items.js';
import { Figures, Notice } from './notices.js';
import type { PartProps } from './props.js';

interface InputPaneProps extends PartProps {
  readonly editor: RefObject<EditorHandle | null>;
  readonly isDragging: boolean;
}

const OFFERS = {
  json: { text: 'This looks like JSON.', action: 'Minify it', change: set({ format: 'json' }) },
  base64: { text: 'This looks like Base64 already.', action: 'Decode it', change: set({ mode: 'decode' }) },
};

function placeholderOf({ mode, format, undo }: Settings): string {
  if (mode === 'decode')
    return 'Paste Base64, or anything that holds it: a data URI, a JWT, a Secret, a mail…';
  if (mode === 'obfuscate')
    return undo ? 'Paste obfuscated text, or drop a file…' : 'Type or paste JSON, or drop a file…';
  return `Type or paste ${format === 'plain' ? 'text' : 'JSON'}, or drop any file…`;
}

function FileButton({ onFiles }: { onFiles(files: File[]): void }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const take = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    // Otherwise choosing the same file again would be no change.
    input.value = '';
  };
  return (
    <>
      <Button icon="file" look="outlined" onClick={() => picker.current?.click()}>
        Open files
      </Button>
      <input ref={picker} type="file" multiple hidden onChange={({ currentTarget }) => take(currentTarget)} />
    </>
  );
}

export function InputPane(props: InputPaneProps): JSX.Element {
  const { state, apply, conversion, editor, isDragging } = props;
  const { input, settings } = state;
  const { result, problem, isStale } = conversion;
  const offer = result?.resembles && settings.mode === 'encode' && OFFERS[result.resembles];

  // These buttons go when they are pressed, and the focus must not go with them.
  const [presses, setPresses] = useState(0);
  const press = (change: Change): void => {
    apply(change);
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
        <Button isOff={input === ''} onClick={() => press(replaceInput(''))}>
          Clear
        </Button>
        <FileButton onFiles={(files) => apply(replaceInput(files))} />
      </div>
      {isEditable(input) ? (
        <Editor
          handle={editor}
          text={input}
          isEncoded={settings.mode === 'decode' || (settings.mode === 'obfuscate' && settings.undo)}
          placeholder={placeholderOf(settings)}
          fault={isStale ? undefined : problem?.offset}
          onChange={(text) => apply(setInput(text))}
        />
      ) : (
        <HeldInput {...props} />
      )}
      <Items {...props} />
      {input === '' && (
        <div class="chips samples">
          <span>Try a sample</span>
          {samplesFor(settings).map((sample) => (
            <button
              key={sample.label}
              type="button"
              class="chip"
              onClick={() => press(replaceInput(sample.text, sample.settings))}
            >
              {sample.label}
            </button>
          ))}
        </div>
      )}
      {offer && (
        <Notice tone="offer" text={offer.text}>
          <Button look="outlined" onClick={() => press(offer.change)}>
            {offer.action}
          </Button>
        </Notice>
      )}
      <Figures label="Input size" figures={countsOf(input, isStale ? undefined : result?.inputBytes)} />
    </section>
  );
}
