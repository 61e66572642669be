import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Converter } from '../browser/converter.js';
import { readText } from '../browser/files.js';
import { loadSettings, saveSettings } from '../browser/storage.js';
import { useConversion } from '../browser/use-conversion.js';
import { useDeferredPress } from '../browser/use-deferred-press.js';
import { useGlance } from '../browser/use-glance.js';
import { useResultInView } from '../browser/use-result-in-view.js';
import { useShortcuts } from '../browser/use-shortcuts.js';
import { useTransfers } from '../browser/use-transfers.js';
import { useValueChange } from '../browser/use-value-change.js';
import { commandOf } from '../model/command.js';
import { positionOf } from '../model/draft.js';
import { redo, undo } from '../model/history.js';
import { type Input, inputOf, isDraft, isEmpty, subjectOf } from '../model/input.js';
import { finishOpening, replaceInput } from '../model/input-updates.js';
import { jobOf, missingOf, requestOf } from '../model/job.js';
import { MODES, type Mode } from '../model/settings.js';
import { type Apply, chooseMode, decodeInstead, initialState, type State, setKey } from '../model/state.js';
import { changeValue, targetOf } from '../model/value-change.js';
import { CommandLine } from './command-line.js';
import type { EditorHandle } from './editor.js';
import { Footer, Header } from './frame.js';
import { InputPane } from './input-pane.js';
import { Options, WantedControl } from './options.js';
import { ResultPane } from './result-pane.js';

/** The mode that the address asks for, as `#decode` does. The page never writes to the address. */
function modeInAddress(): Mode | undefined {
  return MODES.find((mode) => location.hash.toLowerCase() === `#${mode}`);
}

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

function firstState(): State {
  const settings = loadSettings();
  return initialState({ ...settings, mode: modeInAddress() ?? settings.mode });
}

/** A link to `#decode` works in a page that is already open, too. */
function useAddress(apply: Apply): void {
  useLayoutEffect(() => {
    const follow = (): void => {
      const mode = modeInAddress();
      if (mode) apply(chooseMode(mode));
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  });
}

/** The result's editor, or where it has none, the first control that belongs to the value. */
function focusResult(editor: EditorHandle | null): void {
  if (editor) editor.focus();
  else
    document
      .querySelector<HTMLElement>(
        '#result :is(.outcome [tabindex], .invitation button, .view-bar :checked, .ways button)',
      )
      ?.focus();
}

export function App({ converter }: { converter: Converter }): JSX.Element {
  const [state, applyAtOnce] = useState(firstState);
  const { input, settings, reading, isOpening, change } = state;
  const [stray, setStray] = useState<{ text: string; input: Input }>();
  const [dropRefusal, setDropRefusal] = useState<{ reason: string; input: Input }>();
  const [wantedControl, setWantedControl] = useState<{ label: string }>();
  const [turns, setTurns] = useState(0);
  const inputEditor = useRef<EditorHandle>(null);
  const resultEditor = useRef<EditorHandle>(null);
  const read = change?.before ?? input;
  const wantsHex = state.view === 'hex';
  const job = useMemo(() => jobOf(state), [read, settings, reading, change, wantsHex]);
  const revisions = useRef(0);
  const revision = useMemo(() => ++revisions.current, [read, settings, reading.file, reading.answer]);
  const request = useMemo(() => requestOf(job, revision, isOpening), [job, revision, isOpening]);
  const outcome = useConversion(converter, request);
  const isWorking = outcome.phase === 'working';
  // Claims often hold an identifier in Base64, and are surely meant for signing.
  const wantsGlance =
    !job.isBatch && (job.task.kind === 'encode' || (job.task.kind === 'sign' && !outcome.result));
  const { glance, isGlancing } = useGlance(wantsGlance ? request : undefined, !isWorking);
  const conversion = { ...outcome, glance };
  const apply = useValueChange(state, applyAtOnce, conversion);
  const target = change ?? (conversion.isStale ? undefined : targetOf(state, conversion));
  useStoredSettings(state);
  useOpening(state, applyAtOnce);
  useAddress(apply);
  useResultInView([subjectOf(read), turns], !isGlancing && !!outcome.isLast && !isWorking);
  const entering = useDeferredPress(isWorking, () => focusResult(resultEditor.current));
  const turning = useDeferredPress(isWorking || isGlancing, () => {
    apply(decodeInstead(glance));
    setTurns(turns + 1);
  });
  const onKey = (key: string): void => applyAtOnce(setKey(key));

  const takeText = (text: string): void => apply(replaceInput(inputOf(text)));
  const isDragging = useTransfers({
    takeFiles(files, place) {
      if (place.closest('.key'))
        files[0]
          .text()
          .then(onKey, () => setDropRefusal({ reason: 'The browser could not read that key.', input }));
      else if (target && target.item !== 'document' && place.closest('.invitation'))
        applyAtOnce(changeValue(target, [files[0]]));
      else apply(replaceInput(files));
    },
    refuseDrop: (reason) => setDropRefusal({ reason, input }),
    takeDroppedText: takeText,
    takeStrayPaste: (text) => (isEmpty(input) ? takeText(text) : setStray({ text, input })),
  });
  useShortcuts({
    undo: () => applyAtOnce(undo),
    redo: () => applyAtOnce(redo),
    decodeInstead: () => settings.mode === 'encode' && turning.press(),
    selectAll: () =>
      (document.activeElement?.closest('#source') ? inputEditor : resultEditor).current?.selectAll(),
  });
  const showFault = (): void => {
    const offset = conversion.problem?.offset;
    if (offset !== undefined && isDraft(input)) inputEditor.current?.goTo(positionOf(input, offset));
  };
  const shared = {
    state,
    apply,
    conversion,
    onKey,
    showControl: (label: string) => setWantedControl({ label }),
  };

  return (
    <div class="page" translate={false}>
      <Header mode={settings.mode} apply={apply} />
      <main>
        <WantedControl.Provider value={wantedControl}>
          <Options {...shared} />
        </WantedControl.Provider>
        <div class="panes">
          <InputPane
            {...shared}
            editor={inputEditor}
            isDragging={isDragging}
            onUndo={() => applyAtOnce(undo)}
            strayPaste={stray?.input === input ? stray.text : undefined}
            dropRefusal={dropRefusal?.input === input ? dropRefusal.reason : undefined}
            onEnterResult={entering.press}
            dropStrayPaste={() => setStray(undefined)}
          />
          <ResultPane
            {...shared}
            editor={resultEditor}
            onChangeValue={target && ((value, view) => applyAtOnce(changeValue(target, value, view)))}
            missing={missingOf(job.task)}
            isGlancing={isGlancing}
            onJump={showFault}
            onDecodeInstead={turning.press}
          />
        </div>
        <CommandLine {...commandOf(job, conversion)} />
      </main>
      <Footer />
    </div>
  );
}
