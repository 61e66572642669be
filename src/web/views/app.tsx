import type { JSX } from 'preact';
import { useCallback, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Converter } from '../browser/converter.js';
import { loadSettings, saveSettings } from '../browser/storage.js';
import { useConversion } from '../browser/use-conversion.js';
import { useTransfers } from '../browser/use-transfers.js';
import { commandOf } from '../model/command.js';
import { jobOf } from '../model/job.js';
import { type ViewName, viewsOf } from '../model/preview.js';
import { initialState, replaceInput } from '../model/state.js';
import type { Input } from '../protocol.js';
import { CommandLine } from './command-line.js';
import type { EditorHandle } from './editor.js';
import { Footer, Header } from './frame.js';
import { InputPane } from './input-pane.js';
import { Options } from './options.js';
import { ResultPane } from './result-pane.js';

export function App({ converter }: { converter: Converter }): JSX.Element {
  const [state, apply] = useState(() => initialState(loadSettings()));
  const [wantedView, setView] = useState<ViewName>();
  const editor = useRef<EditorHandle>(null);
  const job = useMemo(() => jobOf(state), [state]);
  const conversion = useConversion(converter, job);
  const isDragging = useTransfers(useCallback((input: Input) => apply(replaceInput(input)), []));

  const firstSettings = useRef(state.settings);
  useLayoutEffect(() => {
    if (state.settings !== firstSettings.current) saveSettings(state.settings);
  }, [state.settings]);

  const preview = conversion.problem ? undefined : (conversion.result?.preview ?? conversion.start);
  const views = preview ? viewsOf(preview) : [];
  const view = views.find((name) => name === wantedView) ?? views[0];
  const command = commandOf(job, {
    list: conversion.list,
    isPretty: view === 'json',
    isText: view === 'text',
  });
  const shared = { state, apply, conversion };

  return (
    <div class="page" translate={false}>
      <Header mode={state.settings.mode} apply={apply} />
      <main>
        <Options {...shared} />
        <div class="panes">
          <InputPane {...shared} editor={editor} isDragging={isDragging} />
          <ResultPane
            {...shared}
            {...{ preview, view, setView }}
            onJump={() => editor.current?.showFault()}
          />
        </div>
        <CommandLine
          command={command}
          remark={
            state.reading.peel > 0 && conversion.result?.nextLayer ? '--deep peels every layer' : undefined
          }
        />
      </main>
      <Footer />
    </div>
  );
}
