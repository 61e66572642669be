import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Converter } from '../browser/converter.js';
import { readText } from '../browser/files.js';
import { loadSettings, saveSettings } from '../browser/storage.js';
import { useConversion } from '../browser/use-conversion.js';
import { useShortcuts } from '../browser/use-shortcuts.js';
import { useTransfers } from '../browser/use-transfers.js';
import { commandOf } from '../model/command.js';
import { positionOf } from '../model/draft.js';
import { redo, undo } from '../model/history.js';
import { type Input, inputOf, isDraft, isEmpty } from '../model/input.js';
import { finishOpening, replaceInput } from '../model/input-changes.js';
import { jobOf, missingOf, requestOf } from '../model/job.js';
import { type Apply, initialState, type State, setKey } from '../model/state.js';
import { CommandLine } from './command-line.js';
import type { EditorHandle } from './editor.js';
import { Footer, Header } from './frame.js';
import { InputPane } from './input-pane.js';
import { Options } from './options.js';
import { ResultPane } from './result-pane.js';

/** A visit that changes nothing stores nothing. */
function useStoredSettings({ settings, displaced }: State): void {
  const first = useRef(settings);
  useLayoutEffect(() => {
    if (settings !== first.current) saveSettings({ ...settings, ...displaced });
  }, [settings, displaced]);
}

function useOpening({ input, isOpening }: State, apply: Apply): void {
  useLayoutEffect(() => {
    if (isOpening && !isDraft(input)) readText(input[0]).then((exact) => apply(finishOpening(input, exact)));
  }, [input, isOpening, apply]);
}

export function App({ converter }: { converter: Converter }): JSX.Element {
  const [state, apply] = useState(() => initialState(loadSettings()));
  const { input, settings, reading, isOpening } = state;
  const [stray, setStray] = useState<{ text: string; input: Input }>();
  const inputEditor = useRef<EditorHandle>(null);
  const resultEditor = useRef<EditorHandle>(null);
  const wantsHex = state.view === 'hex';
  const job = useMemo(() => jobOf(state), [input, settings, reading, wantsHex]);
  const conversion = useConversion(
    converter,
    useMemo(() => requestOf(job, isOpening), [job, isOpening]),
  );
  useStoredSettings(state);
  useOpening(state, apply);

  const takeText = (text: string): void => apply(replaceInput(inputOf(text)));
  const isDragging = useTransfers({
    takeFiles(files, target) {
      if (target.closest('.key')) files[0].text().then((key) => apply(setKey(key)));
      else apply(replaceInput(files));
    },
    takeDroppedText: takeText,
    takeStrayPaste: (text) => (isEmpty(input) ? takeText(text) : setStray({ text, input })),
  });
  useShortcuts({
    undo: () => apply(undo),
    redo: () => apply(redo),
    selectAll: () =>
      (document.activeElement?.closest('#source') ? inputEditor : resultEditor).current?.selectAll(),
  });
  const showFault = (): void => {
    const offset = conversion.problem?.offset;
    if (offset !== undefined && isDraft(input)) inputEditor.current?.goTo(positionOf(input, offset));
  };
  const shared = { state, apply, conversion };

  return (
    <div class="page" translate={false}>
      <Header mode={settings.mode} apply={apply} />
      <main>
        <Options {...shared} />
        <div class="panes">
          <InputPane
            {...shared}
            editor={inputEditor}
            isDragging={isDragging}
            strayPaste={stray?.input === input ? stray.text : undefined}
            dropStrayPaste={() => setStray(undefined)}
          />
          <ResultPane {...shared} editor={resultEditor} missing={missingOf(job.task)} onJump={showFault} />
        </div>
        <CommandLine {...commandOf(job, conversion)} />
      </main>
      <Footer />
    </div>
  );
}
